#include "io/table/cell.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <string>

#include "core/date_time.hpp"
#include "core/text.hpp"

namespace thalweg {
namespace {

/// Takes out the marks between thousands. False when they do not stand between thousands.
bool ungroup(std::string& text, char decimal) {
  const std::size_t first = text.starts_with('-') || text.starts_with('+') ? 1 : 0;
  const std::size_t end = std::min(text.find_first_of(decimal == '.' ? ".eE" : ",eE"), text.size());
  const std::string_view whole = std::string_view(text).substr(first, end - first);
  const std::size_t lead = whole.find_first_not_of("0123456789");
  if (lead == std::string_view::npos) return true;
  const char mark = whole[lead];
  if (std::string_view(".,' ").find(mark) == std::string_view::npos) return false;
  if (lead == 0 || lead > 3 || whole.front() == '0' || (whole.size() - lead) % 4 != 0) return false;
  std::string digits(whole.substr(0, lead));
  for (std::size_t at = lead; at < whole.size(); at += 4) {
    if (whole[at] != mark || !all_digits(whole.substr(at + 1, 3))) return false;
    digits += whole.substr(at + 1, 3);
  }
  text.replace(first, whole.size(), digits);
  return true;
}

}  // namespace

std::optional<double> read_number(std::string_view cell, char decimal) {
  constexpr std::size_t longest = 400;
  if (cell.size() > longest) return std::nullopt;
  if (decimal == '.' || cell.find('.') == std::string_view::npos) {
    if (const auto plain = parse_number(cell)) return plain;
  }
  std::string text(cell);
  if (!std::all_of(text.begin(), text.end(), [](char c) { return static_cast<unsigned char>(c) < 0x80; })) {
    for (const std::string_view minus : {"\u2212", "\u2013"}) replace_all(text, minus, "-");
    for (const std::string_view space : {"\u00a0", "\u202f", "\u2009"}) replace_all(text, space, " ");
    replace_all(text, "\u2019", "'");
  }
  // Fortran writes 1.5D+03.
  if (const std::size_t d = text.find_first_of("dD"); d != std::string::npos && text.find(decimal) < d)
    text[d] = 'e';
  if (!ungroup(text, decimal)) return std::nullopt;
  if (decimal != '.' && text.find('.') != std::string::npos) return std::nullopt;
  std::replace(text.begin(), text.end(), decimal, '.');
  return parse_number(text);
}

bool is_number(std::string_view cell) { return read_number(cell, '.') || read_number(cell, ','); }

bool is_date(std::string_view cell) {
  return read_date_time(cell, DateOrder::dmy) || read_date_time(cell, DateOrder::mdy) ||
         read_date_time(cell, DateOrder::ymd);
}

bool is_value(std::string_view cell) { return is_number(cell) || parse_clock(cell) || is_date(cell); }

bool is_missing(std::string_view cell) {
  if (!cell.empty() && is_digit(cell.back())) return false;  // spares nearly every cell the search
  return cell.empty() || cell.find_first_not_of("-*?.") == std::string_view::npos ||
         is_one_of(
             cell,
             "nan -nan na n/a n.a. <na> #n/a #na #nv null none nil missing nodata m mm \u2013 \u2014 "
             "#div/0! #value! #ref! #name? #num! #null! bkw dis dry eqp fld ice mnt pr rat ssn tst zfl");
}

bool is_missing(double value) {
  constexpr auto markers =
      std::to_array<double>({-999, -999.9, -999.99, -999.999, -9999, -9999.9, -9999.99, -99999, -999999});
  return !(std::abs(value) < 1e30) || std::any_of(markers.begin(), markers.end(), [&](double marker) {
    return std::abs(value - marker) < 1e-4;
  });
}

}  // namespace thalweg
