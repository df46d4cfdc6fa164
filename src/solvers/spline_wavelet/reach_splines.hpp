#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "case/case.hpp"
#include "numerics/splines/wavelet_level.hpp"

namespace thalweg::spline_wavelet {

/// The B-splines that are not zero at one chainage. Sums count from the first coefficient, so that a constant
/// comes out exactly, with no slope.
struct Sample {
  SplineBasis basis;  ///< with slopes per metre
  std::size_t order = 0;
  double chainage = 0;
  double weight = 0;  ///< the length that a Gauss point stands for

  /// A caller that knows the order says so, which unrolls the sum.
  template <std::size_t Order = 0>
  double value_of(std::span<const double> spline) const {
    return spline[basis.first] + sum<Order>(spline, basis.value);
  }
  template <std::size_t Order = 0>
  double slope_of(std::span<const double> spline) const {
    return sum<Order>(spline, basis.slope);
  }
  std::size_t nearest_point() const {
    return basis.first +
           static_cast<std::size_t>(std::ranges::max_element(basis.value) - basis.value.begin());
  }

 private:
  template <std::size_t Order>
  double sum(std::span<const double> spline, std::span<const double> weights) const {
    double total = 0;
    const std::size_t count = std::min<std::size_t>(Order > 0 ? Order : order, most_spline_order);
    for (std::size_t j = 1; j < count; ++j)
      total += weights[j] * (spline[basis.first + j] - spline[basis.first]);
    return total;
  }
};

/// The spline space laid along the case's one reach. Its points are Greville's, one for each B-spline, so
/// values there fix a spline.
class ReachSplines {
 public:
  explicit ReachSplines(const Case& description);

  std::size_t order() const { return static_cast<std::size_t>(space().order()); }
  std::size_t intervals() const { return space().intervals(); }
  double spacing() const { return length_ / static_cast<double>(intervals()); }
  const std::vector<double>& chainages() const { return chainages_; }
  const WaveletLevel& wavelets() const { return wavelets_; }

  Sample sample(double chainage) const;
  std::span<const Sample> points() const { return points_; }
  /// `order` Gauss points to each interval.
  std::span<const Sample> gauss() const { return gauss_; }
  std::span<const Sample> gauss(std::size_t interval) const {
    return gauss().subspan(interval * order(), order());
  }

  /// Turns values at the points into the coefficients of the spline through them.
  void interpolate(std::span<double> values) const { collocation_.solve(values); }
  /// The spline through a smooth profile. A profile with jumps or sharp corners is rounded off instead, by a
  /// spline that does not overshoot it. One that is not given is zero.
  std::vector<double> fit(const Series& profile) const;

 private:
  const SplineSpace& space() const { return wavelets_.fine(); }
  bool follows(std::span<const double> spline, const Series& profile) const;

  double length_;
  WaveletLevel wavelets_;
  std::vector<double> chainages_;
  std::vector<Sample> points_;
  std::vector<Sample> gauss_;
  BandMatrix collocation_;
};

}  // namespace thalweg::spline_wavelet
