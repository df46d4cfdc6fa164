#include "solvers/spline_wavelet/reach_splines.hpp"

#include <cmath>

#include "numerics/splines/gauss.hpp"

namespace thalweg::spline_wavelet {

ReachSplines::ReachSplines(const Case& description)
    : length_(description.reaches[0].end()),
      wavelets_(SplineSpace(static_cast<int>(description.solver.order),
                            static_cast<int>(description.solver.level))),
      collocation_(space().size(), order() - 1) {
  for (std::size_t i = 0; i < space().size(); ++i) {
    chainages_.push_back(length_ * space().position(i));
    const SplineBasis& basis = points_.emplace_back(sample(chainages_.back())).basis;
    for (std::size_t j = 0; j < order(); ++j) collocation_(i, basis.first + j) = basis.value[j];
  }
  if (!collocation_.factorize()) fail(Status::internal, "the splines cannot interpolate at their own points");
  for (std::size_t k = 0; k < intervals(); ++k) {
    for (const GaussPoint& point : gauss_rule(space().order())) {
      gauss_.push_back(sample(spacing() * (static_cast<double>(k) + point.x)));
      gauss_.back().weight = spacing() * point.weight;
    }
  }
}

Sample ReachSplines::sample(double chainage) const {
  Sample at{space().at(std::clamp(chainage / length_, 0.0, 1.0)), order(), chainage};
  for (double& slope : at.basis.slope) slope /= length_;
  return at;
}

std::vector<double> ReachSplines::fit(const Series& profile) const {
  std::vector<double> spline(chainages_.size());
  if (!profile.given()) return spline;
  const auto value = [&](double x) { return x < length_ ? profile.at(x) : profile.before(x); };
  std::ranges::transform(chainages_, spline.begin(), value);
  if (profile.is_constant()) return spline;
  interpolate(spline);
  if (follows(spline, profile)) return spline;

  // Means about the points keep straight lines, and the volume at a jump.
  std::ranges::transform(chainages_, spline.begin(), [&](double x) {
    const double half = std::min({0.5 * spacing(), x, length_ - x});
    return half > 0 ? profile.mean(x - half, x + half) : value(x);
  });
  return spline;
}

// The misfit must be a small share of the most that the profile changes over an interval.
bool ReachSplines::follows(std::span<const double> spline, const Series& profile) const {
  double misfit = 0;
  double change = 0;
  for (const Sample& at : gauss_) {
    const double value = profile.at(at.chainage);
    misfit = std::max(misfit, std::abs(at.value_of(spline) - value));
    change = std::max(change, std::abs(value - profile.at(std::max(at.chainage - spacing(), 0.0))));
  }
  return misfit < 0.03 * change;
}

}  // namespace thalweg::spline_wavelet
