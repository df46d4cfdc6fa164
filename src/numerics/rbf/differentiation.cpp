#include "numerics/rbf/differentiation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/error.hpp"

namespace thalweg {
namespace {

double kernel_derivative(const RadialKernel& kernel, double shape, Partial partial, double x, double y) {
  const double r = std::sqrt(x * x + y * y);
  const Radial phi = kernel.at(r, shape);
  if (partial.x + partial.y == 0) return phi.value;
  const double first = partial.x > 0 ? x : y;
  if (partial.x + partial.y == 1) return phi.slope_over_r * first;
  const double second = partial.y > 0 ? y : x;
  const double along = r > 0 ? (phi.curvature - phi.slope_over_r) * first * second / (r * r) : 0;
  return along + (partial.x == 1 ? 0 : phi.slope_over_r);
}

double power_derivative(double x, int power, int times) {
  double value = 1;
  for (int i = 0; i < times; ++i) value *= power - i;
  for (int i = times; i < power; ++i) value *= x;
  return value;
}

}  // namespace

RbfInterpolant::RbfInterpolant(std::span<const Centre> centres, const RbfBasis& basis)
    : kernel_(basis.kernel), factors_(assemble(centres, basis)) {}

DenseMatrix RbfInterpolant::assemble(std::span<const Centre> centres, const RbfBasis& basis) {
  for (int degree = 0; degree <= std::max(basis.degree, kernel_.least_degree()); ++degree) {
    for (int y = 0; y <= (basis.dimensions == 2 ? degree : 0); ++y) monomials_.push_back({degree - y, y});
  }
  const std::size_t n = centres.size();
  if (const std::size_t least = std::max<std::size_t>(monomials_.size(), 1); n < least)
    fail(Status::argument, "the kernel '{}' and its polynomials need {} points, not {}", kernel_.name, least,
         n);
  for (const Centre& centre : centres) middle_ = {middle_.x + centre.x, middle_.y + centre.y};
  middle_ = {middle_.x / static_cast<double>(n), middle_.y / static_cast<double>(n)};
  for (const Centre& centre : centres)
    radius_ = std::max(radius_, std::hypot(centre.x - middle_.x, centre.y - middle_.y));
  if (radius_ == 0) radius_ = 1;
  if (kernel_.has_shape()) shape_ = basis.shape * radius_;
  for (const Centre& centre : centres) centres_.push_back(scaled(centre));

  DenseMatrix matrix = evaluate({}, centres_, n + monomials_.size());
  for (std::size_t m = n; m < matrix.rows(); ++m) {
    for (std::size_t i = 0; i < n; ++i) matrix(i, m) = matrix(m, i);
  }
  return matrix;
}

DenseMatrix RbfInterpolant::evaluate(Partial partial, std::span<const Centre> places,
                                     std::size_t columns) const {
  DenseMatrix values(centres_.size() + monomials_.size(), columns);
  for (std::size_t i = 0; i < places.size(); ++i) {
    const auto [x, y] = places[i];
    std::size_t row = 0;
    for (const Centre& centre : centres_)
      values(row++, i) = kernel_derivative(kernel_, shape_, partial, x - centre.x, y - centre.y);
    for (const Partial& powers : monomials_)
      values(row++, i) = power_derivative(x, powers.x, partial.x) * power_derivative(y, powers.y, partial.y);
  }
  return values;
}

DenseMatrix RbfInterpolant::weights(Partial partial, std::span<const Centre> places) const {
  const int order = partial.x + partial.y;
  if (order > (kernel_.power == 2 ? 1 : 2))
    fail(Status::argument, "the kernel '{}' gives no derivative of order {}", kernel_.name, order);
  if (!std::isfinite(condition()))
    fail(Status::solver, "the kernel '{}' cannot interpolate: points repeat, or it is too flat",
         kernel_.name);
  std::vector<Centre> inside;
  inside.reserve(places.size());
  for (const Centre& place : places) inside.push_back(scaled(place));
  DenseMatrix solution = evaluate(partial, inside, inside.size());
  factors_.solve(solution);
  const double unit = std::pow(radius_, -order);
  DenseMatrix rows(places.size(), centres_.size());
  for (std::size_t i = 0; i < places.size(); ++i) {
    for (std::size_t j = 0; j < centres_.size(); ++j) rows(i, j) = unit * solution(j, i);
  }
  return rows;
}

LocalDerivatives::LocalDerivatives(std::span<const Centre> centres, Stencils neighbours,
                                   const RbfBasis& basis, std::span<const Partial> partials)
    : stencils(std::move(neighbours)),
      weights(partials.size(), std::vector<double>(stencils.members.size())) {
  std::vector<Centre> near(stencils.size);
  for (std::size_t i = 0; i < centres.size(); ++i) {
    std::ranges::transform(stencils.of(i), near.begin(), [&](std::size_t j) { return centres[j]; });
    const RbfInterpolant interpolant(near, basis);
    condition = std::max(condition, interpolant.condition());
    for (std::size_t p = 0; p < partials.size(); ++p) {
      const DenseMatrix row = interpolant.weights(partials[p], centres.subspan(i, 1));
      std::copy_n(row.data(), stencils.size, &weights[p][i * stencils.size]);
    }
  }
}

void LocalDerivatives::apply(std::size_t which, std::span<const double> values,
                             std::span<double> derivative) const {
  const double* weight = weights[which].data();
  for (std::size_t i = 0; i < derivative.size(); ++i) {
    double sum = 0;
    for (const std::size_t j : stencils.of(i)) sum += *weight++ * values[j];
    derivative[i] = sum;
  }
}

}  // namespace thalweg
