#include "numerics/splines/spline_space.hpp"

#include "core/error.hpp"
#include "numerics/splines/cox_de_boor.hpp"

namespace thalweg {

SplineSpace::SplineSpace(int order, int level) : order_(order), level_(level) {
  if (order < least_spline_order || order > most_spline_order || level < 0 || level > 24) {
    fail(Status::internal, "there are no splines of order {} at level {}", order, level);
  }
}

SplineBasis SplineSpace::at(double x) const {
  const auto count = static_cast<double>(intervals());
  const auto interval = static_cast<std::size_t>(std::clamp(x * count, 0.0, count - 1));
  return at(interval, x * count - static_cast<double>(interval));
}

SplineBasis SplineSpace::at(std::size_t interval, double fraction) const {
  const Knots t{1 << level_};
  const int cell = static_cast<int>(interval);
  const int degree = order_ - 1;
  SplineBasis basis{.first = interval, .value = {1}};
  for (int r = 1; r < degree; ++r) raise_order(t, cell, r, cell + fraction, basis.value);
  // B'_k,r+1 = r (B_k,r / (t_k+r - t_k) - B_k+1,r / (t_k+r+1 - t_k+1))
  for (int i = 0; i < degree; ++i) {
    const int k = cell - degree + 1 + i;
    basis.slope[i + 1] = degree * basis.value[i] * t.intervals / (t[k + degree] - t[k]);
    basis.slope[i] -= basis.slope[i + 1];
  }
  raise_order(t, cell, degree, cell + fraction, basis.value);
  return basis;
}

double SplineSpace::value(std::span<const double> coefficients, double x) const {
  const SplineBasis basis = at(x);
  double sum = 0;
  for (int i = 0; i < order_; ++i) sum += coefficients[basis.first + i] * basis.value[i];
  return sum;
}

double SplineSpace::position(std::size_t index) const {
  const Knots t{1 << level_};
  double sum = 0;
  for (int i = 0; i < order_ - 1; ++i) sum += t[static_cast<int>(index) - i];
  return sum / (order_ - 1) / t.intervals;
}

}  // namespace thalweg
