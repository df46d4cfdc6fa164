#pragma once

#include <optional>
#include <string_view>

// What one cell of a table holds.

namespace thalweg {

/// A number whose decimal mark is `decimal`, '.' or ','. The other mark, spaces or apostrophes may group its
/// thousands.
std::optional<double> read_number(std::string_view cell, char decimal);

/// A number with either decimal mark.
bool is_number(std::string_view cell);
/// A date, with or without a time, in any order of day and month.
bool is_date(std::string_view cell);
/// A number, a date or a time of day: what a row of data has and a header has not.
bool is_value(std::string_view cell);

/// Blank, or a word that stands for no value, such as "NaN", "#N/A" or the USGS's "Ice".
bool is_missing(std::string_view cell);
/// Whether a number is one of those that stand for no value, such as -9999 or NetCDF's fill value.
bool is_missing(double value);

}  // namespace thalweg
