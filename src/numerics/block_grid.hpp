#pragma once

#include <vector>

#include "numerics/two_by_two.hpp"

namespace thalweg {

/// A block-tridiagonal system to iterate on. Each row is divided by its diagonal block, and so reads
///
///   lower x[i - 1] + x[i] + upper x[i + 1] = side[i],
///
/// however it was scaled. The first `lower` and the last `upper` are zero.
struct BlockGrid {
  struct Row {
    Matrix2 lower;
    Matrix2 upper;
  };

  explicit BlockGrid(std::size_t size) : rows(size), per_scale(size), side(size), x(size) {}

  std::size_t last() const { return rows.size() - 1; }

  void load(const BlockRows& given, std::size_t begin, const std::array<const double*, 2>& scale);
  /// Takes a side of the rows last loaded, and starts from zero.
  void load_side(const BlockRows& given, std::size_t begin, const BlockSide& values);

  // Block Gauss-Seidel.
  void sweep_forward();
  void sweep_backward();

  Vector2 residual(std::size_t i) const {
    return side[i] - x[i] - rows[i].lower * x[i - (i > 0)] - rows[i].upper * x[i + (i < last())];
  }
  /// The sum of magnitudes, each against its unknown's scale.
  double residual_norm() const;
  /// The norm that rounding alone may leave.
  double rounding_floor() const;

  std::vector<Row> rows;
  std::vector<Vector2> per_scale;
  std::vector<Vector2> side;
  std::vector<Vector2> x;
};

}  // namespace thalweg
