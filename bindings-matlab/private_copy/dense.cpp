// Dense algebra by Eigen's own kernels: MATLAB's BLAS has 64-bit integers, and would capture calls to any
// other.

#include "numerics/dense/dense.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <limits>
#include <utility>

namespace thalweg {
namespace {

Eigen::Index index(std::size_t size) { return static_cast<Eigen::Index>(size); }
Eigen::Map<Eigen::MatrixXd> view(DenseMatrix& a) { return {a.data(), index(a.rows()), index(a.columns())}; }
Eigen::Map<const Eigen::MatrixXd> view(const DenseMatrix& a) {
  return {a.data(), index(a.rows()), index(a.columns())};
}

}  // namespace

DenseLu::DenseLu(DenseMatrix matrix)
    : factors_(std::move(matrix)), condition_(std::numeric_limits<double>::infinity()) {
  const Eigen::PartialPivLU<Eigen::MatrixXd> lu(view(factors_));
  view(factors_) = lu.matrixLU();
  pivots_.assign(lu.permutationP().indices().begin(), lu.permutationP().indices().end());
  if ((lu.matrixLU().diagonal().array() == 0).any()) return;
  if (const double reciprocal = lu.rcond(); reciprocal > 0) condition_ = 1 / reciprocal;
}

void DenseLu::solve(DenseMatrix& sides) const {
  Eigen::MatrixXd solution(sides.rows(), sides.columns());
  for (std::size_t i = 0; i < pivots_.size(); ++i) solution.row(pivots_[i]) = view(sides).row(index(i));
  view(factors_).triangularView<Eigen::UnitLower>().solveInPlace(solution);
  view(factors_).triangularView<Eigen::Upper>().solveInPlace(solution);
  view(sides) = solution;
}

// Eigen's product of two matrices allocates; that of a matrix and a vector does not.
void multiply(const DenseMatrix& matrix, std::span<const double> columns, std::span<double> product) {
  std::ranges::fill(product, 0.0);
  for (std::size_t j = 0; j * matrix.columns() < columns.size(); ++j) {
    Eigen::Map<Eigen::VectorXd>(product.data() + j * matrix.rows(), index(matrix.rows())).noalias() +=
        view(matrix) *
        Eigen::Map<const Eigen::VectorXd>(columns.data() + j * matrix.columns(), index(matrix.columns()));
  }
}

}  // namespace thalweg
