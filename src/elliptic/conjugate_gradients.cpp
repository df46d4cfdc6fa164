#include "elliptic/conjugate_gradients.hpp"

#include <Eigen/SparseCholesky>
#include <utility>

#include "core/error.hpp"

namespace thalweg::elliptic {
namespace {

constexpr int most_iterations = 5000;

/// For Stiffness::energies: the functions into which a step splits an axis.
Sparse squared_masks(const Hierarchy& hierarchy, int step, int direction) {
  const Axis& axis = hierarchy.levels[step].axes[direction];
  static constexpr std::array one{1.0};
  std::vector<Eigen::Triplet<double>> triplets;
  for (int entry = 0; entry < axis.size(); ++entry) {
    const auto [start, w] =
        axis.splines ? hierarchy.trial.level(direction, step).mask(entry) : WaveletLevel::Mask{0, one};
    const int first = static_cast<int>(start);
    for (int i = 0; i < std::ssize(w); ++i) {
      for (int j = std::max(0, i + 1 - axis.order()); j < i + axis.order() && j < std::ssize(w); ++j) {
        triplets.emplace_back(entry, Stiffness::pair(axis, first + i, first + j), w[i] * w[j]);
      }
    }
  }
  Sparse squares(axis.size(), Eigen::Index{axis.size()} * axis.band());
  squares.setFromTriplets(triplets.begin(), triplets.end());
  return squares;
}

///   C r = A_j0^-1 r + sum over v of  v r(v) / a(v, v),
/// where v runs over the wavelets, and over the trace of every level but the coarsest. Scaled so, they are
/// stable in the energy norm, and the condition number of C A is bounded however many levels there are.
class WaveletPreconditioner {
 public:
  WaveletPreconditioner(const Stiffness& finest, const Hierarchy& hierarchy, const Problem& problem)
      : hierarchy_(hierarchy),
        scales_(Grid::Zero(hierarchy.levels[0].free.rows(), hierarchy.levels[0].free.cols())) {
    add_level(finest);
    for (int step = 1; step <= hierarchy.trial.steps(); ++step)
      add_level({hierarchy.levels[step].axes, problem});
  }

  Grid operator()(Grid r) const {
    const int steps = hierarchy_.trial.steps();
    std::vector<std::vector<double>> traces = trace_scales_;
    for (int step = 0; step < steps; ++step) {
      for (std::size_t i = 0; i < traces[step].size(); ++i) traces[step][i] *= r(trace(step)[i]);
      hierarchy_.trial.gather(step, flat(r));
    }
    const Grid& free = hierarchy_.levels.back().free;
    Grid coarse = r.topLeftCorner(free.rows(), free.cols()).cwiseProduct(free);
    auto column = Eigen::VectorXd::Map(coarse.data(), coarse.size());
    column = coarsest_.solve(column).eval();
    r.array() *= scales_.array();
    r.topLeftCorner(free.rows(), free.cols()) = coarse;
    for (int step = steps - 1; step >= 0; --step) {
      hierarchy_.trial.reconstruct(step, flat(r));
      for (std::size_t i = 0; i < traces[step].size(); ++i) r(trace(step)[i]) += traces[step][i];
    }
    return r;
  }

 private:
  const Entries& trace(int step) const { return hierarchy_.levels[step].trace; }

  void add_level(const Stiffness& stiffness) {
    const int step = static_cast<int>(trace_scales_.size());
    const Hierarchy::Level& level = hierarchy_.levels[step];
    if (step == hierarchy_.trial.steps()) {
      coarsest_.compute(stiffness.matrix(level.free));
      if (coarsest_.info() != Eigen::Success) fail(Status::solver, "the equations are singular to rounding");
      return;
    }
    const auto inverse = [&](const Grid& energies, Eigen::Index entry) {
      return 1 / energies(entry % scales_.rows(), entry / scales_.rows());
    };
    const Grid wavelets =
        stiffness.energies(squared_masks(hierarchy_, step, 0), squared_masks(hierarchy_, step, 1));
    for (const Eigen::Index entry : level.basis) scales_(entry) = inverse(wavelets, entry);
    const Grid splines = stiffness.diagonal();
    trace_scales_.emplace_back();
    for (const Eigen::Index entry : level.trace) trace_scales_.back().push_back(inverse(splines, entry));
  }

  const Hierarchy& hierarchy_;
  Grid scales_;
  std::vector<std::vector<double>> trace_scales_;
  Eigen::SimplicialLLT<Sparse> coarsest_;
};

}  // namespace

Iterated solve_iteratively(const Stiffness& stiffness, const Hierarchy& hierarchy, const Problem& problem,
                           const Grid& load) {
  const Grid& free = hierarchy.levels[0].free;
  Iterated result{Grid::Zero(load.rows(), load.cols())};
  Grid residual = load.cwiseProduct(free);
  const double scale = residual.cwiseAbs().maxCoeff();  // keeps the squares below in range
  if (scale == 0) return result;
  residual /= scale;

  const WaveletPreconditioner precondition(stiffness, hierarchy, problem);
  Grid direction = precondition(residual);
  double energy = residual.cwiseProduct(direction).sum();
  const double first_energy = energy;
  const double tolerance = problem.options().tolerance;
  for (; !(std::abs(energy) / first_energy <= tolerance * tolerance); ++result.iterations) {
    if (result.iterations == most_iterations || !std::isfinite(energy)) {
      fail(Status::solver,
           "conjugate gradients reached only {:.1e} of the first residual in {} iterations: lessen the "
           "contrast "
           "in 'a', raise 'tolerance', or set 'linear_solver' to 'block-ldl'",
           std::sqrt(energy / first_energy), result.iterations);
    }
    const Grid image = (stiffness * direction).cwiseProduct(free);
    const double length = energy / direction.cwiseProduct(image).sum();
    result.u += length * direction;
    residual -= length * image;
    const Grid correction = precondition(residual);
    const double before = std::exchange(energy, residual.cwiseProduct(correction).sum());
    direction = correction + energy / before * direction;
  }
  result.u *= scale;
  return result;
}

}  // namespace thalweg::elliptic
