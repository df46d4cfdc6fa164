#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/date_time.hpp"
#include "io/series/samples.hpp"
#include "io/table/sheet.hpp"

namespace thalweg {

/// The columns of a sheet that tell the time: numbers, date-times, a date and a time of day, or a year,
/// month, day and so on; and perhaps a zone.
class TimeColumns {
 public:
  /// The space-separated keys of their usual headings.
  static std::string keys();

  TimeColumns(const Sheet& sheet, const SeriesFile& file);

  bool uses(std::size_t column) const;
  /// Sets `x` and `dated`.
  void read(Samples& samples, Log& log) const;

 private:
  /// The outcome of reading every row with one order of day and month.
  struct Reading {
    std::vector<double> instants;  ///< up to the first row that cannot be read
    bool order_matters = false;
    bool short_year = false;
    bool zone_assumed = false;
  };

  bool find_split_date();
  bool find_date();
  void find_elapsed_time();

  void read_elapsed(Samples& samples, Log& log) const;
  std::string written(std::size_t row) const;
  DateOrder stated_order() const;
  std::optional<double> stated_zone() const;
  Reading read_dates(DateOrder order) const;
  Reading read_dates_in_any_order() const;

  const Sheet& sheet_;
  const SeriesFile& file_;
  std::vector<std::size_t> columns_;  ///< from the largest unit of time to the smallest
  std::optional<std::size_t> zone_column_;
  bool dated_ = false;
};

}  // namespace thalweg
