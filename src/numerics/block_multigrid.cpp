#include "numerics/block_multigrid.hpp"

#include <algorithm>
#include <utility>

namespace thalweg {
namespace {

/// As in the paper. With a fixed number, W and variable V cycles cost linear time too.
constexpr std::size_t most_grids = 8;
constexpr std::size_t fewest_rows_to_coarsen = 5;

/// The first columns of each part of the coarsest system.
namespace coarsest {
constexpr std::size_t lower = 0;
constexpr std::size_t diagonal = 4;
constexpr std::size_t upper = 8;
constexpr std::size_t side = 12;
constexpr std::size_t work = 14;
constexpr std::size_t columns = 18;
}  // namespace coarsest

std::size_t kept_point(const BlockGrid& fine, std::size_t coarse_point) {
  return std::min(2 * coarse_point, fine.last());
}

bool middle_before(std::size_t kept) { return kept > 0 && kept % 2 == 0; }
bool middle_after(const BlockGrid& fine, std::size_t kept) { return kept + 1 < fine.last(); }

}  // namespace

BlockMultigrid::BlockMultigrid(const BlockMethod& method, std::size_t rows) : method_(method) {
  grids_.emplace_back(rows);
  if (method.kind != BlockMethod::Kind::multigrid) return;
  diagonals_.emplace_back(rows);
  earlier_.fill(finest().x);
  while (rows >= fewest_rows_to_coarsen && grids_.size() < most_grids) {
    rows = rows / 2 + 1;
    grids_.emplace_back(rows);
    diagonals_.emplace_back(rows);
    restrictions_.emplace_back(rows);
  }
  coarsest_.resize(coarsest::columns * grids_[grids_.size() > 1 ? 1 : 0].rows.size());
}

void BlockMultigrid::load(const BlockRows& rows, std::size_t begin,
                          const std::array<const double*, 2>& scale) {
  finest().load(rows, begin, scale);
  if (method_.kind != BlockMethod::Kind::multigrid) return;
  for (std::size_t i = 0; i <= finest().last(); ++i) diagonals_[0][i] = Matrix2::at(rows.diagonal, begin + i);
  for (std::size_t depth = 0; depth + 1 < grids_.size(); ++depth) coarsen(depth);
  deepest_ = grids_.size() - 1;
  extrapolates_ = false;
  tabulate_coarsest();
}

bool BlockMultigrid::strengthen() {
  if (deepest_ < 2) return deepest_ == 1 && !std::exchange(extrapolates_, true);
  --deepest_;
  tabulate_coarsest();
  return true;
}

int BlockMultigrid::iterate() {
  if (extrapolates_) {
    extrapolate_two_cycles();
    return 2;
  }
  if (method_.kind == BlockMethod::Kind::multigrid) {
    cycle(0, method_.sweeps);
  } else {
    finest().sweep_forward();
  }
  return 1;
}

/// An abrupt section can leave one local error that cycles shrink slowly, or even amplify. Aitken's
/// extrapolation removes it.
void BlockMultigrid::extrapolate_two_cycles() {
  BlockGrid& grid = finest();
  for (std::vector<Vector2>& x : earlier_) {
    std::ranges::copy(grid.x, x.begin());
    cycle(0, method_.sweeps);
  }
  double along = 0;
  double squared = 0;
  for (std::size_t i = 0; i <= grid.last(); ++i) {
    const Matrix2 scaled = Matrix2::diagonal(grid.per_scale[i].first, grid.per_scale[i].second);
    const Vector2 change = scaled * (grid.x[i] - earlier_[1][i]);
    const Vector2 bend = change - scaled * (earlier_[1][i] - earlier_[0][i]);
    along += change.dot(bend);
    squared += bend.dot(bend);
  }
  if (squared == 0) return;
  for (std::size_t i = 0; i <= grid.last(); ++i)
    grid.x[i] = grid.x[i] - (grid.x[i] - earlier_[1][i]) * (along / squared);
}

double BlockMultigrid::position(std::size_t depth, std::size_t i) const {
  return static_cast<double>(std::min(i << depth, grids_.front().last()));
}

double BlockMultigrid::linear_weight(std::size_t depth, std::size_t middle, std::size_t neighbour) const {
  const double opposite = position(depth, 2 * middle - neighbour);
  return (position(depth, middle) - opposite) / (position(depth, neighbour) - opposite);
}

/// The coarse rows are the kept ones with the middle points eliminated (the Schur complement). That is
/// Galerkin's operator for the scheme's prolongation, and it stays upwind on every grid.
void BlockMultigrid::coarsen(std::size_t depth) {
  const BlockGrid& fine = grids_[depth];
  BlockGrid& coarse = grids_[depth + 1];
  for (std::size_t k = 0; k <= coarse.last(); ++k) {
    const std::size_t i = kept_point(fine, k);
    BlockGrid::Row row = fine.rows[i];
    Matrix2 pivot = Matrix2::identity();
    Restriction exact{{}, Matrix2::identity(), {}};
    if (middle_before(i)) {
      exact.before = row.lower * -1;
      pivot = pivot - row.lower * fine.rows[i - 1].upper;
      row.lower = exact.before * fine.rows[i - 1].lower;
    }
    if (middle_after(fine, i)) {
      exact.after = row.upper * -1;
      pivot = pivot - row.upper * fine.rows[i + 1].lower;
      row.upper = exact.after * fine.rows[i + 1].upper;
    }
    Matrix2 divisor = pivot.inverse();
    coarse.rows[k] = {divisor * row.lower, divisor * row.upper};
    coarse.per_scale[k] = fine.per_scale[i];

    // A boundary condition is no balance, so only elimination can add a neighbour's residual to it.
    Restriction weights = exact;
    if (k > 0 && k < coarse.last()) {
      Matrix2& diagonal = diagonals_[depth + 1][k];
      diagonal = diagonals_[depth][i] * pivot;
      if (method_.transfer == BlockMethod::Transfer::scheme) {
        weights = transposed_restriction(depth, i);
      } else {
        weights = full_weighting(depth, i);
        diagonal = full_weighting_scale(depth, i) * diagonal;
      }
      divisor = diagonal.inverse();
    }
    restrictions_[depth][k] = {divisor * weights.before, divisor * weights.own, divisor * weights.after};
  }
}

/// The transpose, in the scaled variables, of taking each middle point from its own row.
BlockMultigrid::Restriction BlockMultigrid::transposed_restriction(std::size_t depth, std::size_t i) const {
  const BlockGrid& fine = grids_[depth];
  const auto from = [&](std::size_t middle, const Matrix2& coupling) {
    const auto [first, second] = fine.per_scale[i];
    const auto [middle_first, middle_second] = fine.per_scale[middle];
    return Matrix2::diagonal(-1 / (first * first), -1 / (second * second)) * coupling.transpose() *
           Matrix2::diagonal(middle_first * middle_first, middle_second * middle_second) *
           diagonals_[depth][middle];
  };
  return {from(i - 1, fine.rows[i - 1].upper), diagonals_[depth][i],
          middle_after(fine, i) ? from(i + 1, fine.rows[i + 1].lower) : Matrix2{}};
}

/// The transpose of linear interpolation: the balances add up to that of the coarse cell.
BlockMultigrid::Restriction BlockMultigrid::full_weighting(std::size_t depth, std::size_t i) const {
  const auto from = [&](std::size_t middle) {
    return diagonals_[depth][middle] * linear_weight(depth, middle, i);
  };
  return {from(i - 1), diagonals_[depth][i], middle_after(grids_[depth], i) ? from(i + 1) : Matrix2{}};
}

/// Makes an eliminated row a balance over the coarse cell, as the scheme's own row there would be: a uniform
/// source then gives it the side that full weighting does.
Matrix2 BlockMultigrid::full_weighting_scale(std::size_t depth, std::size_t i) const {
  const BlockGrid& fine = grids_[depth];
  const auto length = [&](std::size_t point) {
    return (position(depth, point + 1) - position(depth, point - 1)) / 2;
  };
  double weighted = length(i);
  Matrix2 eliminated = Matrix2::identity() * length(i);
  const auto add = [&](std::size_t middle, const Matrix2& coupling) {
    weighted += linear_weight(depth, middle, i) * length(middle);
    eliminated =
        eliminated - diagonals_[depth][i] * coupling * diagonals_[depth][middle].inverse() * length(middle);
  };
  add(i - 1, fine.rows[i].lower);
  if (middle_after(fine, i)) add(i + 1, fine.rows[i].upper);
  return eliminated.inverse() * weighted;
}

void BlockMultigrid::tabulate_coarsest() {
  const BlockGrid& grid = grids_[deepest_];
  const std::size_t size = grid.rows.size();
  for (std::size_t i = 0; i < size; ++i) {
    const auto put = [&](std::size_t column, const Matrix2& block) {
      for (const double value : {block.a, block.b, block.c, block.d}) coarsest_[size * column++ + i] = value;
    };
    put(coarsest::lower, grid.rows[i].lower);
    put(coarsest::diagonal, Matrix2::identity());
    put(coarsest::upper, grid.rows[i].upper);
  }
}

void BlockMultigrid::cycle(std::size_t depth, int sweeps) {
  if (depth == deepest_) return solve_coarsest();
  // A sweep carries the wave that runs its way across the whole grid, and the other by one point. So the
  // sweeps take turns.
  const auto smooth = [&grid = grids_[depth]](int from, int to) {
    for (int k = from; k < to; ++k) k % 2 == 0 ? grid.sweep_forward() : grid.sweep_backward();
  };
  smooth(0, sweeps);
  restrict_residual(depth);
  cycle(depth + 1, method_.cycle == BlockMethod::Cycle::variable_v ? 2 * sweeps : sweeps);
  if (method_.cycle == BlockMethod::Cycle::w && depth + 1 < deepest_) cycle(depth + 1, sweeps);
  add_correction(depth);
  smooth(sweeps, 2 * sweeps);
}

void BlockMultigrid::restrict_residual(std::size_t depth) {
  const BlockGrid& fine = grids_[depth];
  BlockGrid& coarse = grids_[depth + 1];
  Vector2 before;
  for (std::size_t k = 0; k <= coarse.last(); ++k) {
    const std::size_t i = kept_point(fine, k);
    const Restriction& weights = restrictions_[depth][k];
    const Vector2 after = middle_after(fine, i) ? fine.residual(i + 1) : Vector2{};
    coarse.side[k] = weights.before * before + weights.own * fine.residual(i) + weights.after * after;
    coarse.x[k] = {};
    before = after;
  }
}

void BlockMultigrid::add_correction(std::size_t depth) {
  BlockGrid& fine = grids_[depth];
  const std::vector<Vector2>& correction = grids_[depth + 1].x;
  for (std::size_t k = 0; k < correction.size(); ++k) {
    const std::size_t i = kept_point(fine, k);
    fine.x[i] = fine.x[i] + correction[k];
    if (!middle_after(fine, i)) continue;
    const std::size_t middle = i + 1;
    Vector2& x = fine.x[middle];
    if (method_.transfer == BlockMethod::Transfer::scheme) {
      x = x - fine.rows[middle].lower * correction[k] - fine.rows[middle].upper * correction[k + 1];
      continue;
    }
    // Where the width jumps, it is the level that is smooth: the area over the square of its scale.
    const auto from = [&](std::size_t neighbour, Vector2 value) {
      const double ratio = fine.per_scale[neighbour].first / fine.per_scale[middle].first;
      return Vector2{value.first * ratio * ratio, value.second} * linear_weight(depth, middle, neighbour);
    };
    x = x + from(i, correction[k]) + from(i + 2, correction[k + 1]);
  }
}

void BlockMultigrid::solve_coarsest() {
  BlockGrid& grid = grids_[deepest_];
  const std::size_t size = grid.rows.size();
  const auto column = [&](std::size_t k) { return coarsest_.data() + size * k; };
  const auto block = [&](std::size_t k) {
    return BlockDiagonal{column(k), column(k + 1), column(k + 2), column(k + 3)};
  };
  const BlockSide side{column(coarsest::side), column(coarsest::side + 1)};
  for (std::size_t i = 0; i < size; ++i) grid.residual(i).store(side, i);
  solve_directly({block(coarsest::lower), block(coarsest::diagonal), block(coarsest::upper)}, {0, size},
                 {&side, 1}, column(coarsest::work));
  for (std::size_t i = 0; i < size; ++i) grid.x[i] = grid.x[i] + Vector2::at(side, i);
}

}  // namespace thalweg
