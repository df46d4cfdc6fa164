#pragma once

#include <optional>

#include "numerics/splines/spline_space.hpp"

namespace thalweg::elliptic {

/// The splines along one side. An interval's second axis has none, and holds the single function 1.
struct Axis {
  std::optional<SplineSpace> splines;
  double length = 1;

  int order() const { return splines ? splines->order() : 1; }
  int size() const { return splines ? static_cast<int>(splines->size()) : 1; }
  int cells() const { return size() - order() + 1; }
  /// How many B-splines overlap one, itself included.
  int band() const { return 2 * order() - 1; }
  double position(int index) const { return splines ? length * splines->position(index) : 0; }

  /// With slopes per unit of true length.
  SplineBasis at(double x) const {
    if (!splines) return {.value = {1}};
    SplineBasis basis = splines->at(x / length);
    for (double& slope : basis.slope) slope /= length;
    return basis;
  }

  Axis coarsened(int steps) const {
    return splines ? Axis{SplineSpace(order(), splines->level() - steps), length} : *this;
  }
};

using Axes = std::array<Axis, 2>;

}  // namespace thalweg::elliptic
