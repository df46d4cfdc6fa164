#pragma once

#include <array>
#include <cstddef>
#include <span>

namespace thalweg {

constexpr int least_spline_order = 2;
constexpr int most_spline_order = 4;

/// The B-splines first, ..., first + order - 1 at a point. All others are zero there.
struct SplineBasis {
  std::size_t first = 0;
  std::array<double, most_spline_order> value{};
  std::array<double, most_spline_order> slope{};  ///< d/dx on [0, 1]: divide by the true length
};

/// V_level: the splines of an order (degree + 1) on 2^level equal intervals of [0, 1]. The end knots are
/// repeated `order` times, so a spline's first and last coefficients are its values at the ends.
/// Nothing here allocates.
class SplineSpace {
 public:
  SplineSpace(int order, int level);

  int order() const { return order_; }
  int level() const { return level_; }
  std::size_t intervals() const { return std::size_t{1} << level_; }
  std::size_t size() const { return intervals() + order_ - 1; }

  /// At x in [0, 1]. On a knot, slopes are those to its right; at 1, to its left.
  SplineBasis at(double x) const;
  /// At `fraction` of the way along an interval; `first` is that interval.
  SplineBasis at(std::size_t interval, double fraction) const;

  double value(std::span<const double> coefficients, double x) const;

  /// Greville's abscissa of a B-spline: these are the coefficients of the function x.
  double position(std::size_t index) const;

 private:
  int order_;
  int level_;
};

}  // namespace thalweg
