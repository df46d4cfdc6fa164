#pragma once

#include <vector>

#include "numerics/block_grid.hpp"
#include "numerics/block_method.hpp"

namespace thalweg {

/// Rahimpour and Tavakoli's multigrid, on one range of rows. Each grid keeps the even points of the one above
/// and its last; the others are middle points. For Gauss-Seidel there is one grid, and a cycle is a sweep.
class BlockMultigrid {
 public:
  BlockMultigrid(const BlockMethod& method, std::size_t rows);

  /// Builds every grid from the rows that start at `begin`.
  void load(const BlockRows& rows, std::size_t begin, const std::array<const double*, 2>& scale);
  BlockGrid& finest() { return grids_.front(); }
  /// Improves the finest grid's solution, and returns how many cycles that took.
  int iterate();
  /// Until the next load, solves directly one grid sooner or, with only two left, extrapolates from pairs of
  /// cycles. False if it does so already.
  bool strengthen();

 private:
  /// A coarse point's side, from the residuals at and beside it on the grid above.
  struct Restriction {
    Matrix2 before;
    Matrix2 own;
    Matrix2 after;
  };

  /// Where a grid's point lies, counted in the finest grid's.
  double position(std::size_t depth, std::size_t i) const;
  /// The share of a middle point's value that comes from a neighbour.
  double linear_weight(std::size_t depth, std::size_t middle, std::size_t neighbour) const;

  void coarsen(std::size_t depth);
  Restriction transposed_restriction(std::size_t depth, std::size_t i) const;
  Restriction full_weighting(std::size_t depth, std::size_t i) const;
  Matrix2 full_weighting_scale(std::size_t depth, std::size_t i) const;
  void tabulate_coarsest();

  void extrapolate_two_cycles();
  void cycle(std::size_t depth, int sweeps);
  void restrict_residual(std::size_t depth);
  void add_correction(std::size_t depth);
  void solve_coarsest();

  BlockMethod method_;
  std::vector<BlockGrid> grids_;
  std::size_t deepest_ = 0;  ///< the coarsest grid in use
  bool extrapolates_ = false;
  std::array<std::vector<Vector2>, 2> earlier_;         ///< the solution before each of two cycles
  std::vector<std::vector<Matrix2>> diagonals_;         ///< what each grid's rows were divided by
  std::vector<std::vector<Restriction>> restrictions_;  ///< from each grid to the next
  std::vector<double> coarsest_;                        ///< its columns, for the direct solve
};

}  // namespace thalweg
