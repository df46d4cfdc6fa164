#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "io/results/observations_file.hpp"
#include "model/simulation.hpp"

namespace thalweg {

/// The standard error of each of a station's readings. That of a discharge does not vanish at slack water.
class ReadingError {
 public:
  ReadingError(const Station& station, Quantity quantity);
  double of(double reading) const { return std::max(least_, share_ * std::abs(reading)); }

 private:
  double least_;
  double share_ = 0;
};

/// Follows the stations from step to step: when they first pass their warning levels, how high they get, and
/// what the model says at the time of each reading. Going back to a copy takes it back in time.
class Watch {
 public:
  /// Readings and the model's values at their times.
  struct Pairs {
    std::span<const double> observed;
    std::span<const double> modelled;
  };

  Watch() = default;
  Watch(const Simulation& simulation, bool with_readings);

  /// Allocates nothing.
  void observe(const Simulation& simulation);

  /// By station and warning level; `no_value` for one that has not been passed since the forecast began.
  std::span<const double> passing_times() const { return passing_times_; }
  /// Takes over the passing times of an earlier watch.
  void go_on_from(std::span<const double> passing_times) {
    passing_times_.assign(passing_times.begin(), passing_times.end());
  }
  /// Empty if no station has anything to watch.
  std::span<const double> highest() const { return highest_; }
  /// Those from a time on, of one of the `gauged` kinds.
  Pairs pairs(const Case& description, std::size_t station, std::size_t kind, double from) const;

 private:
  void note_passings(const Case& description, double time);
  void note_readings(const Case& description, double time);

  std::array<std::vector<double>, gauged.size()> before_;
  std::array<std::vector<double>, gauged.size()> now_;
  double first_ = 0;
  double latest_ = 0;
  std::vector<double> passing_times_;
  std::vector<double> highest_;
  /// By station, kind and reading. Copies share it: only values up to `latest_` count.
  std::shared_ptr<std::vector<std::vector<double>>> modelled_;
};

}  // namespace thalweg
