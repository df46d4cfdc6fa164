#include "solvers/rbf_serre/flume.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "numerics/compensated_sum.hpp"

namespace thalweg::rbf_serre {

Flume::Flume(std::vector<double> wavenumbers, double length, double gravity)
    : spacing_(length / static_cast<double>(wavenumbers.size() - 1)),
      gravity_(gravity),
      state_(2 * wavenumbers.size()),
      motion_(wavenumbers.size()),
      depth_(wavenumbers.size()),
      discharge_(wavenumbers.size()),
      equations_(std::move(wavenumbers)),
      stepper_(state_.size()),
      next_state_(state_.size()),
      latest_(points()),
      earlier_(points()) {}

double Flume::celerity() const { return std::sqrt(gravity_ * still_depth_); }

/// The trapezoidal rule, which is exact for every mode that is even about the walls.
template <typename Density>
double Flume::integral(const Density& density) const {
  CompensatedSum sum;
  for (std::size_t i = 0; i < points(); ++i) sum.add((i == 0 || i + 1 == points() ? 0.5 : 1) * density(i));
  return spacing_ * sum.value();
}

double Flume::volume() const {
  return integral([&](std::size_t i) { return depth_[i]; });
}

double Flume::momentum() const {
  return integral([&](std::size_t i) { return discharge_[i]; });
}

double Flume::energy() const {
  return 0.5 * gravity_ * still_depth_ * still_depth_ * integral([&](std::size_t i) {
           const double h = 1 + state_[i];
           const double u = motion_.velocity[i];
           const double rise = h * motion_.slope[i];
           return h * (u * u + rise * rise / 3) + state_[i] * state_[i];
         });
}

void Flume::set_water(std::span<const double> depth, std::span<const double> discharge) {
  still_depth_ =
      integral([&](std::size_t i) { return depth[i]; }) / (spacing_ * static_cast<double>(points() - 1));
  equations_.set_depth(still_depth_);
  for (std::size_t i = 0; i < points(); ++i) {
    state_[i] = (depth[i] - still_depth_) / still_depth_;
    motion_.velocity[i] = discharge[i] / (depth[i] * celerity());
  }
  motion_.velocity.front() = motion_.velocity.back() = 0;
  derive();
  equations_.find_q(motion_, state_);
}

void Flume::derive() {
  equations_.find_slope(motion_);
  const double speed = celerity();
  for (std::size_t i = 0; i < points(); ++i) {
    depth_[i] = still_depth_ + still_depth_ * state_[i];
    discharge_[i] = depth_[i] * speed * motion_.velocity[i];
  }
}

double Flume::stable_step() const {
  double fastest = 0;
  for (const double u : motion_.velocity) fastest = std::max(fastest, std::abs(u));
  const double frequency = equations_.highest_frequency() + fastest * equations_.highest_wavenumber();
  return DormandPrince::stable_phase / frequency * still_depth_ / celerity();
}

/// Finds the motion of a stage, from a guess on the line through the two before it.
bool Flume::follow(double share, std::span<const double> state, double tolerance, int& iterations) {
  if (!std::ranges::all_of(state.first(points()), [](double eta) { return eta > -1; })) return false;
  const double reach =
      latest_share_ == earlier_share_ ? 0 : (share - latest_share_) / (latest_share_ - earlier_share_);
  for (const auto part : {&Motion::velocity, &Motion::slope}) {
    std::ranges::transform(
        latest_.*part, earlier_.*part, (earlier_.*part).begin(),
        [=](double latest, double earlier) { return latest + reach * (latest - earlier); });
  }
  std::swap(latest_, earlier_);
  earlier_share_ = std::exchange(latest_share_, share);
  const std::optional<int> taken = equations_.find_motion(state, tolerance, latest_);
  iterations += taken.value_or(0);
  return taken.has_value();
}

Verdict Flume::attempt(double dt, double tolerance) {
  // The velocity's error must not show in the step's, nor hide a wave that is lower than the tolerance.
  double height = 0;
  for (const double value : state_) height = std::max(height, std::abs(value));
  const double precision = std::max(std::min(0.03 * tolerance, 1e-5 * height), 1e-18);
  latest_ = motion_;
  latest_share_ = earlier_share_ = 0;
  int iterations = 0;
  const auto estimate =
      stepper_.step(state_, dt * celerity() / still_depth_, next_state_,
                    [&](double share, std::span<const double> state, std::span<double> rate) {
                      if (share > 0 && !follow(share, state, precision, iterations)) return false;
                      equations_.find_rate(state, latest_, rate);
                      return true;
                    });
  const bool accurate = estimate && estimate->error <= tolerance;
  if (!estimate || (accurate && !follow(1, next_state_, precision, iterations))) {
    const auto shallowest = static_cast<std::size_t>(std::ranges::min_element(depth_) - depth_.begin());
    return {false, 0.3, {StepLimit::Cause::convergence, shallowest}, iterations};
  }
  if (accurate) {
    std::swap(state_, next_state_);
    std::swap(motion_, latest_);
    derive();
  }
  const double excess = std::max(estimate->error / tolerance, 1e-12);
  return {accurate,
          0.9 * std::pow(excess, -1.0 / DormandPrince::order),
          {StepLimit::Cause::accuracy, estimate->where % points()},
          iterations};
}

void Flume::save(State& state) const {
  state.put("still_depth", still_depth_);
  state.put("elevation_and_q", state_);
  state.put("velocity", motion_.velocity);
}

void Flume::restore(const State& state) {
  const double depth = state.get("still_depth");
  const std::span<const double> unknowns = state.get("elevation_and_q", state_.size());
  const std::span<const double> velocity = state.get("velocity", points());
  if (depth <= 0 || std::ranges::min(unknowns.first(points())) <= -1)
    fail(Status::input, "the state has a depth that is not positive");
  still_depth_ = depth;
  equations_.set_depth(depth);
  std::ranges::copy(unknowns, state_.begin());
  std::ranges::copy(velocity, motion_.velocity.begin());
  derive();
}

}  // namespace thalweg::rbf_serre
