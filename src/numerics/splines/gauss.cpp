#include "numerics/splines/gauss.hpp"

#include <array>

#include "core/error.hpp"

namespace thalweg {
namespace {

constexpr int most_gauss_points = 6;

/// Newton's method on the Legendre polynomial P_n, with the roots already found divided out. From the left
/// of all that remain, it goes to the least of them.
constexpr std::array<GaussPoint, most_gauss_points> legendre_rule(int n) {
  std::array<GaussPoint, most_gauss_points> rule{};
  for (int i = 0; i < n; ++i) {
    double z = -0.999;
    double slope = 0;
    for (int iteration = 0; iteration < 40; ++iteration) {
      double p = 1;
      double before = 0;
      for (int k = 1; k <= n; ++k) {
        const double next = ((2 * k - 1) * z * p - (k - 1) * before) / k;
        before = p;
        p = next;
      }
      slope = n * (z * p - before) / (z * z - 1);
      double poles = 0;
      for (int k = 0; k < i; ++k) poles += 1 / (z - (2 * rule[k].x - 1));
      z -= p / (slope - p * poles);
    }
    rule[i] = {(1 + z) / 2, 1 / ((1 - z * z) * slope * slope)};
  }
  return rule;
}

constexpr std::array legendre_rules{legendre_rule(1), legendre_rule(2), legendre_rule(3),
                                    legendre_rule(4), legendre_rule(5), legendre_rule(6)};

}  // namespace

std::span<const GaussPoint> gauss_rule(int count) {
  if (count < 1 || count > most_gauss_points) fail(Status::internal, "no Gauss rule has {} points", count);
  return std::span(legendre_rules[count - 1]).first(count);
}

}  // namespace thalweg
