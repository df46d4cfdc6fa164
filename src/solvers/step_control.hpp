#pragma once

#include <algorithm>

#include "solvers/solver.hpp"
#include "solvers/step_length.hpp"

namespace thalweg {

/// What a method says of an attempt at a step, which it has by then kept or undone.
struct Verdict {
  bool accepted = false;
  double growth = 1;  ///< how many times as long the next attempt could be
  StepLimit limit;    ///< what sets that
  int iterations = 0;
  bool jolted = false;  ///< the forcing jumped
};

/// Chooses the length of each step, and tries again with a shorter one when it fails.
class StepControl {
 public:
  /// `attempt(end)` returns a Verdict. `give_up(point, dt)` throws.
  template <typename Attempt, typename GiveUp>
  Step step(const StepRoom& room, const Attempt& attempt, const GiveUp& give_up) {
    if (crawling_steps_ > most_crawling_steps) give_up(limit_.point, previous_dt_);
    double wanted = proposed_dt_;
    Step taken{.limit = limit_};
    while (true) {
      taken.time = room.end_of_step(wanted);
      const double dt = taken.time - room.start;
      const Verdict verdict = attempt(taken.time);
      taken.iterations += verdict.iterations;
      if (verdict.accepted) {
        const bool crawls = dt < crawling_share * std::min(room.longest, 1000.0) &&
                            taken.limit->cause == StepLimit::Cause::convergence;
        crawling_steps_ = crawls ? crawling_steps_ + 1 : 0;
        learn(verdict, dt, wanted < proposed_dt_, *taken.limit);
        if (taken.time == room.end_of_step(unlimited)) taken.limit.reset();
        return taken;
      }
      wanted = dt * std::clamp(verdict.growth, 0.1, 0.9);
      taken.limit = verdict.limit;
      if (wanted < std::max(shortest_dt, 1e-13 * room.start)) give_up(verdict.limit.point, dt);
    }
  }

  double previous_dt() const { return previous_dt_; }
  /// After a sudden change, a method may take the next two steps with more damping.
  void damp() { damped_steps_ = 2; }
  bool damped() const { return damped_steps_ > 0; }

  void save(State& state) const;
  /// Refuses a state that lacks it.
  static StepControl from(const State& state);

 private:
  static constexpr double unlimited = 1e30;
  static constexpr double shortest_dt = 1e-7;
  // An unattended run that creeps on for days is worse than one that stops.
  static constexpr double crawling_share = 1e-5;
  static constexpr int most_crawling_steps = 10'000;

  void learn(const Verdict& verdict, double dt, bool repeated, StepLimit limit);

  double proposed_dt_ = unlimited;
  double previous_dt_ = 0;
  double damped_steps_ = 0;
  int crawling_steps_ = 0;
  StepLimit limit_;  ///< what the proposal comes from
};

}  // namespace thalweg
