#include "numerics/block_tridiagonal.hpp"

#include "numerics/two_by_two.hpp"

namespace thalweg {
namespace {

template <std::size_t Sides>
void eliminate(const BlockRows& rows, RowRange range, const BlockSide* sides, double* work) {
  // Each row becomes  x[i] + coupling x[i + 1] = side[i].
  Matrix2 coupling;
  std::array<Vector2, Sides> last{};
  for (std::size_t i = range.begin; i < range.end; ++i, work += 4) {
    const Matrix2 lower = Matrix2::at(rows.lower, i);
    const Matrix2 pivot = Matrix2::at(rows.diagonal, i) - lower * coupling;
    // Multiplying by the adjugate first keeps those products off the path through the division.
    const Matrix2 adjugate = pivot.adjugate();
    const double scale = 1 / pivot.determinant();
    coupling = (adjugate * Matrix2::at(rows.upper, i)) * scale;
    coupling.store(work);
    for (std::size_t k = 0; k < Sides; ++k) {
      last[k] = (adjugate * (Vector2::at(sides[k], i) - lower * last[k])) * scale;
      last[k].store(sides[k], i);
    }
  }
  work -= 4;
  for (std::size_t i = range.end - 1; i-- > range.begin;) {
    work -= 4;
    for (std::size_t k = 0; k < Sides; ++k) {
      last[k] = Vector2::at(sides[k], i) - Matrix2::load(work) * last[k];
      last[k].store(sides[k], i);
    }
  }
}

}  // namespace

void solve_directly(const BlockRows& rows, RowRange range, std::span<const BlockSide> sides, double* work) {
  constexpr std::array by_sides{eliminate<1>, eliminate<2>, eliminate<3>};
  by_sides.at(sides.size() - 1)(rows, range, sides.data(), work);
}

}  // namespace thalweg
