#pragma once

#include <Eigen/SparseCore>

#include "elliptic/axis.hpp"
#include "elliptic/problem.hpp"

// The integrals of the weak form, against tensor products of B-splines. They are exact.

namespace thalweg::elliptic {

/// A number for each B_i(x) B_k(y), at (i, k).
using Grid = Eigen::MatrixXd;
using Sparse = Eigen::SparseMatrix<double>;

inline std::span<double> flat(Grid& grid) { return {grid.data(), static_cast<std::size_t>(grid.size())}; }

/// The integrals of g B_i over [from, to], where g has evenly spaced `values` there.
Eigen::VectorXd line_load(const Axis& axis, double from, double to, std::span<const double> values);
/// The integrals of f v.
Grid area_load(const Axes& axes, const Samples& f);

///   a(u, v) = integral of  a grad u . grad v + c u v
class Stiffness {
 public:
  Stiffness(const Axes& axes, const Problem& problem);

  Grid operator*(const Grid& u) const;
  Grid diagonal() const;
  /// a(v, v) for every product v of a function of x and one of y. Row r of a `squares` holds w_i w_j at
  /// `pair(i, j)`, where w are the coefficients of function r.
  Grid energies(const Sparse& x_squares, const Sparse& y_squares) const;
  /// As a matrix over the flattened grid, with rows and columns of the identity where `free` is 0.
  Sparse matrix(const Grid& free) const;

  /// Where two overlapping B-splines of an axis are kept.
  static int pair(const Axis& axis, int i, int j) { return i * axis.band() + j - i + axis.order() - 1; }

 private:
  template <typename Visit>
  void for_each_entry(Visit visit) const;

  Axes axes_;
  Eigen::MatrixXd entries_;  ///< a pair along x, by a pair along y
};

}  // namespace thalweg::elliptic
