#include <algorithm>
#include <cmath>
#include <numbers>

#include "solvers/spline_wavelet/scheme.hpp"

namespace thalweg::spline_wavelet {
namespace {

/// The discharge through source `s`, counting boundaries and then laterals. Other boundaries give none.
const Series& given_flow(const Case& description, std::size_t s) {
  const std::size_t boundaries = description.boundaries.size();
  return s < boundaries ? description.boundaries[s].discharge
                        : description.laterals[s - boundaries].discharge;
}

}  // namespace

void Scheme::begin() {
  next_ = water_;
  std::ranges::transform(splines_->gauss(), base_.begin(), [&](const Sample& at) {
    const Reading now = reading(water_, at);
    return Conserved{now.area, now.discharge};
  });
}

Change Scheme::whole_change() const {
  return largest([&](std::size_t i) {
    return std::pair{next_.level[i] - water_.level[i], next_.discharge[i] - water_.discharge[i]};
  });
}

// Alexander's two-stage diagonally implicit Runge-Kutta step, of second order and L-stable:
//   U1 + gamma dt R(U1) = U0,   U2 + gamma dt R(U2) = U0 + (1 - gamma) / gamma (U1 - U0).
// With gamma = 1, the second stage alone is backward Euler.
Outcome Scheme::attempt(const Case& description, double start, double end, bool damped) {
  const double dt = end - start;
  const double gamma = damped ? 1 : 1 - 1 / std::numbers::sqrt2;
  const double carried = (1 - gamma) / gamma;
  Outcome outcome;
  begin();
  std::ranges::fill(viscosity_, 0);
  std::ranges::fill(entered_, 0);
  sense_fronts(water_, false);

  if (!damped) {
    const Stage first{gamma * dt, start + gamma * dt};
    for (std::size_t s = 0; s < volumes_.size(); ++s) {
      if (const Series& flow = given_flow(description, s); flow.given())
        volumes_[s] = first.tau * flow.before(first.time);
    }
    solve(description, first, outcome);
    if (outcome.fault) return outcome;
    for (std::size_t s = 0; s < volumes_.size(); ++s) entered_[s] = carried * volumes_[s];
    for (std::size_t p = 0; p < base_.size(); ++p) {
      const Reading reached = reading(next_, splines_->gauss()[p]);
      base_[p].area += carried * (reached.area - base_[p].area);
      base_[p].discharge += carried * (reached.discharge - base_[p].discharge);
    }
  }
  between_ = next_;

  // The last stage takes the rest of each series' exact volume.
  for (std::size_t s = 0; s < volumes_.size(); ++s) {
    if (const Series& flow = given_flow(description, s); flow.given())
      volumes_[s] = dt * flow.mean(start, end) - entered_[s];
  }
  solve(description, {gamma * dt, end}, outcome);
  if (outcome.fault) return outcome;
  for (std::size_t s = 0; s < volumes_.size(); ++s) entered_[s] += volumes_[s];

  outcome.change = whole_change();
  outcome.error = largest([&](std::size_t i) {
    const auto bend = [&](std::vector<double> Water::*part) {
      return (next_.*part)[i] - std::lerp((water_.*part)[i], (between_.*part)[i], 1 / gamma);
    };
    return std::pair{bend(&Water::level), bend(&Water::discharge)};
  });
  return outcome;
}

Outcome Scheme::relax(const Case& description, double dt) {
  Outcome outcome;
  begin();
  sense_fronts(water_, true);
  for (std::size_t s = 0; s < volumes_.size(); ++s) {
    if (const Series& flow = given_flow(description, s); flow.given()) volumes_[s] = dt * flow.at(0);
  }
  solve(description, {.tau = dt, .settling = true}, outcome);
  outcome.change = whole_change();
  return outcome;
}

// Newton's method. What it leaves of the volume is the flare times half the square of its last change.
void Scheme::solve(const Case& description, const Stage& stage, Outcome& outcome) {
  constexpr int most_iterations = 12;
  const double tolerance = section_.flare > 0 ? 1e-8 : 1e-5;
  spread_laterals();
  Change change;
  for (int iteration = 0; iteration < most_iterations; ++iteration) {
    ++outcome.iterations;
    jacobian_.set_zero();
    std::ranges::fill(residual_, 0);
    add_intervals(stage.tau);
    std::array<EndBalance, 2> balances;
    for (const End& end : ends_)
      balances[end.boundary] = close_end(end, description.boundaries[end.boundary], stage);
    if (!jacobian_.factorize()) break;
    jacobian_.solve(residual_);

    change = largest([&](std::size_t i) { return std::pair{residual_[2 * i], residual_[2 * i + 1]}; });
    if (std::isinf(change.size)) break;
    for (std::size_t i = 0; i < bed_.size(); ++i) {
      next_.level[i] -= residual_[2 * i];
      next_.discharge[i] -= residual_[2 * i + 1];
    }
    outcome.fault = fault_in(next_);
    const bool converged = change.size <= tolerance;
    if (outcome.fault && (converged || outcome.fault->kind == Fault::Kind::dry)) return;
    if (converged) {
      for (const End& end : ends_) {
        if (description.boundaries[end.boundary].discharge.given()) continue;
        const auto& [volume, first, slopes] = balances[end.boundary];
        volumes_[end.boundary] = volume;
        for (std::size_t j = 0; j < 2 * splines_->order(); ++j)
          volumes_[end.boundary] -= slopes[j] * residual_[first + j];
      }
      return;
    }
    // The first iterate shows the fronts that the stage itself makes. The viscosity is then held.
    if (iteration == 0 && !stage.settling) sense_fronts(next_, false);
  }
  if (!outcome.fault) outcome.fault = {Fault::Kind::unsolved, change.point};
}

//   nu = dx (|u| + c) / 2  clip(|d| / (0.01 h) - 0.1, 0, 0.4),
// with |d| the largest of the three nearest finest wavelet coefficients of the level.
// In a step it only rises. While settling it moves part of the way, or it would switch itself on and off.
void Scheme::sense_fronts(const Water& water, bool settling) {
  if (!shock_viscosity_) return;
  const std::span<const double> details = splines_->wavelets().decompose(water.level, split_);
  for (std::size_t k = 0; k < viscosity_.size(); ++k) {
    const std::size_t own = k / 2;
    const double detail = std::max({std::abs(details[own > 0 ? own - 1 : 0]), std::abs(details[own]),
                                    std::abs(details[std::min(own + 1, details.size() - 1)])});
    double depth = 0;
    double speed = 0;
    for (const Sample& sample : splines_->gauss(k)) {
      const Reading at = reading(water, sample);
      depth = std::max(depth, at.level - at.bed);
      speed = std::max(speed, wave_speed(at));
    }
    const double wanted =
        0.5 * splines_->spacing() * speed * std::clamp(detail / (0.01 * depth) - 0.1, 0.0, 0.4);
    viscosity_[k] = settling ? std::lerp(viscosity_[k], wanted, 0.3) : std::max(viscosity_[k], wanted);
  }
}

// The inflow is the slope of a spline, so that a steady discharge can follow it without ripples.
void Scheme::spread_laterals() {
  const NetworkGrid& grid = channel_.grid();
  std::ranges::fill(gathered_, 0);
  for (std::size_t l = 0; l < grid.lateral_shares.size(); ++l) {
    for (const auto& [point, share] : grid.lateral_shares[l])
      gathered_[point] += share * volumes_[ends_.size() + l];
  }
  double above = 0;
  for (std::size_t i = 0; i < gathered_.size(); ++i) {
    const double own = gathered_[i];
    gathered_[i] = above + own * grid.length_before(i) / grid.owned_length(i);
    above += own;
  }
}

}  // namespace thalweg::spline_wavelet
