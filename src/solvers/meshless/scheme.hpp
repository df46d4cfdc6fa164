#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "core/state.hpp"
#include "solvers/meshless/setup.hpp"

namespace thalweg::meshless {

/// The water at the points, and how it moves on:
///   zeta_t + div(H u) = source,
///   u_t + grad(g zeta + p / rho + |u|^2 / 2) + (f + curl u) k x u = stress / H - r u.
/// This form of  u . grad u  does no work under a derivative that sums by parts. The linear equations leave
/// out |u|^2 and the curl, and take H from the still level.
class Scheme {
 public:
  Scheme(const Case& description, std::shared_ptr<const Setup> setup);

  const Setup& setup() const { return *setup_; }
  const Water& water() const { return now_; }
  /// Into the basin, through each boundary.
  std::span<const double> discharges() const { return discharges_; }

  /// Each of these three wants water that is wet everywhere.
  void start(const Case& description, Water water);
  void replace(const Water& water);
  /// Goes on to `end`, or throws and stays. `inflow` receives the volumes of the boundaries and the laterals.
  void step(const Case& description, double time, double end, std::span<double> inflow);

  void update_friction(const Case& description);

  double stable_step() const;
  /// Where the fastest wave is.
  std::size_t limiting_point() const { return limiting_point_; }

  void save(State& state) const;
  void restore(const State& state);

 private:
  template <typename Work>
  void for_blocks(const Work& work) const {
    parallel_for(threads_, setup_->blocks().size(), [&](std::size_t b) { work(b, setup_->blocks()[b]); });
  }

  Terms terms() const;
  void read_options(const Case& description);
  void set_friction();
  void set_sources(const Case& description, double time, double end, std::span<double> inflow);
  void share_discharges(const Case& description, double time, double end);
  void set_levels(const Case& description, double time);
  double head_loss() const;

  void run_stage(const Stage& stage, std::size_t from, double* raised);
  void runge_kutta(const Case& description, double time, double end);
  void filter(double dt);
  void taylor(const Case& description, double time, double end);

  Review inspect(const Water& water);
  [[noreturn]] void report_failure(double time) const;
  void measure_discharges(const Case& description, double time);
  void take_up(const Review& found);
  void raise_allowed_speeds();
  void find_fastest_wave();

  std::shared_ptr<const Setup> setup_;
  std::int64_t threads_ = 1;
  double gravity_ = 0;
  double coriolis_ = 0;

  Water now_;
  double still_level_ = 0;
  std::vector<double> discharges_;
  std::vector<double> allowed_speed_;  ///< of waves at each point: the step is stable up to it
  double frequency_ = 0;               ///< the highest, at those speeds
  std::size_t limiting_point_ = 0;
  double damping_ = 0;

  // Nothing below outlasts a step.
  Water next_;
  Water sum_;
  Shore::Given given_;
  std::vector<double> raised_;
  std::vector<double> source_;
  std::shared_ptr<const BedFriction> bed_friction_;
  std::vector<double> friction_;
  std::vector<double> stress_x_;
  std::vector<double> stress_y_;
  std::vector<double> air_head_;
  std::array<std::vector<Carried>, 2> carried_;  ///< a stage reads one, and writes the other
  std::vector<Packed> packed_;
  std::vector<Packed> ripples_;
  std::vector<double> scratch_;
  std::vector<Review> reviews_;
};

}  // namespace thalweg::meshless
