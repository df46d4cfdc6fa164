#include "model/schedule.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

namespace thalweg {
namespace {

double nearest_in_ratio(double value, std::span<const double> choices) {
  return *std::ranges::min_element(choices, {}, [&](double c) { return std::max(c / value, value / c); });
}

/// 1, 2 or 5 times a power of ten.
double round_number(double value) {
  const double power = std::pow(10.0, std::floor(std::log10(value)));
  return nearest_in_ratio(value, std::array{power, 2 * power, 5 * power, 10 * power});
}

double round_time(double seconds) {
  constexpr double minute = 60, hour = 3600, day = 86400;
  constexpr auto on_the_clock =
      std::to_array<double>({10, 15, 30, minute, 2 * minute, 5 * minute, 10 * minute, 15 * minute,
                             30 * minute, hour, 2 * hour, 3 * hour, 6 * hour, 12 * hour, day});
  if (seconds < on_the_clock.front()) return round_number(seconds);
  return seconds > day ? day * round_number(seconds / day) : nearest_in_ratio(seconds, on_the_clock);
}

}  // namespace

bool Schedule::same(double a, double b) const {
  // Wide enough for a caller who has added up a million equal steps.
  const double rounding = 1e-10 * std::max(std::abs(a), std::abs(b));
  return std::abs(a - b) <= std::min(rounding, 1e-3 * interval);
}

std::optional<double> Schedule::multiple_at(double time, double of) const {
  const double multiple = std::round(time / of) * of;
  return same(time, multiple) ? std::optional(multiple) : std::nullopt;
}

double Schedule::multiple_after(double time, double of) const {
  const double count = std::floor(time / of) + 1;
  return (same(count * of, time) ? count + 1 : count) * of;
}

std::optional<double> Schedule::stop_at(double time) const {
  if (same(time, end)) return end;
  std::optional<double> stop = multiple_at(time, interval);
  if (!stop && state_interval) stop = multiple_at(time, *state_interval);
  if (stop) return same(*stop, end) ? end : stop;
  const auto mark = std::ranges::find_if(marks, [&](double one) { return same(one, time); });
  return mark != marks.end() ? std::optional(*mark) : std::nullopt;
}

double Schedule::stop_after(double time) const {
  double next = multiple_after(time, interval);
  if (state_interval) next = std::min(next, multiple_after(time, *state_interval));
  const auto mark = std::ranges::find_if(marks, [&](double one) { return one > time && !same(one, time); });
  if (mark != marks.end()) next = std::min(next, *mark);
  return std::min(snap(next), end);
}

double default_interval(double duration, std::optional<double> longest_step) {
  const double interval = round_time(duration / 100);
  if (!longest_step || *longest_step >= duration) return interval;
  const double steps = std::max(1.0, std::round(interval / *longest_step));
  return steps * *longest_step;
}

}  // namespace thalweg
