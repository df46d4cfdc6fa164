#pragma once

#include <cmath>

namespace thalweg {

/// The exact solitary wave of the Serre-Green-Naghdi equations on still water of depth d:
///   eta = a sech^2(k (x - x0)),   k = sqrt(3 a / (d + a)) / (2 d),   q = c eta,   c = sqrt(g (d + a))
struct SolitaryWave {
  double amplitude = 0;
  double chainage = 0;   ///< of its crest
  double direction = 1;  ///< 1 along the reach, -1 against it

  double wavenumber(double depth) const {
    return std::sqrt(3 * amplitude / (depth + amplitude)) / (2 * depth);
  }
  /// Signed. Times the elevation, it is the discharge per unit of width.
  double celerity(double depth, double gravity) const {
    return direction * std::sqrt(gravity * (depth + amplitude));
  }
  double elevation(double x, double depth) const {
    const double decay = std::exp(-2 * std::abs(wavenumber(depth) * (x - chainage)));
    return 4 * amplitude * decay / ((1 + decay) * (1 + decay));
  }
};

}  // namespace thalweg
