#pragma once

#include <optional>
#include <string_view>

#include "io/series/series_file.hpp"

namespace thalweg {

/// The meaning of times that are plain numbers.
struct TimeAxis {
  double to_si = 1;
  std::optional<double> epoch;

  /// Dated times are rounded to the millisecond, as a fraction of a day seldom lands on a whole second.
  double seconds(double number) const;
};

/// Reads "hours", or CF's "minutes since 1970-01-01 00:00:00 +0000". `zone` holds where the text names none.
std::optional<TimeAxis> parse_time_axis(std::string_view text, double zone);

/// The user's `time_zone`. Refuses one that is no known zone.
std::optional<double> given_zone(const SeriesFile& file);

void warn_of_no_zone(const Origin& origin, Log& log);

/// The user's `time_unit`. Refuses one that is no known unit of time.
std::optional<TimeAxis> given_time_axis(const SeriesFile& file);

}  // namespace thalweg
