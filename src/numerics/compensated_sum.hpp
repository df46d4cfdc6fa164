#pragma once

#include <cmath>

namespace thalweg {

/// Neumaier's summation: the rounding error does not grow with the number of terms.
struct CompensatedSum {
  double sum = 0;
  double lost = 0;

  void add(double term) {
    const double next = sum + term;
    lost += std::abs(sum) >= std::abs(term) ? (sum - next) + term : (term - next) + sum;
    sum = next;
  }
  double value() const { return sum + lost; }
};

}  // namespace thalweg
