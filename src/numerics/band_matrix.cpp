#include "numerics/band_matrix.hpp"

#include <algorithm>
#include <cmath>

namespace thalweg {

BandMatrix::BandMatrix(std::size_t size, std::size_t reach)
    : reach_(reach), entries_(size * (3 * reach + 1)), pivots_(size) {}

void BandMatrix::set_zero() { std::ranges::fill(entries_, 0.0); }

bool BandMatrix::factorize() {
  BandMatrix& a = *this;
  const std::size_t size = pivots_.size();
  std::size_t columns = 0;  // beyond them, the rows in reach are still zero
  for (std::size_t k = 0; k < size; ++k) {
    const std::size_t rows = std::min(size, k + reach_ + 1);
    std::size_t pivot = k;
    double largest = std::abs(a(k, k));
    for (std::size_t i = k + 1; i < rows; ++i) {
      if (std::abs(a(i, k)) > largest) largest = std::abs(a(pivot = i, k));
    }
    if (!std::isnormal(largest)) return false;
    pivots_[k] = pivot;
    columns = std::clamp(pivot + reach_ + 1, columns, size);
    double* const top = &a(k, k);
    const std::size_t width = columns - k;
    if (pivot != k) std::swap_ranges(top, top + width, &a(pivot, k));
    const double inverse = top[0] = 1 / top[0];
    for (std::size_t i = k + 1; i < rows; ++i) {
      double* const row = &a(i, k);
      if (row[0] == 0) continue;
      const double factor = row[0] *= inverse;
      for (std::size_t j = 1; j < width; ++j) row[j] -= factor * top[j];
    }
  }
  return true;
}

void BandMatrix::solve(std::span<double> side) const {
  const std::size_t size = pivots_.size();
  for (std::size_t k = 0; k < size; ++k) {
    std::swap(side[k], side[pivots_[k]]);
    const std::size_t rows = std::min(size, k + reach_ + 1);
    for (std::size_t i = k + 1; i < rows; ++i) side[i] -= entries_[index(i, k)] * side[k];
  }
  for (std::size_t k = size; k-- > 0;) {
    const std::size_t columns = std::min(size, k + 2 * reach_ + 1);
    double sum = side[k];
    for (std::size_t j = k + 1; j < columns; ++j) sum -= entries_[index(k, j)] * side[j];
    side[k] = sum * entries_[index(k, k)];
  }
}

}  // namespace thalweg
