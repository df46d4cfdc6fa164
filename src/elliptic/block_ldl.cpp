// Section 4 of Pourakbari and Tavakoli (2012), for any number of levels:
//   [A1   A2]   [I           0] [A1  0                 ] [I  A1^-1 A2]
//   [A2^T A3] = [A2^T A1^-1  I] [0   A3 - A2^T A1^-1 A2] [0  I       ]
// With other test functions the matrix is not symmetric, and the same steps give L D U.

#include "elliptic/block_ldl.hpp"

#include <Eigen/Cholesky>
#include <Eigen/LU>

#include "core/error.hpp"

namespace thalweg::elliptic {
namespace {

/// The last column of `system` is the right-hand side.
Eigen::VectorXd eliminate_blocks(Eigen::MatrixXd& system, const Entries& block_sizes, bool symmetric) {
  using Block = Eigen::Ref<Eigen::MatrixXd>;
  Eigen::Index start = 0;
  for (const Eigen::Index size : block_sizes) {
    if (size == 0) continue;
    const Eigen::Index rest = system.rows() - start - size;
    Block pivot = system.block(start, start, size, size);
    Block upper = system.block(start, start + size, size, rest + 1);
    if (symmetric) {
      const Eigen::LLT<Block> factors(pivot);
      if (factors.info() != Eigen::Success) fail(Status::solver, "the equations are singular to rounding");
      factors.solveInPlace(upper);
    } else {
      upper = Eigen::PartialPivLU<Block>(pivot).solve(upper).eval();
    }
    system.bottomRightCorner(rest, rest + 1).noalias() -=
        system.block(start + size, start, rest, size) * upper;
    start += size;
  }
  Eigen::VectorXd solution = system.rightCols(1);
  for (const Eigen::Index size : Entries(block_sizes.rbegin(), block_sizes.rend())) {
    start -= size;
    solution.head(start) -= system.block(0, start, start, size) * solution.segment(start, size);
  }
  return solution;
}

}  // namespace

Grid solve_by_levels(const Stiffness& stiffness, const Hierarchy& hierarchy, const WaveletTransform* test,
                     const Grid& load) {
  Entries wavelets;
  Entries block_sizes;
  for (const Hierarchy::Level& level : hierarchy.levels) {
    wavelets.insert(wavelets.begin(), level.basis.begin(), level.basis.end());
    block_sizes.insert(block_sizes.begin(), std::ssize(level.basis));
  }
  const Entries& trace = hierarchy.levels[0].trace;
  block_sizes.push_back(std::ssize(trace));
  const Eigen::Index count = std::ssize(wavelets);
  const Eigen::Index unknowns = count + std::ssize(trace);

  const auto to_splines = [&](const Eigen::VectorXd& weights) {
    Grid u = Grid::Zero(load.rows(), load.cols());
    for (Eigen::Index i = 0; i < count; ++i) u(wavelets[i]) = weights(i);
    hierarchy.trial.reconstruct(flat(u));
    for (Eigen::Index i = count; i < unknowns; ++i) u(trace[i - count]) += weights(i);
    return u;
  };
  Eigen::MatrixXd system(unknowns, unknowns + 1);
  for (Eigen::Index column = 0; column <= unknowns; ++column) {
    Grid moments = column < unknowns ? stiffness * to_splines(Eigen::VectorXd::Unit(unknowns, column)) : load;
    for (Eigen::Index i = count; i < unknowns; ++i) system(i, column) = moments(trace[i - count]);
    (test != nullptr ? *test : hierarchy.trial).gather(flat(moments));
    for (Eigen::Index i = 0; i < count; ++i) system(i, column) = moments(wavelets[i]);
  }
  return to_splines(eliminate_blocks(system, block_sizes, test == nullptr));
}

}  // namespace thalweg::elliptic
