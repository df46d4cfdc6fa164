// Finds u in the spline space, with the given values on the boundary, such that
//   integral of (a grad u . grad v + c u v) = integral of f v + boundary integral of (flux v)
// for every spline v that is zero where the values are given.

#include "core/error.hpp"
#include "elliptic/block_ldl.hpp"
#include "elliptic/conjugate_gradients.hpp"
#include "elliptic/solution.hpp"

namespace thalweg::elliptic {
namespace {

constexpr std::int64_t most_cells = 262144;
constexpr std::int64_t most_dense_cells = 4096;

/// The shorter side has fewer levels, for cells that are nearly square. A strip too thin for that stays at
/// the coarsest level, which is solved exactly.
Axes axes_for(const Problem& problem) {
  const Options& options = problem.options();
  const double longest = std::max(problem.size(0), problem.size(1));
  Axes axes;
  for (int axis = 0; axis < problem.dimensions(); ++axis) {
    const double square = options.level - std::round(std::log2(longest / problem.size(axis)));
    const int level =
        std::min(options.level, static_cast<int>(std::max<double>(square, coarsest_level(options.order))));
    axes[axis] = {SplineSpace(options.order, level), problem.size(axis)};
  }
  return axes;
}

bool is_direct(const Options& options) {
  const bool symmetric = options.method == Method::galerkin;
  if (!symmetric && options.linear_solver == LinearSolver::conjugate_gradients) {
    fail(
        Status::unsupported,
        "'petrov-galerkin' gives a matrix that is not symmetric, so its 'linear_solver' must be 'block-ldl'");
  }
  return !symmetric || options.linear_solver == LinearSolver::block_ldl;
}

void check_size(const Axes& axes, bool direct) {
  const std::int64_t cells = std::int64_t{axes[0].cells()} * axes[1].cells();
  if (direct && cells > most_dense_cells) {
    fail(Status::input,
         "there would be {} cells, but the limit of 'block-ldl' is {}: lower 'level', or use 'galerkin' with "
         "'conjugate-gradients'",
         cells, most_dense_cells);
  }
  if (cells > most_cells) {
    fail(Status::input, "there would be {} cells, but the limit is {}: lower 'level'", cells, most_cells);
  }
}

/// With fluxes alone, only a(1, 1), the integral of c, fixes the constant in u. It must stand above rounding.
void check_determined(const Axes& axes, const Problem& problem, const Stiffness& stiffness) {
  const double leakage = area_load(axes, problem.c()).sum();
  if (leakage > 1e-13 * stiffness.diagonal().sum()) return;
  fail(
      Status::input,
      "the problem is singular: no boundary has a given value and 'c' is {}, so any constant can be added to "
      "u; give a value on some stretch",
      leakage == 0 ? "0 everywhere" : "too small to count");
}

void check_in_range(const Grid& grid) {
  if (!grid.allFinite())
    fail(Status::solver, "the numbers overflow: choose units that bring them nearer to 1");
}

}  // namespace

Solution solve(const Problem& problem) {
  const Axes axes = axes_for(problem);
  const bool direct = is_direct(problem.options());
  check_size(axes, direct);
  const Boundary boundary(axes, problem);
  const Stiffness stiffness(axes, problem);
  const Grid load = area_load(axes, problem.f()) + boundary.load();
  const Grid remaining = load - stiffness * boundary.values();
  check_in_range(remaining);
  Solution solution{.axes = axes, .unknowns = static_cast<int>(boundary.free().sum())};
  if (solution.unknowns == load.size()) check_determined(axes, problem, stiffness);

  const Hierarchy hierarchy(axes, boundary);
  Grid u = boundary.values();
  if (!direct) {
    const Iterated iterated = solve_iteratively(stiffness, hierarchy, problem, remaining);
    u += iterated.u;
    solution.iterations = iterated.iterations;
  } else if (problem.options().method == Method::galerkin) {
    u += solve_by_levels(stiffness, hierarchy, nullptr, remaining);
  } else {
    const WaveletTransform test = wavelets_on(axes, boundary.ends(), true);
    u += solve_by_levels(stiffness, hierarchy, &test, remaining);
  }
  const Grid reactions = stiffness * u - load;
  check_in_range(reactions);
  solution.coefficients.assign(u.data(), u.data() + u.size());
  solution.inflows = boundary.inflows(reactions);
  return solution;
}

}  // namespace thalweg::elliptic
