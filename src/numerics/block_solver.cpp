#include "numerics/block_solver.hpp"

#include <algorithm>
#include <cmath>

namespace thalweg {
namespace {

constexpr int most_cycles = 200;
constexpr int most_sweeps = 20'000;  // Gauss-Seidel takes about 20 for each unit of Courant number
constexpr double most_growth = 1e6;

BlockSolver::Result converge(BlockMultigrid& multigrid, const BlockMethod& method) {
  BlockGrid& grid = multigrid.finest();
  const bool cycles = method.kind == BlockMethod::Kind::multigrid;
  const int most = cycles ? most_cycles : most_sweeps;
  const double first = grid.residual_norm();
  if (first == 0 || !std::isfinite(first)) return {first == 0, 0};

  double previous = first;
  for (int done = 0; done < most;) {
    // Measuring costs as much as a sweep, so a long run of them is measured ever more rarely.
    const int batch = cycles ? 1 : 1 + done / 16;
    for (int k = 0; k < batch; ++k) done += multigrid.iterate();

    const double now = grid.residual_norm();
    if (now <= method.tolerance * first) return {true, done};
    const bool diverged = !(now / first < most_growth);
    const bool slow = now > previous / 2;
    if (slow && !diverged && now <= grid.rounding_floor()) return {true, done};
    // Friction over a cell doubles from grid to grid, until sweeps no longer smooth.
    if ((diverged || (slow && done > 1)) && multigrid.strengthen()) {
      if (!(now < first)) std::ranges::fill(grid.x, Vector2{});
      previous = grid.residual_norm();
      continue;
    }
    if (diverged) return {false, done};
    const bool half_pace = now / first <= std::pow(method.tolerance, 0.5 * done / most);
    if (done >= most / 10 && !half_pace) return {false, done};
    previous = now;
  }
  return {false, most};
}

}  // namespace

BlockSolver::BlockSolver(const BlockMethod& method, std::vector<RowRange> ranges)
    : method_(method), ranges_(std::move(ranges)) {
  if (method.kind == BlockMethod::Kind::direct) {
    if (!ranges_.empty()) work_.resize(4 * std::ranges::max(ranges_, {}, &RowRange::end).end);
    return;
  }
  multigrids_.reserve(ranges_.size());
  for (const auto& [begin, end] : ranges_) multigrids_.emplace_back(method, end - begin);
}

BlockSolver::Result BlockSolver::solve(std::size_t range, const BlockRows& rows,
                                       const std::array<const double*, 2>& scale,
                                       std::span<const BlockSide> sides) {
  const auto [begin, end] = ranges_[range];
  if (method_.kind == BlockMethod::Kind::direct) {
    solve_directly(rows, ranges_[range], sides, work_.data() + 4 * begin);
    return {};
  }

  BlockMultigrid& multigrid = multigrids_[range];
  multigrid.load(rows, begin, scale);
  int slowest = 0;
  for (const BlockSide& side : sides) {
    multigrid.finest().load_side(rows, begin, side);
    const Result result = converge(multigrid, method_);
    if (!result.converged) return result;
    slowest = std::max(slowest, result.iterations);
    for (std::size_t i = begin; i < end; ++i) multigrid.finest().x[i - begin].store(side, i);
  }
  return {true, slowest};
}

}  // namespace thalweg
