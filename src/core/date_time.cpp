#include "core/date_time.hpp"

#include <date/date.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "core/text.hpp"
#include "core/units.hpp"

namespace thalweg {
namespace {

constexpr double hour = 3600;

// English, French, German, Dutch, Spanish and Italian. No spelling means two months.
constexpr auto month_names = std::to_array<std::string_view>({
    "jan january janv janvier januar januari ene enero gen gennaio",
    "feb february févr février februar februari febrero febbraio",
    "mar march mars mär märz mrz mrt maart marzo",
    "apr april avr avril abr abril aprile",
    "may mai mei mayo mag maggio",
    "jun june juin juni junio giu giugno",
    "jul july juil juillet juli julio lug luglio",
    "aug august août augustus ago agosto",
    "sep sept september septembre septiembre set settembre",
    "oct october octobre okt oktober octubre ott ottobre",
    "nov november novembre noviembre",
    "dec december déc décembre dez dezember dic diciembre dicembre",
});
constexpr std::string_view weekdays =
    "mon monday tue tues tuesday wed wednesday thu thur thurs thursday fri friday sat saturday sun sunday";

// AST, BST, CST and IST are left out: each names zones on several continents.
constexpr auto zone_names = std::to_array<std::pair<double, std::string_view>>({
    {0, "z utc gmt ut tu wet"},
    {1, "cet mez west"},
    {2, "cest mesz eet sast"},
    {3, "eest msk"},
    {8, "awst hkt sgt"},
    {9, "jst kst"},
    {9.5, "acst"},
    {10, "aest"},
    {10.5, "acdt"},
    {11, "aedt"},
    {12, "nzst"},
    {13, "nzdt"},
    {-3, "adt"},
    {-4, "edt"},
    {-5, "est cdt"},
    {-6, "mdt"},
    {-7, "mst pdt"},
    {-8, "pst akdt"},
    {-9, "akst hdt"},
    {-10, "hst"},
});

/// Takes pieces off the front of a text.
struct Cursor {
  std::string_view rest;

  template <typename Test>
  std::string_view take_while(Test test) {
    std::size_t size = 0;
    while (size < rest.size() && test(rest[size])) ++size;
    const std::string_view taken = rest.substr(0, size);
    rest.remove_prefix(size);
    return taken;
  }
  std::string_view digits() { return take_while(is_digit); }
  std::string_view word() {
    return take_while([this](const char& c) {
      return is_letter(c) ||
             (static_cast<unsigned char>(c) >= 0x80 && leading_space({&c, rest.data() + rest.size()}) == 0);
    });
  }
  bool take(std::string_view text) {
    if (!same_but_for_case(rest.substr(0, text.size()), text)) return false;
    rest.remove_prefix(text.size());
    return true;
  }
  /// Takes the next word if it is one of `words`.
  bool take_word(std::string_view words) {
    Cursor ahead = *this;
    const std::string_view next = ahead.word();
    if (next.empty() || !is_one_of(next, words)) return false;
    *this = ahead;
    return true;
  }
  /// Skips white space and any of `marks`.
  void skip(std::string_view marks = "") {
    while (!rest.empty() && !is_digit(rest.front())) {
      const std::size_t size = marks.find(rest.front()) != std::string_view::npos ? 1 : leading_space(rest);
      if (size == 0) return;
      rest.remove_prefix(size);
    }
  }
  bool at_digit(std::size_t ahead = 0) const { return rest.size() > ahead && is_digit(rest[ahead]); }
};

/// For at most nine digits.
int value_of(std::string_view digits) {
  int value = 0;
  for (const char digit : digits) value = 10 * value + (digit - '0');
  return value;
}

std::optional<double> midnight(int year, int month, int day_of_month) {
  const date::year_month_day date{date::year(year), date::month(static_cast<unsigned>(month)),
                                  date::day(static_cast<unsigned>(day_of_month))};
  if (!date.ok()) return std::nullopt;
  return seconds_a_day * date::sys_days(date).time_since_epoch().count();
}

/// One of a date's three parts.
struct Part {
  int value = 0;
  std::size_t digits = 0;  ///< 0 for the name of a month
};

std::optional<Part> take_part(Cursor& cursor) {
  if (const std::string_view digits = cursor.digits(); !digits.empty()) {
    if (digits.size() > 4 || digits.size() == 3) return std::nullopt;
    cursor.take_word("st nd rd th er");
    return Part{value_of(digits), digits.size()};
  }
  for (std::size_t month = 0; month < month_names.size(); ++month) {
    if (cursor.take_word(month_names[month])) return Part{static_cast<int>(month) + 1, 0};
  }
  return std::nullopt;
}

std::optional<DateTime> date_from(Part year, Part month, Part day_of_month) {
  if (year.digits < 2 || month.digits > 2 || day_of_month.digits == 0 || day_of_month.digits > 2) {
    return std::nullopt;
  }
  const bool short_year = year.digits == 2;
  if (short_year) year.value += year.value < 69 ? 2000 : 1900;
  const auto clock = midnight(year.value, month.value, day_of_month.value);
  if (!clock) return std::nullopt;
  return DateTime{.clock = *clock, .short_year = short_year};
}

std::optional<DateTime> take_date(Cursor& cursor, DateOrder order) {
  if (cursor.take_word(weekdays)) cursor.skip(".,");
  if (const std::string_view run = Cursor(cursor).digits(); run.size() >= 8) {  // yyyymmdd[hh[mm[ss]]]
    cursor.rest.remove_prefix(8);
    return date_from({value_of(run.substr(0, 4)), 4}, {value_of(run.substr(4, 2)), 2},
                     {value_of(run.substr(6, 2)), 2});
  }
  std::array<Part, 3> parts;
  bool dotted = false;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (i == 1) dotted = cursor.rest.starts_with('.');
    if (i > 0) cursor.skip("-/.,");
    const auto part = take_part(cursor);
    if (!part) return std::nullopt;
    parts[i] = *part;
  }
  const auto [a, b, c] = parts;
  if (a.digits == 0) return date_from(c, a, b);
  if (a.digits == 4 || (order == DateOrder::ymd && c.digits < 4)) return date_from(a, b, c);
  if (b.digits == 0) return date_from(c, b, a);

  std::optional<DateTime> found = order == DateOrder::mdy ? date_from(c, a, b) : date_from(c, b, a);
  if (order == DateOrder::ymd) return std::nullopt;
  if (dotted) return found;  // whoever writes dots puts the day first
  if (order == DateOrder::unknown) {
    const auto month_first = date_from(c, a, b);
    if (found && month_first && a.value != b.value) return std::nullopt;
    if (!found) found = month_first;
  }
  if (found) found->order_matters = true;
  return found;
}

/// Takes hh[:mm[:ss[.fff]]] or hhmm[ss], and AM or PM. The hours are not limited to a day's.
std::optional<double> take_clock(Cursor& cursor) {
  std::array<std::string_view, 3> fields{cursor.digits()};
  const std::string_view run = fields[0];
  if (run.empty() || run.size() > 6) return std::nullopt;
  if (!cursor.rest.starts_with(':') && (run.size() == 4 || run.size() == 6)) {
    fields = {run.substr(0, 2), run.substr(2, 2), run.substr(4)};
  } else {
    for (std::size_t i = 1; i < 3 && cursor.at_digit(1) && (cursor.take(":") || cursor.take("h")); ++i) {
      fields[i] = cursor.digits();
      if (fields[i].size() > 2) return std::nullopt;
    }
  }
  int hours = value_of(fields[0]);
  const int minutes = value_of(fields[1]);
  double seconds = value_of(fields[2]);
  if (minutes > 59 || seconds > 60) return std::nullopt;
  if (!fields[2].empty() && cursor.at_digit(1) && (cursor.take(".") || cursor.take(","))) {
    const std::string_view fraction = cursor.digits().substr(0, 9);
    seconds += value_of(fraction) / std::pow(10.0, static_cast<double>(fraction.size()));
  }
  cursor.skip();
  const bool afternoon = cursor.take("p.m.") || cursor.take_word("pm");
  if (afternoon || cursor.take("a.m.") || cursor.take_word("am")) {
    if (hours > 12) return std::nullopt;
    hours = hours % 12 + (afternoon ? 12 : 0);
  }
  return hours * hour + minutes * 60 + seconds;
}

}  // namespace

std::optional<DateTime> read_date_time(std::string_view text, DateOrder order) {
  Cursor cursor{trim(text)};
  std::optional<DateTime> found = take_date(cursor, order);
  if (!found) return std::nullopt;
  cursor.skip(",_:");
  if (cursor.take_word("t at") || cursor.take("- ")) cursor.skip();
  if (cursor.at_digit()) {
    const auto clock = take_clock(cursor);
    if (!clock || *clock > seconds_a_day) return std::nullopt;
    found->clock += *clock;
    found->has_time = true;
  }
  const std::string_view zone = trim(cursor.rest);
  if (zone.empty()) return found;
  if (!found->has_time && zone.starts_with('-') && zone.find(':') == std::string_view::npos) {
    return std::nullopt;  // 2024-03-01-06 is more likely an hour than a zone
  }
  found->zone = parse_time_zone(zone);
  if (found->zone) return found;
  if (zone.size() < 3 || zone.size() > 5 || !std::all_of(zone.begin(), zone.end(), is_letter)) {
    return std::nullopt;
  }
  found->unknown_zone = zone;
  return found;
}

std::optional<double> parse_date_time(std::string_view text) {
  const auto found = read_date_time(text);
  if (!found || !found->unknown_zone.empty()) return std::nullopt;
  return found->instant();
}

std::string format_date_time(double instant) {
  constexpr double farthest = 9e11;  // the calendar ends in the year 32767
  if (!(std::abs(instant) < farthest)) return fmt::format("{} s from 1970", instant);
  const date::sys_time<std::chrono::microseconds> time{
      std::chrono::microseconds(std::llround(instant * 1e6))};
  const auto days = date::floor<date::days>(time);
  const date::year_month_day date(days);
  const date::hh_mm_ss clock(time - days);
  std::string fraction = fmt::format(".{:06}", clock.subseconds().count());
  fraction.erase(fraction.find_last_not_of(".0") + 1);
  return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}{}Z", static_cast<int>(date.year()),
                     static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                     clock.hours().count(), clock.minutes().count(), clock.seconds().count(), fraction);
}

std::optional<double> parse_clock(std::string_view text) {
  Cursor cursor{trim(text)};
  if (all_digits(cursor.rest)) return std::nullopt;
  const auto clock = take_clock(cursor);
  return cursor.rest.empty() ? clock : std::nullopt;
}

std::optional<double> parse_time_zone(std::string_view text) {
  Cursor cursor{trim(text)};
  if (cursor.rest.starts_with('(') && cursor.rest.ends_with(')')) {
    cursor.rest = cursor.rest.substr(1, cursor.rest.size() - 2);
  }
  for (const auto& [hours, names] : zone_names) {
    if (!cursor.rest.empty() && is_letter(cursor.rest.back()) && is_one_of(cursor.rest, names)) {
      return hours * hour;
    }
  }
  if (cursor.take_word("utc gmt ut tu")) cursor.skip();
  const bool west = cursor.take("-") || cursor.take("\u2212");
  if (!west && !cursor.take("+")) return std::nullopt;
  std::string_view hours = cursor.digits();
  std::string_view minutes = "00";
  if (hours.size() == 4) {
    minutes = hours.substr(2);
    hours = hours.substr(0, 2);
  } else if (cursor.take(":")) {
    minutes = cursor.digits();
  }
  cursor.skip();
  cursor.take_word("utc");
  if (!cursor.rest.empty() || hours.empty() || hours.size() > 2 || minutes.size() != 2 ||
      value_of(hours) > 14 || value_of(minutes) > 59) {
    return std::nullopt;
  }
  return (west ? -1 : 1) * (value_of(hours) * hour + value_of(minutes) * 60);
}

std::optional<DateOrder> parse_date_order(std::string_view text) {
  if (same_but_for_case(text, "dmy")) return DateOrder::dmy;
  if (same_but_for_case(text, "mdy")) return DateOrder::mdy;
  if (same_but_for_case(text, "ymd")) return DateOrder::ymd;
  return std::nullopt;
}

}  // namespace thalweg
