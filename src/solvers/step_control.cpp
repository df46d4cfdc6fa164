#include "solvers/step_control.hpp"

#include <array>

namespace thalweg {

void StepControl::learn(const Verdict& verdict, double dt, bool repeated, StepLimit limit) {
  // Grow at most twofold, and not at all straight after a failure.
  proposed_dt_ = std::min(verdict.growth * dt, repeated ? dt : std::max(2 * dt, proposed_dt_));
  limit_ = verdict.growth < 2 ? verdict.limit : limit;
  previous_dt_ = dt;
  damped_steps_ = verdict.jolted ? 1 : std::max(damped_steps_ - 1, 0.0);
}

void StepControl::save(State& state) const {
  state.put("step_control", std::array{proposed_dt_, previous_dt_, damped_steps_,
                                       static_cast<double>(limit_.cause), static_cast<double>(limit_.point)});
}

StepControl StepControl::from(const State& state) {
  const std::span<const double> values = state.get("step_control", 5);
  StepControl control;
  control.proposed_dt_ = std::max(values[0], shortest_dt);
  control.previous_dt_ = values[1];
  control.damped_steps_ = values[2];
  control.limit_ = {values[3] > 0 ? StepLimit::Cause::convergence : StepLimit::Cause::accuracy,
                    static_cast<std::size_t>(values[4])};
  return control;
}

}  // namespace thalweg
