#pragma once

#include <vector>

#include "numerics/block_tridiagonal.hpp"

namespace thalweg {

struct BlockMethod {
  enum class Kind { direct, gauss_seidel, multigrid };
  enum class Cycle { v, w, variable_v };
  enum class Transfer { scheme, standard };

  Kind kind = Kind::direct;
  Cycle cycle = Cycle::v;
  Transfer transfer = Transfer::scheme;
  int sweeps = 2;            ///< before and after each coarse correction
  double tolerance = 1e-10;  ///< of the residual, against the first one
};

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
  Result solve(std::size_t range, const BlockRows& rows, const std::array<const double*, 2>& scale,
               std::span<const BlockSide> sides);

 private:
  BlockMethod method_;
  std::vector<RowRange> ranges_;
  std::vector<double> work_;
};

}  // namespace thalweg
