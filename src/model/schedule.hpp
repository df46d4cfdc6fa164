#pragma once

#include <optional>
#include <span>

namespace thalweg {

/// The stops of a run: each multiple of the output interval, the end, and the times at which a state is
/// saved. Every step lands on them.
///
/// A caller's 0.3 and our 3 * 0.1 differ in the last bit. Such times count as one, so that no sliver of a
/// step and no second record comes between them.
struct Schedule {
  double interval = 0;
  double end = 0;
  std::optional<double> state_interval;
  std::span<const double> marks;  ///< single times, rising

  bool same(double a, double b) const;
  /// The stop that `time` counts as, if there is one.
  std::optional<double> stop_at(double time) const;
  double snap(double time) const { return stop_at(time).value_or(time); }
  /// The first stop beyond `time`, or else the end.
  double stop_after(double time) const;

  bool records_at(double time) const { return same(time, end) || multiple_at(time, interval); }
  std::optional<double> multiple_at(double time, double of) const;
  double multiple_after(double time, double of) const;
};

/// A round interval that gives about 100 records. It is a whole number of the longest steps, so as not to
/// shorten them.
double default_interval(double duration, std::optional<double> longest_step);

}  // namespace thalweg
