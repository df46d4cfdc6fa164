#pragma once

#include <cmath>

namespace thalweg {

/// The least x >= low at which a rising function reaches zero, to `tolerance` times x. `reach` is a first
/// guess at the distance from `low`. Regula falsi, with the Illinois rule against a stuck end.
template <typename Function>
double rising_root(const Function& f, double low, double reach, double tolerance) {
  constexpr int most_iterations = 200;
  double f_low = f(low);
  if (f_low >= 0) return low;
  double high = low + reach;
  double f_high = f(high);
  for (int i = 0; f_high < 0 && i < most_iterations; ++i) {
    low = high;
    f_low = f_high;
    reach *= 2;
    high += reach;
    f_high = f(high);
  }
  int last_side = 0;
  for (int i = 0; f_high > 0 && high - low > tolerance * std::abs(high) && i < most_iterations; ++i) {
    const double x = low + (high - low) * f_low / (f_low - f_high);
    const double value = f(x);
    if (value < 0) {
      low = x;
      f_low = value;
      if (last_side < 0) f_high /= 2;
    } else {
      high = x;
      f_high = value;
      if (last_side > 0) f_low /= 2;
    }
    last_side = value < 0 ? -1 : 1;
  }
  return high;
}

}  // namespace thalweg
