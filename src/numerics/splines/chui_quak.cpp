// Lemmas 2.2 and 2.3 of Pourakbari and Tavakoli (2012). A wavelet of order m is the m-th derivative of a
// spline of order 2m on the fine knots that is zero on the coarse ones.

#include "numerics/splines/chui_quak.hpp"

#include <cmath>

#include "core/error.hpp"
#include "numerics/band_matrix.hpp"
#include "numerics/splines/cox_de_boor.hpp"
#include "numerics/splines/spline_space.hpp"

namespace thalweg {
namespace {

constexpr int roomy_level = 5;  // the right end is beyond every wavelet made here
constexpr Knots roomy_knots{1 << roomy_level};

/// B_k at a knot. B_0 is the cardinal B-spline N.
double b_spline_at_knot(int order, int k, int knot) {
  const int place = k - (knot - order + 1);
  if (place < 0 || place >= order) return 0;
  std::array<double, std::size_t{2} * most_spline_order> b{1};
  for (int r = 1; r < order; ++r) raise_order(roomy_knots, knot, r, knot, b);
  return b[place];
}

/// The coefficients of B_(1-m), B_(2-m), ... in the spline of order 2m whose derivative is psi_i, i <= 0.
std::vector<double> wavelet_primitive(int m, int i) {
  std::vector<double> c(m - 1);
  for (int k = 0; k <= 2 * m - 2 + 2 * i; ++k) {
    c.push_back((k % 2 == 0 ? 1 : -1) * b_spline_at_knot(2 * m, 0, k + 1 - 2 * i));
  }
  if (i == 0) return c;
  // The B-splines with a multiple knot cancel the others on the first m - 1 coarse knots.
  BandMatrix collocation(m - 1, m - 2);
  for (int l = 0; l < m - 1; ++l) {
    for (int k = 0; k < std::ssize(c); ++k) {
      const double b = b_spline_at_knot(2 * m, k + 1 - m, 2 * l + 2);
      if (k < m - 1) {
        collocation(l, k) = b;
      } else {
        c[l] -= c[k] * b;
      }
    }
  }
  if (!collocation.factorize()) fail(Status::internal, "the boundary wavelets of order {} are singular", m);
  collocation.solve(c);
  return c;
}

/// The value furthest from zero, by ever finer searches about the best point so far.
double spline_peak(int order, std::vector<double> coefficients) {
  const SplineSpace space(order, roomy_level);
  coefficients.resize(space.size());
  constexpr int points = 256;
  double best = 0.25;
  double peak = 0;
  for (int pass = 0; pass < 4; ++pass) {
    const double centre = best;
    const double step = 0.25 / std::pow(points, pass + 1);
    for (int i = -points; i <= points; ++i) {
      const double x = std::max(0.0, centre + i * step);
      const double value = space.value(coefficients, x);
      if (std::abs(value) <= std::abs(peak) * (1 + 1e-14)) continue;  // of equal peaks, the first
      peak = value;
      best = x;
    }
  }
  return peak;
}

}  // namespace

std::vector<double> chui_quak_wavelet(int order, int index) {
  std::vector<double> c = wavelet_primitive(order, index + 1 - order);
  // (sum c_k B_k,r)' = (r - 1) sum (c_k - c_k-1) / (t_k+r-1 - t_k) B_k,r-1
  for (int r = 2 * order; r > order; --r) {
    c.push_back(0);
    for (int i = static_cast<int>(c.size()) - 1; i >= 0; --i) {
      const int k = i + 1 - order;
      c[i] = (r - 1) * (c[i] - (i > 0 ? c[i - 1] : 0)) / (roomy_knots[k + r - 1] - roomy_knots[k]);
    }
  }
  const double peak = spline_peak(order, c);
  for (double& value : c) value /= peak;
  return c;
}

}  // namespace thalweg
