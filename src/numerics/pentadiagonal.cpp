#include "numerics/pentadiagonal.hpp"

namespace thalweg {
namespace {

/// A row of the unit upper factor:  x[i] + next x[i + 1] + beyond x[i + 2] = sides.
struct Reduced {
  double next = 0;
  double beyond = 0;
  std::array<double, 3> sides{};
};

}  // namespace

void solve(const Pentadiagonal& system, std::size_t begin, std::size_t end) {
  const auto [far_lower, lower, diagonal, upper, far_upper] = system.diagonals;
  const std::array<double*, 3> sides = system.sides;

  // The two rows above stay in registers: the sweep is bound by the latency of its one division a row.
  Reduced above;
  Reduced far_above;
  for (std::size_t i = begin; i < end; ++i) {
    const double far = far_lower[i];
    const double near = lower[i] - far * far_above.next;
    const double inverse = 1 / (diagonal[i] - far * far_above.beyond - near * above.next);
    Reduced row{(upper[i] - near * above.beyond) * inverse, far_upper[i] * inverse};
    for (std::size_t k = 0; k < sides.size(); ++k) {
      sides[k][i] = row.sides[k] = (sides[k][i] - far * far_above.sides[k] - near * above.sides[k]) * inverse;
    }
    upper[i] = row.next;
    far_upper[i] = row.beyond;
    far_above = above;
    above = row;
  }

  std::array<double, 3> below{};
  std::array<double, 3> far_below{};
  for (std::size_t i = end; i-- > begin;) {
    const double next = upper[i];
    const double beyond = far_upper[i];
    for (std::size_t k = 0; k < sides.size(); ++k) {
      const double x = sides[k][i] - beyond * far_below[k] - next * below[k];
      far_below[k] = below[k];
      sides[k][i] = below[k] = x;
    }
  }
}

}  // namespace thalweg
