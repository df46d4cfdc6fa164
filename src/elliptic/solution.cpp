#include "elliptic/solution.hpp"

#include "core/error.hpp"

namespace thalweg::elliptic {

void Solution::evaluate(std::string_view quantity, std::span<const double> x, std::span<const double> y,
                        std::span<double> values) const {
  const std::size_t which =
      choose("quantity", quantity, std::array<std::string_view, 3>{"u", "du_dx", "du_dy"});
  const bool planar = axes[1].splines.has_value();
  for (int axis = 0; axis < (planar ? 2 : 1); ++axis) {
    const double length = axes[axis].length;
    for (const double place : axis == 0 ? x : y) {
      if (place >= -slack * length && place <= length + slack * length) continue;
      fail(Status::argument, "the point at {} = {} is not between 0 and {}", "xy"[axis], place, length);
    }
  }
  for (std::size_t point = 0; point < values.size(); ++point) {
    const SplineBasis in_x = axes[0].at(x[point]);
    const SplineBasis in_y = axes[1].at(planar ? y[point] : 0);
    double sum = 0;
    for (int k = 0; k < axes[1].order(); ++k) {
      for (int i = 0; i < axes[0].order(); ++i) {
        sum += coefficients[in_x.first + i + (in_y.first + k) * axes[0].size()] *
               (which == 1 ? in_x.slope : in_x.value)[i] * (which == 2 ? in_y.slope : in_y.value)[k];
      }
    }
    values[point] = sum;
  }
}

std::vector<double> Solution::result(std::string_view name) const {
  choose("result", name, std::array<std::string_view, 3>{"inflow", "unknowns", "iterations"});
  if (name == "inflow") return inflows;
  return {static_cast<double>(name == "unknowns" ? unknowns : iterations)};
}

}  // namespace thalweg::elliptic
