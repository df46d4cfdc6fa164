#pragma once

#include <limits>

#include "solvers/semi_implicit/scheme.hpp"
#include "solvers/solver.hpp"

namespace thalweg::semi_implicit {

/// Chooses the length of each step, and tries again with a shorter one when it fails.
class Stepper {
 public:
  struct Taken {
    Stage stage;
    std::optional<StepLimit> limit;
  };

  Taken step(const Case& description, Scheme& scheme, double time, double until);
  /// After a sudden change, the next steps are fully implicit: with theta near a half the flow would ring.
  void damp() { damped_steps_ = 2; }

  void save(State& state) const;
  /// Refuses a state that lacks it.
  static Stepper from(const State& state);

 private:
  static constexpr double unlimited = 1e30;

  double proposed_dt_ = unlimited;
  double previous_dt_ = 0;
  double damped_steps_ = 0;
  StepLimit limit_;  ///< what the proposal comes from
};

/// Brings the water to rest in time under the forcing at time 0, by ever longer fully implicit steps.
void settle(const Case& description, Scheme& scheme, Log& log);

}  // namespace thalweg::semi_implicit
