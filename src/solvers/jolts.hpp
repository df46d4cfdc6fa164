#pragma once

#include <algorithm>
#include <cmath>

#include "hydraulics/boundary.hpp"

// Over a step, smooth forcing is nearly a straight line from `last`, its value when the step before ended.
// Forcing that is not has a jump, which makes a scheme with theta near a half ring.

namespace thalweg {

inline constexpr double smooth_share = 0.01;

/// `around` is the flow that the discharge joins.
inline bool flow_jolts(const Series& discharge, double last, double around, double start, double end) {
  const double next = discharge.before(end);
  return std::abs(discharge.mean(start, end) - 0.5 * (last + next)) >
         smooth_share * std::max({std::abs(last), std::abs(next), around});
}

inline bool boundary_jolts(const Boundary& boundary, double last, double bed, double start, double end) {
  if (boundary.kind() == Boundary::Kind::discharge)
    return flow_jolts(boundary.discharge, last, 0, start, end);
  if (boundary.kind() != Boundary::Kind::level) return false;
  const auto level_at = [&](double time) { return std::max(boundary.level_at(time), bed); };
  return std::abs(level_at(0.5 * (start + end)) - 0.5 * (last + level_at(end))) >
         0.5 * smooth_share * (last - bed);
}

}  // namespace thalweg
