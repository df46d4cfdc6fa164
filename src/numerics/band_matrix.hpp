#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace thalweg {

/// A square matrix with no entry further than `reach` from its diagonal, and its LU factors with row
/// exchanges. Only the constructor allocates.
class BandMatrix {
 public:
  BandMatrix() = default;
  BandMatrix(std::size_t size, std::size_t reach);

  double& operator()(std::size_t row, std::size_t column) { return entries_[index(row, column)]; }
  void set_zero();

  /// Replaces the matrix by its factors. False if it is singular, or not finite.
  [[nodiscard]] bool factorize();
  /// After `factorize`: the right-hand side becomes the solution.
  void solve(std::span<double> side) const;

 private:
  // Exchanges fill a further `reach` diagonals above.
  std::size_t index(std::size_t row, std::size_t column) const { return 3 * reach_ * row + reach_ + column; }

  std::size_t reach_ = 0;
  std::vector<double> entries_;
  std::vector<std::size_t> pivots_;
};

}  // namespace thalweg
