#pragma once

#include <array>
#include <cstddef>

#include "numerics/row_range.hpp"

namespace thalweg {

/// Row i reads  sum over k of diagonals[k][i] x[i + k - 2] = side[i],  for each of three right-hand sides.
struct Pentadiagonal {
  std::array<double*, 5> diagonals;
  std::array<double*, 3> sides;
};

/// Solves one or two ranges of rows, each by itself and in place, without pivoting: the sides become the
/// solutions, and the two upper diagonals are overwritten. Entries that reach outside a range are ignored.
void solve(const Pentadiagonal& system, RowRange first, RowRange second = {});

}  // namespace thalweg
