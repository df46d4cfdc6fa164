#pragma once

#include "core/state.hpp"
#include "numerics/block_solver.hpp"
#include "solvers/beam_warming/joints.hpp"
#include "solvers/beam_warming/kernels.hpp"
#include "solvers/channel/wet_points.hpp"

namespace thalweg::beam_warming {

/// The water in a network, and one step of Beam and Warming's flux-split implicit scheme, after Rahimpour and
/// Tavakoli (Water SA 37(2), 2011), in conservative form:
///
///   dU/dt + dF/dx = S,    U = (A, Q),    F = (Q, beta Q^2 / A + g I)
///
/// Area and discharge stand together at points. F and S are linearised about the old time level, so a step is
/// one block-tridiagonal system for each segment and a sparse one for the joints. Volume is conserved to
/// rounding, and momentum wherever the channel is prismatic.
class Scheme : public WetPoints {
 public:
  struct Outcome {
    Worst strain;
    double courant = 0;
    int iterations = 0;
    bool solved = true;  ///< the linear solver converged
  };

  Scheme(const Case& description, const Topology& topology);

  const Joints& joints() const { return joints_; }
  double storage() const;
  /// At a free end with a given discharge, that discharge.
  double discharge_at(std::size_t point) const;
  /// The step at which the fastest wave crosses one cell.
  double courant_step(const Case& description);
  /// The shallowest point, if it is dry.
  std::optional<std::size_t> dry_point() const;

  /// Tries a step from `start` to `end`. Whatever the outcome, `commit` or `roll_back` must follow.
  Outcome attempt(const Case& description, double start, double end, double dt, bool damped);
  /// `inflow` receives what entered through each boundary and then each lateral.
  void commit(const Case& description, double start, double end, std::span<double> inflow);
  void roll_back();
  bool jolts(const Case& description, double start, double end) const;

  /// Gives new levels and discharges to the points at which they are not NaN.
  void set_water(std::span<const double> levels, std::span<const double> discharges);
  /// Notes what passes the boundaries and structures at `time`, which begins or ends a step.
  void note_flows(const Case& description, double time, bool begins);
  void update_roughness(const Case& description, std::size_t reach);

  void save(State& state) const;
  void restore(const State& state);

 private:
  void load_faces(std::size_t reach);
  void spread_laterals(const Case& description, const Stage& stage);
  /// One linear solve from the old state to the new.
  Outcome advance(const Case& description, Stage stage, bool damped);
  void solve(Outcome& outcome);
  void take_secants();
  /// Evaluates the sections, and keeps the levels that `column::old_level` gives.
  void evaluate_with_old_levels();

  Joints joints_;
  BlockSolver solver_;
  bool iterates_;
  std::vector<BlockSolver::Result> results_;
  const Kernels* kernels_ = &kernels();
};

}  // namespace thalweg::beam_warming
