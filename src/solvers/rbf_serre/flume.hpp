#pragma once

#include <span>
#include <vector>

#include "core/state.hpp"
#include "numerics/dormand_prince.hpp"
#include "solvers/rbf_serre/equations.hpp"
#include "solvers/step_control.hpp"

namespace thalweg::rbf_serre {

/// The water between the walls, and its steps in time. Outwardly it is in SI units, for a metre of width.
class Flume {
 public:
  Flume(std::vector<double> wavenumbers, double length, double gravity);

  /// Every depth must be positive. The discharge at the walls is taken as 0.
  void set_water(std::span<const double> depth, std::span<const double> discharge);
  std::span<const double> depth() const { return depth_; }
  std::span<const double> discharge() const { return discharge_; }

  double volume() const;
  double momentum() const;
  /// Above that of the same volume at rest.
  double energy() const;
  double roughness() { return equations_.roughness(state_); }

  double stable_step() const;
  /// Takes a step if its error is within `tolerance`, a share of the depth.
  Verdict attempt(double dt, double tolerance);

  void save(State& state) const;
  void restore(const State& state);

 private:
  std::size_t points() const { return depth_.size(); }
  double celerity() const;
  template <typename Density>
  double integral(const Density& density) const;
  bool follow(double share, std::span<const double> state, double tolerance, int& iterations);
  /// Derives the rest from the state and the velocity, so that those two are all that a restart needs.
  void derive();

  double spacing_;
  double gravity_;
  double still_depth_ = 1;  ///< the mean, and the equations' unit of length
  std::vector<double> state_;
  Motion motion_;
  std::vector<double> depth_;
  std::vector<double> discharge_;

  Equations equations_;
  DormandPrince stepper_;
  std::vector<double> next_state_;
  // The motion at the last two stages, and their shares of the step
  Motion latest_;
  Motion earlier_;
  double latest_share_ = 0;
  double earlier_share_ = 0;
};

}  // namespace thalweg::rbf_serre
