#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

namespace thalweg {

/// Dormand and Prince's explicit Runge-Kutta method of order 8, with error estimates of orders 5 and 3. It
/// keeps nothing between steps, and only its constructor allocates.
class DormandPrince {
 public:
  static constexpr int order = 8;
  /// The most that a step times a frequency should be. Oscillations grow from 5.9 on.
  static constexpr double stable_phase = 4;

  struct Estimate {
    double error = 0;       ///< the largest in any unknown; infinite if one is not finite
    std::size_t where = 0;  ///< that unknown
  };

  explicit DormandPrince(std::size_t size) : size_(size), rates_(stages * size) {}

  /// Steps from `start` to `end`. `rate(share, state, out)` gives the rate of change at a share of the step,
  /// the first time at 0, or returns false to abandon it.
  template <typename Rate>
  std::optional<Estimate> step(std::span<const double> start, double dt, std::span<double> end,
                               const Rate& rate) {
    for (std::size_t stage = 0; stage < stages; ++stage) {
      const double share = prepare(stage, start, dt, end);
      if (!rate(share, std::span<const double>(end), std::span(rates_).subspan(stage * size_, size_)))
        return std::nullopt;
    }
    return finish(start, dt, end);
  }

 private:
  static constexpr std::size_t stages = 12;
  using Weights = std::array<double, stages>;

  double prepare(std::size_t stage, std::span<const double> start, double dt, std::span<double> state) const;
  Estimate finish(std::span<const double> start, double dt, std::span<double> end) const;
  void combine(const Weights& weights, std::span<const double> start, double dt,
               std::span<double> state) const;

  std::size_t size_;
  std::vector<double> rates_;
};

}  // namespace thalweg
