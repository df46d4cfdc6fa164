#include "hydraulics/boundary.hpp"

#include <cmath>
#include <numbers>

namespace thalweg {

Boundary::Kind Boundary::kind() const {
  if (discharge.given()) return Kind::discharge;
  if (rating.given()) return Kind::rating;
  return normal_depth ? Kind::normal_depth : Kind::level;
}

double Boundary::level_at(double time) const {
  using std::numbers::pi;
  double rise = 0;
  for (const Constituent& wave : tide) {
    rise += wave.amplitude * std::cos(2 * pi * time / wave.period - wave.phase * pi / 180);
  }
  // Half a cosine starts and ends the ramp without a kink.
  if (time < ramp) rise *= 0.5 * (1 - std::cos(pi * time / ramp));
  return level.at(time) + rise;
}

}  // namespace thalweg
