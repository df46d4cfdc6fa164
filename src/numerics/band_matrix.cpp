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
  for (std::size_t k = 0; k < size; ++k) {
    const std::size_t rows = std::min(size, k + reach_ + 1);
    const std::size_t columns = std::min(size, k + 2 * reach_ + 1);
    std::size_t pivot = k;
    for (std::size_t i = k + 1; i < rows; ++i) {
      if (std::abs(a(i, k)) > std::abs(a(pivot, k))) pivot = i;
    }
    if (!std::isnormal(a(pivot, k))) return false;
    pivots_[k] = pivot;
    for (std::size_t j = k; j < columns; ++j) std::swap(a(k, j), a(pivot, j));
    a(k, k) = 1 / a(k, k);
    for (std::size_t i = k + 1; i < rows; ++i) {
      const double factor = a(i, k) *= a(k, k);
      for (std::size_t j = k + 1; j < columns; ++j) a(i, j) -= factor * a(k, j);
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
