#include "numerics/least_squares.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "numerics/band_matrix.hpp"

namespace thalweg {
namespace {

using Point = LeastSquares::Point;

double dot_product(const Point& a, const Point& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}
double mean_square(const Point& residuals) {
  return dot_product(residuals, residuals) / static_cast<double>(residuals.size());
}

/// The columns of the Jacobian. The differences are wide, as a model's own choice of steps makes it rough; a
/// column that cannot be had is 0.
std::vector<Point> jacobian(const LeastSquares& problem, const Point& at, const Point& here,
                            const LeastSquares::Residuals& residuals) {
  constexpr double share = 0.01;
  std::vector<Point> points(at.size(), at);
  for (std::size_t j = 0; j < at.size(); ++j) {
    const auto [start, least, most, scale] = problem.unknowns[j];
    const double step = std::min(share * std::max(std::abs(at[j]), scale), (most - least) / 2);
    points[j][j] += at[j] + step <= most ? step : -step;
  }
  std::vector<Point> columns;
  for (std::optional<Point>& there : residuals(points)) {
    const std::size_t j = columns.size();
    Point& column = columns.emplace_back(std::move(there).value_or(here));
    for (std::size_t i = 0; i < here.size(); ++i) column[i] = (column[i] - here[i]) / (points[j][j] - at[j]);
  }
  return columns;
}

/// Solves  (J'J + damping diag J'J) x = side,  with x = 0 for the unknowns that are held.
Point solve_normal_equations(const std::vector<Point>& products, const std::vector<bool>& held,
                             double damping, Point side) {
  const std::size_t size = side.size();
  BandMatrix matrix(size, size - 1);
  for (std::size_t j = 0; j < size; ++j) {
    for (std::size_t k = 0; k < j; ++k) matrix(j, k) = matrix(k, j) = held[j] || held[k] ? 0 : products[j][k];
    matrix(j, j) = held[j] ? 1 : (1 + damping) * products[j][j];
    if (held[j]) side[j] = 0;
  }
  if (!matrix.factorize()) return Point(size, std::numeric_limits<double>::quiet_NaN());
  matrix.solve(side);
  return side;
}

std::vector<std::optional<double>> standard_errors(const std::vector<Point>& products, double cost) {
  constexpr double ridge = 1e-10;
  std::vector<bool> idle(products.size());
  for (std::size_t j = 0; j < idle.size(); ++j) idle[j] = products[j][j] == 0;
  std::vector<std::optional<double>> errors(products.size());
  for (std::size_t j = 0; j < errors.size(); ++j) {
    Point unit(errors.size());
    unit[j] = 1;
    const double variance = solve_normal_equations(products, idle, ridge, unit)[j];
    if (!idle[j] && variance * products[j][j] < 0.01 / ridge)
      errors[j] = std::sqrt(variance * std::max(cost, 1.0));
  }
  return errors;
}

}  // namespace

LeastSquares::Result LeastSquares::solve(const Point& at_start, const Residuals& residuals) const {
  constexpr int most_trials = 6;
  constexpr double least_move = 1e-6;
  const std::size_t size = unknowns.size();
  Result result{.first_cost = mean_square(at_start), .cost = mean_square(at_start)};
  for (const Unknown& unknown : unknowns) result.best.push_back(unknown.start);
  Point here = at_start;
  std::vector<Point> products(size, Point(size));
  double damping = 1e-3;
  while (!result.converged && result.iterations < most_iterations) {
    ++result.iterations;
    const std::vector<Point> columns = jacobian(*this, result.best, here, residuals);
    Point descent(size);
    std::vector<bool> held(size);
    for (std::size_t j = 0; j < size; ++j) {
      for (std::size_t k = 0; k <= j; ++k) products[j][k] = dot_product(columns[j], columns[k]);
      descent[j] = -dot_product(columns[j], here);
      held[j] =
          products[j][j] == 0 || result.best[j] == (descent[j] > 0 ? unknowns[j].most : unknowns[j].least);
    }
    result.converged = true;  // unless a step still gains enough
    for (int trial = 0; trial < most_trials; ++trial, damping *= 10) {
      Point next = solve_normal_equations(products, held, damping, descent);
      double moved = 0;
      for (std::size_t j = 0; j < size; ++j) {
        next[j] = std::clamp(result.best[j] + next[j], unknowns[j].least, unknowns[j].most);
        moved = std::max(moved,
                         std::abs(next[j] - result.best[j]) / std::max(std::abs(next[j]), unknowns[j].scale));
      }
      if (!(moved > least_move)) break;
      const std::optional<Point> there = residuals({next}).front();
      if (!there || !(mean_square(*there) < result.cost)) continue;
      result.converged = mean_square(*there) > (1 - tolerance) * result.cost;
      result.cost = mean_square(*there);
      result.best = next;
      here = *there;
      damping = std::max(damping / 10, 1e-9);
      break;
    }
  }
  result.standard_errors = standard_errors(products, result.cost);
  return result;
}

}  // namespace thalweg
