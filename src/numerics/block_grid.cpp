#include "numerics/block_grid.hpp"

#include <cmath>
#include <limits>

namespace thalweg {
namespace {

Vector2 magnitudes(Vector2 v) { return {std::abs(v.first), std::abs(v.second)}; }
Matrix2 magnitudes(const Matrix2& m) { return {std::abs(m.a), std::abs(m.b), std::abs(m.c), std::abs(m.d)}; }

}  // namespace

void BlockGrid::load(const BlockRows& given, std::size_t begin, const std::array<const double*, 2>& scale) {
  for (std::size_t i = 0; i <= last(); ++i) {
    const Matrix2 inverse = Matrix2::at(given.diagonal, begin + i).inverse();
    rows[i] = {inverse * Matrix2::at(given.lower, begin + i), inverse * Matrix2::at(given.upper, begin + i)};
    per_scale[i] = {1 / scale[0][begin + i], 1 / scale[1][begin + i]};
  }
  rows.front().lower = rows.back().upper = {};
}

void BlockGrid::load_side(const BlockRows& given, std::size_t begin, const BlockSide& values) {
  for (std::size_t i = 0; i <= last(); ++i) {
    side[i] = Matrix2::at(given.diagonal, begin + i).inverse() * Vector2::at(values, begin + i);
    x[i] = {};
  }
}

void BlockGrid::sweep_forward() {
  Vector2 newest;
  for (std::size_t i = 0; i < last(); ++i)
    x[i] = newest = side[i] - rows[i].upper * x[i + 1] - rows[i].lower * newest;
  x.back() = side.back() - rows.back().lower * newest;
}

void BlockGrid::sweep_backward() {
  Vector2 newest;
  for (std::size_t i = last(); i > 0; --i)
    x[i] = newest = side[i] - rows[i].lower * x[i - 1] - rows[i].upper * newest;
  x.front() = side.front() - rows.front().upper * newest;
}

double BlockGrid::residual_norm() const {
  double sum = 0;
  for (std::size_t i = 0; i <= last(); ++i) sum += magnitudes(residual(i)).dot(per_scale[i]);
  return sum;
}

double BlockGrid::rounding_floor() const {
  using Limits = std::numeric_limits<double>;
  constexpr double least = Limits::min() / Limits::epsilon();  // below this, terms underflow
  double sum = 0;
  for (std::size_t i = 0; i <= last(); ++i) {
    const Vector2 terms = Vector2{least, least} + magnitudes(side[i]) + magnitudes(x[i]) +
                          magnitudes(rows[i].lower) * magnitudes(x[i - (i > 0)]) +
                          magnitudes(rows[i].upper) * magnitudes(x[i + (i < last())]);
    sum += terms.dot(per_scale[i]);
  }
  return 4 * Limits::epsilon() * sum;
}

}  // namespace thalweg
