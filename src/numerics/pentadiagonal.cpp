#include "numerics/pentadiagonal.hpp"

#include "numerics/twin.hpp"

namespace thalweg {
namespace {

// Two systems share each vector. A sweep is bound by the latency of its one division a row, so the second
// comes nearly free.

/// A row of the unit upper factor:  x[i] + next x[i + 1] + beyond x[i + 2] = sides.
struct Reduced {
  Twin next{};
  Twin beyond{};
  std::array<Twin, 3> sides{};
};

/// Row k of each system. The shorter has rows of the identity beyond its end.
template <bool Even>
struct Rows {
  RowRange longer;
  RowRange shorter;

  bool in_both(std::size_t k) const { return Even || k < shorter.size(); }
  Twin load(const double* values, std::size_t k, double beyond = 0) const {
    return Twin{values[longer.begin + k], in_both(k) ? values[shorter.begin + k] : beyond};
  }
  void store(Twin pair, double* values, std::size_t k) const {
    values[longer.begin + k] = pair[0];
    if (in_both(k)) values[shorter.begin + k] = pair[1];
  }
};

template <bool Even>
void solve_rows(const Pentadiagonal& system, Rows<Even> rows) {
  const auto [far_lower, lower, diagonal, upper, far_upper] = system.diagonals;
  const std::array<double*, 3> sides = system.sides;

  Reduced above;
  Reduced far_above;
  for (std::size_t k = 0; k < rows.longer.size(); ++k) {
    const Twin far = rows.load(far_lower, k);
    const Twin near = rows.load(lower, k) - far * far_above.next;
    const Twin inverse = 1.0 / (rows.load(diagonal, k, 1) - far * far_above.beyond - near * above.next);
    Reduced row{(rows.load(upper, k) - near * above.beyond) * inverse, rows.load(far_upper, k) * inverse};
    for (std::size_t s = 0; s < sides.size(); ++s) {
      row.sides[s] = (rows.load(sides[s], k) - far * far_above.sides[s] - near * above.sides[s]) * inverse;
      rows.store(row.sides[s], sides[s], k);
    }
    rows.store(row.next, upper, k);
    rows.store(row.beyond, far_upper, k);
    far_above = above;
    above = row;
  }

  std::array<Twin, 3> below{};
  std::array<Twin, 3> far_below{};
  for (std::size_t k = rows.longer.size(); k-- > 0;) {
    const Twin next = rows.load(upper, k);
    const Twin beyond = rows.load(far_upper, k);
    for (std::size_t s = 0; s < sides.size(); ++s) {
      const Twin x = rows.load(sides[s], k) - beyond * far_below[s] - next * below[s];
      far_below[s] = below[s];
      rows.store(below[s] = x, sides[s], k);
    }
  }
}

}  // namespace

void solve(const Pentadiagonal& system, RowRange first, RowRange second) {
  if (first.size() == second.size()) return solve_rows<true>(system, {first, second});
  solve_rows(system, first.size() > second.size() ? Rows<false>{first, second} : Rows<false>{second, first});
}

}  // namespace thalweg
