#include "solvers/semi_implicit/stepper.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/flush_to_zero.hpp"
#include "solvers/step_length.hpp"

namespace thalweg::semi_implicit {
namespace {

constexpr double default_theta = 0.6;
constexpr double default_tolerance = 0.01;
constexpr double shortest_dt = 1e-7;
constexpr double retry_share = 0.3;

Stage stage_for(const Case& description, double start, double end, double dt, double theta) {
  return {start,
          end,
          dt,
          theta,
          description.physics.gravity,
          description.network.expansion_loss,
          description.network.contraction_loss};
}

/// The fastest change in the last attempt, in m/s for levels and m/s^2 for velocities.
Worst fastest_change(const Columns& at, double dt) {
  Worst worst;
  for (std::size_t i = 0; i < at.size(); ++i) {
    double change = std::abs(at[column::level][i] - at[column::old_level][i]);
    if (std::min(at[column::depth][i], at[column::depth][i + 1]) > 100 * negligible_depth) {
      change = std::max(change, std::abs(at[column::velocity][i] - at[column::old_velocity][i]));
    }
    if (change > worst.score) worst = {change, i};
  }
  return {worst.score / dt, worst.point};
}

}  // namespace

Stepper::Taken Stepper::step(const Case& description, Scheme& scheme, double time, double until) {
  const FlushToZero fast_tails;
  const StepRoom room = step_room(description, time, until);
  const Accuracy accuracy{description.solver.tolerance.value_or(default_tolerance), 0.25 * scheme.deepest(),
                          previous_dt_};
  double wanted = proposed_dt_;
  StepLimit limit = limit_;
  while (true) {
    const double end = room.end_of_step(wanted);
    const double dt = end - time;
    Stage stage = stage_for(description, time, end, dt, description.solver.theta.value_or(default_theta));
    const bool jolted = scheme.jolts(description, stage);
    if (jolted || damped_steps_ > 0) stage.theta = 1;

    const Scheme::Outcome outcome = scheme.attempt(description, stage);
    const Worst error = outcome.converged ? scheme.score_accuracy(stage, accuracy) : Worst{};
    const double accurate_dt = 0.9 * dt / std::sqrt(std::max(error.score, 1e-12));
    if (outcome.converged && error.score <= 3) {
      scheme.commit(description, stage);
      const Taken taken{stage, end < room.end_of_step(unlimited) ? std::optional(limit) : std::nullopt};
      // Grow at most twofold, and not at all straight after a failure or a hard iteration.
      const bool strained = wanted < proposed_dt_ || outcome.iterations > 12;
      const double grown = strained ? dt : std::max(2 * dt, proposed_dt_);
      proposed_dt_ = std::min(accurate_dt, grown);
      limit_ = accurate_dt < 2 * dt      ? StepLimit{StepLimit::Cause::accuracy, error.point}
               : outcome.iterations > 12 ? StepLimit{StepLimit::Cause::convergence, outcome.point}
                                         : limit;
      previous_dt_ = dt;
      damped_steps_ = jolted ? 1 : std::max(damped_steps_ - 1, 0.0);
      return taken;
    }

    scheme.roll_back();
    wanted = outcome.converged ? std::max(accurate_dt, 0.1 * dt) : retry_share * dt;
    limit = outcome.converged ? StepLimit{StepLimit::Cause::accuracy, error.point}
                              : StepLimit{StepLimit::Cause::convergence, outcome.point};
    if (wanted < std::max(shortest_dt, 1e-13 * time)) {
      fail(Status::solver,
           "at {:.9g} s the flow cannot be followed at {}, even with a step of {:.2g} s. Check the boundary "
           "values, "
           "sections and roughness near there; solver.theta = 1 or a finer spacing may help",
           time, scheme.grid().name(description, limit.point), dt);
    }
  }
}

void Stepper::save(State& state) const {
  state.put("step_control", std::array{proposed_dt_, previous_dt_, damped_steps_,
                                       static_cast<double>(limit_.cause), static_cast<double>(limit_.point)});
}

Stepper Stepper::from(const State& state) {
  const std::span<const double> values = state.get("step_control", 5);
  Stepper stepper;
  stepper.proposed_dt_ = std::max(values[0], shortest_dt);
  stepper.previous_dt_ = values[1];
  stepper.damped_steps_ = values[2];
  stepper.limit_ = {values[3] > 0 ? StepLimit::Cause::convergence : StepLimit::Cause::accuracy,
                    static_cast<std::size_t>(values[4])};
  return stepper;
}

void settle(const Case& description, Scheme& scheme, Log& log) {
  constexpr double steady_rate = 1e-12;    // 0.03 mm a year
  constexpr double tolerable_rate = 1e-7;  // 9 mm a day
  constexpr double longest_dt = 1e8;
  const std::size_t most_attempts = 2000 + std::min<std::size_t>(scheme.grid().cells(), 8000);
  Worst change{std::numeric_limits<double>::infinity()};
  {
    const FlushToZero fast_tails;
    double dt = 100;
    int calm_steps = 0;
    for (std::size_t attempt = 0; attempt < most_attempts && calm_steps < 2 && dt > shortest_dt; ++attempt) {
      const Stage stage = stage_for(description, 0, 0, dt, 1);
      const Scheme::Outcome outcome = scheme.attempt(description, stage);
      if (!outcome.converged) {
        scheme.roll_back();
        change.point = outcome.point;
        dt *= retry_share;
        continue;
      }
      change = fastest_change(scheme.columns(), dt);
      scheme.commit(description, stage);
      calm_steps = change.score <= steady_rate ? calm_steps + 1 : 0;
      dt = std::min(dt * (outcome.iterations <= 2 ? 6 : outcome.iterations <= 8 ? 2 : 1.1), longest_dt);
    }
  }
  if (change.score > tolerable_rate) {
    fail(Status::solver,
         "no steady flow was found for the boundary values at time 0: the water keeps changing at {}. Check "
         "that "
         "friction or an outlet can balance the flow, or give initial.level or initial.depth",
         scheme.grid().name(description, change.point));
  }
  if (change.score > 1e3 * steady_rate) {
    log.warn("the steady start still changes by {:.2g} m a day at {}", 86400 * change.score,
             scheme.grid().name(description, change.point));
  }
}

}  // namespace thalweg::semi_implicit
