#pragma once

#include <algorithm>
#include <span>

namespace thalweg {

/// The knots t_k = k of [0, intervals], repeated at both ends. B_k of order r lives on [t_k, t_(k+r)].
struct Knots {
  int intervals;
  double operator[](int k) const { return std::clamp(k, 0, intervals); }
};

/// One step of the Cox-de Boor recurrence. `b` holds the `order` B-splines that are not zero on `interval`,
/// at x, and receives those of the next order:
///   B_k,r+1 = w_k B_k,r + (1 - w_k+1) B_k+1,r,   w_k = (x - t_k) / (t_k+r - t_k)
inline void raise_order(Knots t, int interval, int order, double x, std::span<double> b) {
  double carried = 0;
  for (int i = 0; i < order; ++i) {
    const int k = interval - order + 1 + i;
    const double rising = (x - t[k]) / (t[k + order] - t[k]) * b[i];
    b[i] += carried - rising;
    carried = rising;
  }
  b[order] = carried;
}

}  // namespace thalweg
