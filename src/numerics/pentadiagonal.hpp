#pragma once

#include <array>
#include <cstddef>

namespace thalweg {

/// Row i reads  sum over k of diagonals[k][i] x[i + k - 2] = side[i],  for each of three right-hand sides.
struct Pentadiagonal {
  std::array<double*, 5> diagonals;
  std::array<double*, 3> sides;
};

/// Solves rows [begin, end) in place, without pivoting: the sides become the solutions, and the two upper
/// diagonals are overwritten. Entries that reach outside those rows are ignored.
void solve(const Pentadiagonal& system, std::size_t begin, std::size_t end);

}  // namespace thalweg
