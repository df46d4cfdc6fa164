#pragma once

#include <cstddef>
#include <span>
#include <vector>

// Dense algebra on the calling thread alone. lapack.cpp implements it; the MEX file links a twin in Eigen.

namespace thalweg {

/// Stored column after column.
class DenseMatrix {
 public:
  DenseMatrix() = default;
  DenseMatrix(std::size_t rows, std::size_t columns)
      : rows_(rows), columns_(columns), entries_(rows * columns) {}

  std::size_t rows() const { return rows_; }
  std::size_t columns() const { return columns_; }
  double& operator()(std::size_t row, std::size_t column) { return entries_[column * rows_ + row]; }
  const double& operator()(std::size_t row, std::size_t column) const {
    return entries_[column * rows_ + row];
  }
  double* data() { return entries_.data(); }
  const double* data() const { return entries_.data(); }

 private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::vector<double> entries_;
};

/// The LU factors of a square matrix that is not empty, with row exchanges.
class DenseLu {
 public:
  explicit DenseLu(DenseMatrix matrix);

  /// An estimate in the 1-norm; infinite for a singular matrix.
  double condition() const { return condition_; }
  /// Each column becomes its solution.
  void solve(DenseMatrix& sides) const;

 private:
  DenseMatrix factors_;
  std::vector<int> pivots_;
  double condition_ = 0;
};

/// product = matrix columns, where both spans hold whole columns one after another. Allocates nothing.
void multiply(const DenseMatrix& matrix, std::span<const double> columns, std::span<double> product);

}  // namespace thalweg
