#include "numerics/block_tridiagonal.hpp"

#include <cstring>

#include "numerics/twin.hpp"
#include "numerics/two_by_two.hpp"

namespace thalweg {
namespace {

/// The last row eliminated, which reads  x + coupling x_next = side.
template <typename Number, std::size_t Sides>
struct Front {
  Matrix2Of<Number> coupling;
  std::array<Vector2Of<Number>, Sides> sides{};

  template <typename SideOf>
  [[gnu::always_inline]] void pass(const Matrix2Of<Number>& behind, const Matrix2Of<Number>& own,
                                   const Matrix2Of<Number>& ahead, const SideOf& side_of) {
    const Matrix2Of<Number> pivot = own - behind * coupling;
    // Multiplying by the adjugate first keeps those products off the path through the division.
    const Matrix2Of<Number> adjugate = pivot.adjugate();
    const Number scale = 1 / pivot.determinant();
    coupling = (adjugate * ahead) * scale;
    for (std::size_t k = 0; k < Sides; ++k) sides[k] = (adjugate * (side_of(k) - behind * sides[k])) * scale;
  }
};

/// Two rows as far from either end, in the lanes of a Twin.
struct Mirrored {
  std::size_t top;
  std::size_t bottom;

  Matrix2Of<Twin> at(const BlockDiagonal& of_top, const BlockDiagonal& of_bottom) const {
    const auto entry = [&](std::size_t k) { return Twin{of_top[k][top], of_bottom[k][bottom]}; };
    return {entry(0), entry(1), entry(2), entry(3)};
  }
  Vector2Of<Twin> at(const BlockSide& side) const {
    return {Twin{side[0][top], side[0][bottom]}, Twin{side[1][top], side[1][bottom]}};
  }
  void store(const Vector2Of<Twin>& values, const BlockSide& side) const {
    Vector2{values.first[0], values.second[0]}.store(side, top);
    Vector2{values.first[1], values.second[1]}.store(side, bottom);
  }
};

template <std::size_t Sides>
Front<double, Sides> lane_of(const Front<Twin, Sides>& both, std::size_t lane) {
  const auto& [a, b, c, d] = both.coupling;
  Front<double, Sides> one{{a[lane], b[lane], c[lane], d[lane]}};
  for (std::size_t k = 0; k < Sides; ++k)
    one.sides[k] = {both.sides[k].first[lane], both.sides[k].second[lane]};
  return one;
}

// A sweep waits for its division at each row, so two run at once, from both ends to the middle and back.
template <std::size_t Sides>
void eliminate(const BlockRows& rows, RowRange range, const BlockSide* sides, double* work) {
  const std::size_t pairs = (range.size() - 1) / 2;
  const auto rows_at = [&](std::size_t depth) {
    return Mirrored{range.begin + depth, range.end - 1 - depth};
  };
  Front<Twin, Sides> both;
  for (std::size_t depth = 0; depth < pairs; ++depth) {
    const Mirrored now = rows_at(depth);
    both.pass(now.at(rows.lower, rows.upper), now.at(rows.diagonal, rows.diagonal),
              now.at(rows.upper, rows.lower), [&](std::size_t k) { return now.at(sides[k]); });
    std::memcpy(work + 8 * depth, &both.coupling, sizeof both.coupling);
    for (std::size_t k = 0; k < Sides; ++k) now.store(both.sides[k], sides[k]);
  }

  // One row is left, or two. The lower takes in the sweep from below, and ends the one from above.
  const Mirrored middle = rows_at(pairs);
  Front<double, Sides> above = lane_of(both, 0);
  const Front<double, Sides> below = lane_of(both, 1);
  if (const std::size_t i = middle.top; i != middle.bottom) {
    above.pass(Matrix2::at(rows.lower, i), Matrix2::at(rows.diagonal, i), Matrix2::at(rows.upper, i),
               [&](std::size_t k) { return Vector2::at(sides[k], i); });
  }
  Front<double, Sides> last = above;
  const Matrix2 upper = Matrix2::at(rows.upper, middle.bottom);
  last.pass(Matrix2::at(rows.lower, middle.bottom),
            Matrix2::at(rows.diagonal, middle.bottom) - upper * below.coupling, {},
            [&](std::size_t k) { return Vector2::at(sides[k], middle.bottom) - upper * below.sides[k]; });
  std::array<Vector2Of<Twin>, Sides> inner;
  for (std::size_t k = 0; k < Sides; ++k) {
    const Vector2 low = last.sides[k];
    const Vector2 high = middle.top == middle.bottom ? low : above.sides[k] - above.coupling * low;
    middle.store(inner[k] = {Twin{high.first, low.first}, Twin{high.second, low.second}}, sides[k]);
  }

  for (std::size_t depth = pairs; depth-- > 0;) {
    const Mirrored now = rows_at(depth);
    std::memcpy(static_cast<void*>(&both.coupling), work + 8 * depth, sizeof both.coupling);
    for (std::size_t k = 0; k < Sides; ++k)
      now.store(inner[k] = now.at(sides[k]) - both.coupling * inner[k], sides[k]);
  }
}

}  // namespace

void solve_directly(const BlockRows& rows, RowRange range, std::span<const BlockSide> sides, double* work) {
  constexpr std::array by_sides{eliminate<1>, eliminate<2>, eliminate<3>};
  by_sides.at(sides.size() - 1)(rows, range, sides.data(), work);
}

}  // namespace thalweg
