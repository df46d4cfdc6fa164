#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "core/error.hpp"

namespace thalweg {

/// A stretch of a series over which its file has no values.
struct Gap {
  double from = 0;  ///< the last value before it
  double to = 0;    ///< the first value after it
  Origin origin;
};

/// A function of time or chainage: a constant, or points joined by straight lines. A repeated x makes a
/// jump. Beyond its points it holds its end values; whoever needs it to cover a range asks `covers`.
struct Series {
  std::vector<double> x;        ///< non-decreasing; empty for a constant
  std::vector<double> y;        ///< one value for a constant; empty when the series is not given
  std::optional<double> epoch;  ///< for dated series, the instant x = 0 in seconds since 1970 (UTC)
  std::vector<Gap> gaps;
  Origin origin;
  /// One for each member of an ensemble; this series is then the fullest of them. Null if all share it.
  std::shared_ptr<const std::vector<Series>> members;

  static Series constant(double value) { return {.y = {value}}; }

  bool given() const { return !y.empty(); }
  bool is_constant() const { return x.empty() && given(); }
  bool covers(double from, double to) const;

  /// The value at `where`; at a jump, the one after it.
  double at(double where) const;
  /// The value at `where`; at a jump, the one before it.
  double before(double where) const;
  /// The exact mean over [from, to].
  double mean(double from, double to) const;
  /// The first x beyond `where`, or infinity.
  double next_point(double where) const;

  /// Read as zones, each y holding from its x on: the value at `where`.
  double zone_at(double where) const;
  /// Read as zones: the means of y and of y^2 over [from, to].
  double zone_mean(double from, double to) const;
  double zone_mean_square(double from, double to) const;

  /// Makes a dated series count from `start`, in seconds since 1970. Other series already do.
  void count_from(double start);
};

}  // namespace thalweg
