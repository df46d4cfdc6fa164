#pragma once

#include <span>

namespace thalweg {

struct GaussPoint {
  double x;  ///< in (0, 1)
  double weight;
};

/// The Gauss-Legendre rule on [0, 1] of 1 to 6 points, exact up to degree 2 count - 1. Allocates nothing.
std::span<const GaussPoint> gauss_rule(int count);

}  // namespace thalweg
