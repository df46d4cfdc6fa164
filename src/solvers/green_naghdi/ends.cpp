#include "solvers/green_naghdi/ends.hpp"

#include <algorithm>
#include <cmath>

#include "solvers/channel/channel.hpp"

namespace thalweg::green_naghdi {
namespace {

/// An open end is hydrostatic, and a wave of frequency w grows by 1 + w^2 d / (4 g) as it passes from there
/// into dispersive water. This mean over three times takes as much away.
double level_to_send(const Series& incident, double time, double lag) {
  return 0.5 * incident.at(time) + 0.25 * (incident.at(time - lag) + incident.at(time + lag));
}

}  // namespace

double End::given_flow(double from, double to) const {
  if (boundary == nullptr || !gives_flow()) return 0;
  return -(to > from ? boundary->discharge.mean(from, to) : boundary->discharge.before(to)) / width;
}

Trace End::state(const Trace& inside, double time, double flow, bool dispersive) const {
  const double bed = inside.level - inside.depth;
  const auto celerity_at = [&](double level) { return std::sqrt(gravity * std::max(level - bed, 0.0)); };
  const auto water = [&](double celerity, double velocity) {
    const double depth = celerity * celerity / gravity;
    return Trace{depth, bed + depth, velocity};
  };
  const double celerity = std::sqrt(gravity * inside.depth);
  const double leaving = inside.velocity + 2 * celerity;  // the invariant that comes from inside
  const double brink = std::max(leaving, 0.0) / 3;        // the celerity of critical outflow

  if (gives_flow()) {
    flow = std::min(
        flow, inside.velocity > celerity ? inside.depth * inside.velocity : brink * brink * brink / gravity);
    double depth = inside.depth;  // raised by the surge that takes up the difference in flow
    if (depth > dry_depth) depth = std::max(depth + (depth * inside.velocity - flow) / celerity, 0.0);
    if (flow != 0)
      depth = std::max(depth, std::min(std::cbrt(flow * flow / gravity), flow < 0 ? HUGE_VAL : inside.depth));
    return {depth, bed + depth, depth > 0 ? flow / depth : 0};
  }

  double held = 0;  // the celerity on the boundary
  if (boundary->kind() == Boundary::Kind::level) {
    held = celerity_at(boundary->level_at(time));
  } else {
    const double still = celerity_at(outside.level);
    double entering = outside.velocity - 2 * still;
    if (boundary->kind() == Boundary::Kind::incident) {
      const double lag = dispersive ? still / gravity : 0;
      entering -= 4 * (celerity_at(level_to_send(boundary->incident_level, time, lag)) - still);
    }
    held = std::max({0.25 * (leaving - entering), -entering / 3, 0.0});
  }
  if (inside.velocity > celerity) {  // supercritical outflow goes on, unless the water outside drowns it
    const double conjugate =
        0.5 * (std::sqrt(celerity * celerity + 8 * inside.velocity * inside.velocity) - celerity);
    if (held * held <= celerity * conjugate) return inside;
  }
  if (held < brink) return water(brink, brink);
  return water(held, std::max(leaving - 2 * held, -held));
}

}  // namespace thalweg::green_naghdi
