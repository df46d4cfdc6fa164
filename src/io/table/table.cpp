#include "io/table/table.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/text.hpp"
#include "io/table/cell.hpp"
#include "io/table/number_column.hpp"
#include "io/table/sheet.hpp"

namespace thalweg {
namespace {

using Places = std::vector<std::optional<std::size_t>>;

std::string keys_of(const std::vector<Column>& wanted) {
  std::string keys;
  for (const Column& column : wanted) keys += column.keys() + " ";
  return keys;
}

std::string required_names(const std::vector<Column>& wanted) {
  std::vector<std::string> names;
  for (const Column& column : wanted) {
    if (column.required) names.push_back(column.name);
  }
  return quoted_list(names);
}

/// With no header: all the wanted columns in their order, or the required ones.
Places place_by_order(const Sheet& sheet, const std::vector<Column>& wanted) {
  Places places;
  std::size_t next = 0;
  for (const Column& column : wanted) {
    places.push_back(column.required || sheet.columns() == wanted.size() ? std::optional(next++)
                                                                         : std::nullopt);
  }
  if (next != sheet.columns()) {
    refuse(sheet.header_origin(), "the table has {} columns and no header; add a line that names {}",
           sheet.columns(), required_names(wanted));
  }
  return places;
}

/// Own names come before aliases, so that an alias cannot take another column's heading.
Places place_by_name(const Sheet& sheet, const std::vector<Column>& wanted, std::string_view other_keys,
                     Log& log) {
  Places places(wanted.size());
  std::vector<bool> taken(sheet.columns());
  for (const bool aliases : {false, true}) {
    for (std::size_t i = 0; i < wanted.size(); ++i) {
      if (places[i]) continue;
      std::vector<std::size_t> found = sheet.find(aliases ? wanted[i].keys() : key_of(wanted[i].name));
      std::erase_if(found, [&](std::size_t column) { return taken[column]; });
      if (found.size() > 1) {
        refuse(sheet.header_origin(), "both '{}' and '{}' could be the column '{}'; rename one",
               excerpt(sheet.headings()[found[0]].text), excerpt(sheet.headings()[found[1]].text),
               wanted[i].name);
      }
      if (found.empty()) continue;
      places[i] = found.front();
      taken[found.front()] = true;
    }
  }
  std::vector<std::string> unread;
  for (std::size_t column = 0; column < sheet.columns(); ++column) {
    const Heading& heading = sheet.headings()[column];
    if (!taken[column] && !heading.text.empty() && !heading.is(other_keys)) unread.push_back(heading.text);
  }
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    if (places[i] || !wanted[i].required) continue;
    refuse(sheet.header_origin(), "there is no column '{}' among {}", wanted[i].name,
           quoted_list(sheet.heading_texts()));
  }
  if (!unread.empty())
    log.warn("{}these columns are not used: {}", sheet.header_origin().prefix(), quoted_list(unread));
  return places;
}

std::vector<std::string> read_texts(const Sheet& sheet, std::size_t place, const Column& column) {
  std::vector<std::string> texts;
  for (std::size_t row = 0; row < sheet.rows(); ++row) {
    texts.push_back(sheet.text(row, place));
    if (column.required && texts.back().empty())
      refuse(sheet.origin(row), "column '{}' is blank here", column.name);
  }
  return texts;
}

std::vector<double> read_si_numbers(const Sheet& sheet, std::size_t place, const Column& column, Log& log) {
  const double factor = si_factor(sheet.headings()[place], column.dimension, column.unit,
                                  column.unit.empty() ? "" : "unit", sheet.header_origin(), log)
                            .value_or(1);
  std::vector<double> numbers = read_numbers(sheet, place, factor, std::nullopt, log);
  if (column.required) require_numbers(sheet, place, numbers);
  const auto marker = std::find_if(numbers.begin(), numbers.end(),
                                   [&](double value) { return value < 0 && is_missing(value / factor); });
  if (marker != numbers.end()) {
    const auto row = static_cast<std::size_t>(marker - numbers.begin());
    log.warn("{}{} in column '{}' is used as a number, though it often marks a missing value",
             sheet.origin(row).prefix(), sheet.cell(row, place), column.name);
  }
  return numbers;
}

}  // namespace

Column Column::known_as(std::string_view names, Dimension dimension) {
  Column column{.name = std::string(names.substr(0, names.find(' '))), .dimension = dimension};
  for (std::size_t space = 0; (space = names.find(' ')) != std::string_view::npos;) {
    names.remove_prefix(space + 1);
    column.aliases.emplace_back(names.substr(0, names.find(' ')));
  }
  return column;
}

std::string Column::keys() const {
  std::string all = key_of(name);
  for (const std::string& alias : aliases) all.append(" ").append(key_of(alias));
  return all;
}

Table::Table(const std::filesystem::path& path, const std::vector<Column>& wanted, Log& log)
    : Table(Sheet(read_text_file(path, log), keys_of(wanted), log,
                  std::ranges::none_of(wanted, &Column::required)),
            wanted, "", log) {}

Table::Table(const Sheet& sheet, const std::vector<Column>& wanted, std::string_view other_keys, Log& log)
    : origin_(sheet.origin()), texts_(wanted.size()), numbers_(wanted.size()) {
  const Places places =
      sheet.named() ? place_by_name(sheet, wanted, other_keys, log) : place_by_order(sheet, wanted);
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    const std::optional<std::size_t> place = places[i];
    if (place && wanted[i].text) texts_[i] = read_texts(sheet, *place, wanted[i]);
    if (place && !wanted[i].text) numbers_[i] = read_si_numbers(sheet, *place, wanted[i], log);
  }
  for (std::size_t row = 0; row < sheet.rows(); ++row) lines_.push_back(sheet.line(row));
}

bool Table::has(std::size_t row, std::size_t column) const {
  return !text(row, column).empty() || !std::isnan(number(row, column));
}

const std::string& Table::text(std::size_t row, std::size_t column) const {
  static const std::string blank;
  return texts_[column].empty() ? blank : texts_[column][row];
}

double Table::number(std::size_t row, std::size_t column) const {
  return numbers_[column].empty() ? std::numeric_limits<double>::quiet_NaN() : numbers_[column][row];
}

}  // namespace thalweg
