#pragma once

#include <vector>

#include "numerics/block_method.hpp"
#include "numerics/block_multigrid.hpp"
#include "numerics/block_tridiagonal.hpp"

namespace thalweg {

/// Solves block-tridiagonal systems over fixed, separate ranges of rows, by a chosen method. The first and
/// last rows of a range are boundary conditions; the others are balances over a cell.
class BlockSolver {
 public:
  struct Result {
    bool converged = true;
    int iterations = 1;  ///< sweeps or cycles, of the slowest side
  };

  BlockSolver(const BlockMethod& method, std::vector<RowRange> ranges);

  /// `scale` gives the natural size of each unknown: in those units, and with each equation divided by its
  /// own unknown's, the two waves of a hyperbolic system are nearly orthogonal. Allocates nothing, and
  /// different ranges may be solved at once.
  ///
  /// The residual is the sum of the changes, in those units, that would satisfy each row alone. Iteration
  /// ends at the tolerance or at rounding error. If it diverges or is too slow, the sides are left
  /// meaningless.
  Result solve(std::size_t range, const BlockRows& rows, const std::array<const double*, 2>& scale,
               std::span<const BlockSide> sides);

 private:
  BlockMethod method_;
  std::vector<RowRange> ranges_;
  std::vector<double> work_;                ///< of the direct method
  std::vector<BlockMultigrid> multigrids_;  ///< of the others, for each range
};

}  // namespace thalweg
