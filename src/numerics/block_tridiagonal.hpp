#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "numerics/row_range.hpp"

namespace thalweg {

/// A 2 x 2 block at each row, as four arrays: upper left, upper right, lower left, lower right.
using BlockDiagonal = std::array<const double*, 4>;

/// Row i reads  lower[i] x[i - 1] + diagonal[i] x[i] + upper[i] x[i + 1] = side[i].
struct BlockRows {
  BlockDiagonal lower;
  BlockDiagonal diagonal;
  BlockDiagonal upper;
};

/// The two components of a right-hand side, which become those of its solution.
using BlockSide = std::array<double*, 2>;

/// Block elimination without pivoting between rows, for one to three sides. `work` holds 4 (end - begin)
/// values. Here and below, blocks that reach outside the range are ignored.
void solve_directly(const BlockRows& rows, RowRange range, std::span<const BlockSide> sides, double* work);

}  // namespace thalweg
