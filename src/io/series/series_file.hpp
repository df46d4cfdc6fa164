#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/field.hpp"
#include "core/log.hpp"
#include "core/series.hpp"

namespace thalweg {

/// A file, and what the user says about it. Members are named after the case file's keys. Text stays as the
/// user wrote it, empty when not given; the reader checks it.
struct SeriesFile {
  std::filesystem::path path;
  std::string column;                  ///< a heading, a NetCDF variable or a USGS parameter code
  std::string station;                 ///< in a file that holds several
  std::string unit;                    ///< of the values
  std::string time_unit;               ///< of times that are plain numbers: "h", or "days since 1899-12-30"
  std::string time_zone;               ///< of date-times that name none
  std::string date_order;              ///< "dmy", "mdy" or "ymd"
  std::string decimal;                 ///< "." or ","
  std::optional<std::int64_t> member;  ///< of an ensemble
  std::optional<double> missing;       ///< one more number that stands for no value
  Origin origin;                       ///< where these were written
};

/// A series over time in SI units, from delimited text, USGS RDB or JSON, or CF NetCDF. The content tells
/// the format. Dated files set `epoch`. Stretches with no values are listed in `gaps`.
Series read_series(const SeriesFile& file, Quantity quantity, Log& log);

/// Likewise, but a gauge that has no values at all is only warned of, and gives no series.
Series read_readings(const SeriesFile& file, Quantity quantity, Log& log);

/// The numbers of the members of an ensemble that a file holds; none if it holds no ensemble.
std::vector<std::int64_t> members_in(const std::filesystem::path& path);

/// A profile over chainage in SI units, from delimited text. A repeated chainage is a jump. With no
/// quantity the values are pure numbers, such as Manning's n.
Series read_profile(const SeriesFile& file, std::optional<Quantity> quantity, Log& log);

}  // namespace thalweg
