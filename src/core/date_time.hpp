#pragma once

#include <optional>
#include <string>
#include <string_view>

// An instant is a number of seconds since 1970-01-01T00:00:00Z. A zone is its offset in seconds east of UTC.

namespace thalweg {

/// How to read a date of three numbers that does not start with a four-digit year.
enum class DateOrder { unknown, dmy, mdy, ymd };

/// A date and a time of day, as written.
struct DateTime {
  double clock = 0;               ///< the instant it would be in UTC
  std::optional<double> zone;     ///< when the text names one
  std::string_view unknown_zone;  ///< a part of the text, such as "CST", that is no single known zone
  bool has_time = false;
  bool order_matters = false;  ///< day and month are numbers that custom puts in either order
  bool short_year = false;     ///< two digits, read as 1969 to 2068

  double instant(double default_zone = 0) const { return clock - zone.value_or(default_zone); }
};

/// Reads "2024-03-01T12:00:00+01:00", "1/3/2024 2:30 PM", "1 Mar 2024 24:00 CET", "01MAR2024 1200",
/// "20240301" and the like. With an unknown order, a date that could be two different days gives nothing.
std::optional<DateTime> read_date_time(std::string_view text, DateOrder order = DateOrder::unknown);

/// The instant that `text` names, in UTC unless it has a zone. Gives nothing for an ambiguous date or zone.
std::optional<double> parse_date_time(std::string_view text);

/// "2024-03-01T11:00:00Z", with a fraction of a second where there is one.
std::string format_date_time(double instant);

/// The seconds in "36:15", "12:00:30.5" or "2:30 PM".
std::optional<double> parse_clock(std::string_view text);

/// Reads "Z", "UTC", "+01:00", "-0500", "GMT+1", and abbreviations that have one meaning, such as "CEST".
std::optional<double> parse_time_zone(std::string_view text);

/// Reads "dmy", "mdy" or "ymd".
std::optional<DateOrder> parse_date_order(std::string_view text);

}  // namespace thalweg
