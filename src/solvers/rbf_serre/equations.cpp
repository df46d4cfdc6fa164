#include "solvers/rbf_serre/equations.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace thalweg::rbf_serre {

Equations::Equations(std::vector<double> wavenumbers)
    : transform_(wavenumbers.size() - 1),
      given_(std::move(wavenumbers)),
      wavenumbers_(points()),
      still_inverse_(points()),
      even_(points()),
      odd_(points()),
      residual_(points()),
      direction_(points()),
      change_(points()) {}

void Equations::set_depth(double depth) {
  highest_wavenumber_ = 0;
  for (std::size_t k = 0; k < points(); ++k) {
    wavenumbers_[k] = depth * given_[k];
    still_inverse_[k] = 1 / (1 + wavenumbers_[k] * wavenumbers_[k] / 3);
    highest_wavenumber_ = std::max(highest_wavenumber_, std::abs(wavenumbers_[k]));
  }
  highest_frequency_ = highest_wavenumber_ / std::sqrt(1 + highest_wavenumber_ * highest_wavenumber_ / 3);
}

void Equations::find_slope(Motion& motion) {
  std::ranges::fill(motion.slope, 0.0);
  std::ranges::copy(motion.velocity, odd_.begin());
  transform_.to_modes(motion.slope, odd_);
  for (std::size_t k = 0; k < points(); ++k) motion.slope[k] = wavenumbers_[k] * odd_[k];
  transform_.to_points(motion.slope, odd_);
}

void Equations::apply_operator(std::span<const double> state, const Motion& motion, bool with_q) {
  const std::size_t n = points();
  for (std::size_t i = 0; i < n; ++i) {
    const double h = 1 + state[i];
    even_[i] = h * h * h * motion.slope[i] * (1.0 / 3);
    odd_[i] = h * (motion.velocity[i] - (with_q ? state[n + i] : 0));
  }
  transform_.to_modes(even_, odd_);
  for (std::size_t k = 0; k < n; ++k) odd_[k] += wavenumbers_[k] * even_[k];
}

void Equations::find_q(const Motion& motion, std::span<double> state) {
  apply_operator(state, motion, false);
  std::ranges::fill(even_, 0.0);
  transform_.to_points(even_, odd_);
  for (std::size_t i = 0; i < points(); ++i) state[points() + i] = odd_[i] / (1 + state[i]);
}

// Conjugate gradients among the modes, preconditioned by still water. The number of iterations follows the
// range of the depth, and not the number of points.
std::optional<int> Equations::find_motion(std::span<const double> state, double tolerance, Motion& motion) {
  constexpr int most_iterations = 1000;
  const std::size_t n = points();
  apply_operator(state, motion, true);
  std::ranges::transform(odd_, residual_.begin(), std::negate{});
  std::ranges::fill(direction_, 0.0);
  double previous = 1;
  for (int iteration = 0; iteration < most_iterations; ++iteration) {
    double product = 0;
    double bound = 0;  // of the correction at any point, times the number of cells
    for (std::size_t k = 0; k < n; ++k) {
      const double correction = still_inverse_[k] * residual_[k];
      product += correction * residual_[k];
      bound += std::abs(correction);
    }
    if (!std::isfinite(product)) break;
    if (bound <= tolerance * static_cast<double>(n - 1)) return iteration;
    const double kept = product / std::exchange(previous, product);
    for (std::size_t k = 0; k < n; ++k) {
      direction_[k] = still_inverse_[k] * residual_[k] + kept * direction_[k];
      change_.velocity[k] = direction_[k];
      change_.slope[k] = wavenumbers_[k] * direction_[k];
    }
    transform_.to_points(change_.slope, change_.velocity);
    apply_operator(state, change_, false);
    const double length = product / std::transform_reduce(odd_.begin(), odd_.end(), direction_.begin(), 0.0);
    for (std::size_t i = 0; i < n; ++i) {
      motion.velocity[i] += length * change_.velocity[i];
      motion.slope[i] += length * change_.slope[i];
      residual_[i] -= length * odd_[i];
    }
  }
  return std::nullopt;
}

void Equations::find_rate(std::span<const double> state, const Motion& motion, std::span<double> rate) {
  const std::size_t n = points();
  for (std::size_t i = 0; i < n; ++i) {
    const double h = 1 + state[i];
    const double u = motion.velocity[i];
    const double rise = h * motion.slope[i];
    odd_[i] = h * u;
    even_[i] = (state[n + i] - 0.5 * u) * u + state[i] - 0.5 * rise * rise;
  }
  transform_.to_modes(even_, odd_);
  for (std::size_t k = 0; k < n; ++k) {
    rate[k] = -wavenumbers_[k] * odd_[k];
    rate[n + k] = wavenumbers_[k] * even_[k];
  }
  transform_.to_points(rate.first(n), rate.last(n));
}

double Equations::roughness(std::span<const double> state) {
  std::ranges::copy(state.first(points()), even_.begin());
  std::ranges::fill(odd_, 0.0);
  transform_.to_modes(even_, odd_);
  double all = 1e-9;  // below this, it is the rounding of still water
  double shortest = 0;
  for (std::size_t k = 1; k < points(); ++k) {
    all = std::max(all, std::abs(even_[k]));
    if (3 * k > 2 * points()) shortest = std::max(shortest, std::abs(even_[k]));
  }
  return shortest / all;
}

}  // namespace thalweg::rbf_serre
