#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

// Alpert's multiwavelets of degree one. Lines on the two halves of a cell are the same thing as one line on
// the whole and two details, which vanish where the halves lie on that line.

namespace thalweg {

/// mean + slope xi,  for xi from -1 to 1 across a cell.
struct Line {
  /// The two Gauss points are at -gauss and gauss.
  static constexpr double gauss = std::numbers::inv_sqrt3;

  double mean = 0;
  double slope = 0;

  static Line between(double left, double right) { return {0.5 * (left + right), 0.5 * (right - left)}; }
  static Line through_gauss_points(double first, double second) {
    return {0.5 * (first + second), (0.5 / gauss) * (second - first)};
  }

  double at(double xi) const { return mean + slope * xi; }
  double left() const { return mean - slope; }
  double right() const { return mean + slope; }
};

/// Each is the root mean square, with a sign, of what its wavelet adds over the cell.
struct Details {
  double even = 0;
  double odd = 0;

  double size() const { return std::max(std::abs(even), std::abs(odd)); }
};

struct TwoScales {
  Line coarse;
  Details details;
};

inline TwoScales decompose(Line left, Line right) {
  const double rise = right.mean - left.mean;
  const double slopes = left.slope + right.slope;
  return {{0.5 * (left.mean + right.mean), 0.75 * rise + 0.25 * slopes},
          {0.5 * Line::gauss * (right.slope - left.slope), 0.25 * (slopes - rise)}};
}

/// The left and right halves.
inline std::array<Line, 2> reconstruct(Line coarse, Details details = {}) {
  const double rise = 0.5 * (coarse.slope - details.odd);
  const double slope = 0.5 * coarse.slope + 1.5 * details.odd;
  const double bend = std::numbers::sqrt3 * details.even;
  return {{{coarse.mean - rise, slope - bend}, {coarse.mean + rise, slope + bend}}};
}

}  // namespace thalweg
