#include "numerics/block_solver.hpp"

namespace thalweg {

BlockSolver::BlockSolver(const BlockMethod& method, std::vector<RowRange> ranges)
    : method_(method), ranges_(std::move(ranges)), work_(4 * ranges_.back().end) {}

BlockSolver::Result BlockSolver::solve(std::size_t range, const BlockRows& rows,
                                       const std::array<const double*, 2>& /*scale*/,
                                       std::span<const BlockSide> sides) {
  solve_directly(rows, ranges_[range], sides, work_.data() + 4 * ranges_[range].begin);
  return {};
}

}  // namespace thalweg
