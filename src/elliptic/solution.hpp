#pragma once

#include "elliptic/axis.hpp"
#include "elliptic/problem.hpp"

namespace thalweg::elliptic {

struct Solution {
  Axes axes;
  std::vector<double> coefficients;  ///< of the B-splines, x running fastest
  std::vector<double> inflows;       ///< through each stretch
  int unknowns = 0;
  int iterations = 0;  ///< 0 for a direct solve

  /// `quantity` is "u", "du_dx" or "du_dy". On an interval `y` is not read. Writes nothing if it refuses.
  void evaluate(std::string_view quantity, std::span<const double> x, std::span<const double> y,
                std::span<double> values) const;
  /// "inflow", "unknowns" or "iterations".
  std::vector<double> result(std::string_view name) const;
};

/// By the spline wavelets of Pourakbari and Tavakoli (2012).
Solution solve(const Problem& problem);

}  // namespace thalweg::elliptic
