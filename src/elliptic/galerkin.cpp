// A sampled coefficient is a sum of products of hat functions, so each integral over the rectangle is
//   X samples Y^T,
// where X and Y hold integrals along one axis against each hat.

#include "elliptic/galerkin.hpp"

#include "numerics/splines/gauss.hpp"

namespace thalweg::elliptic {
namespace {

using Triplets = std::vector<Eigen::Triplet<double>>;

/// B_i, B_i B_j, or B_i' B_j'.
enum class Integrand { spline, values, slopes };

/// Adds the integrals over [left, right], within which the splines are polynomials. `share(x)` is the hat of
/// `sample`.
template <typename Share>
void add_piece(const Axis& axis, Integrand integrand, double left, double right, int sample, Share share,
               Triplets& triplets) {
  const int m = axis.order();
  Eigen::Matrix4d sums = Eigen::Matrix4d::Zero();
  for (const auto [fraction, weight] : gauss_rule(m)) {
    const double x = left + fraction * (right - left);
    const SplineBasis basis = axis.at(x);
    const Eigen::Vector4d b((integrand == Integrand::slopes ? basis.slope : basis.value).data());
    const Eigen::Vector4d other = integrand == Integrand::spline ? Eigen::Vector4d::Ones().eval() : b;
    sums += weight * (right - left) * share(x) * b * other.transpose();
  }
  const int first = static_cast<int>(axis.at((left + right) / 2).first);
  for (int i = 0; i < m; ++i) {
    if (integrand == Integrand::spline) {
      triplets.emplace_back(first + i, sample, sums(i, 0));
      continue;
    }
    for (int j = 0; j < m; ++j) {
      triplets.emplace_back(Stiffness::pair(axis, first + i, first + j), sample, sums(i, j));
    }
  }
}

/// A column for each of `samples` hats that span [from, to].
Sparse hat_integrals(const Axis& axis, Integrand integrand, std::size_t samples, double from, double to) {
  const int spans = std::max(static_cast<int>(samples) - 1, 1);
  const double spacing = (to - from) / spans;
  const double cell_length = axis.length / axis.cells();
  Triplets triplets;
  for (int span = 0; span < spans; ++span) {
    const double start = from + span * spacing;
    const double end = from + (span + 1) * spacing;
    const auto rising = [&](double x) { return (x - start) / spacing; };
    const auto falling = [&](double x) { return 1 - rising(x); };
    for (int cell = static_cast<int>(start / cell_length); cell * cell_length < end; ++cell) {
      const double left = std::max(start, cell * cell_length);
      const double right = std::min(end, (cell + 1) * cell_length);
      if (right <= left) continue;
      add_piece(axis, integrand, left, right, span, falling, triplets);
      add_piece(axis, integrand, left, right, samples == 1 ? span : span + 1, rising, triplets);
    }
  }
  const int rows = axis.size() * (integrand == Integrand::spline ? 1 : axis.band());
  Sparse integrals(rows, static_cast<Eigen::Index>(samples));
  integrals.setFromTriplets(triplets.begin(), triplets.end());
  return integrals;
}

Eigen::MatrixXd sandwich(const Sparse& x, const Eigen::Ref<const Eigen::MatrixXd>& middle, const Sparse& y) {
  const Eigen::MatrixXd along_x = x * middle;
  return along_x * y.transpose();
}

Eigen::MatrixXd area_integrals(const Axes& axes, const Samples& samples, Integrand in_x, Integrand in_y) {
  const Sparse x = hat_integrals(axes[0], in_x, samples.columns, 0, axes[0].length);
  const Sparse y = hat_integrals(axes[1], in_y, samples.rows, 0, axes[1].length);
  return sandwich(x, Eigen::MatrixXd::Map(samples.values.data(), x.cols(), y.cols()), y);
}

}  // namespace

Eigen::VectorXd line_load(const Axis& axis, double from, double to, std::span<const double> values) {
  if (!axis.splines) return Eigen::VectorXd::Constant(1, values[0]);
  return hat_integrals(axis, Integrand::spline, values.size(), from, to) *
         Eigen::VectorXd::Map(values.data(), std::ssize(values));
}

Grid area_load(const Axes& axes, const Samples& f) {
  return area_integrals(axes, f, Integrand::spline, Integrand::spline);
}

Stiffness::Stiffness(const Axes& axes, const Problem& problem)
    : axes_(axes), entries_(area_integrals(axes, problem.a(), Integrand::slopes, Integrand::values)) {
  entries_ += area_integrals(axes, problem.a(), Integrand::values, Integrand::slopes);
  entries_ += area_integrals(axes, problem.c(), Integrand::values, Integrand::values);
}

/// Calls visit(row, column, entry), counting over the flattened grid.
template <typename Visit>
void Stiffness::for_each_entry(Visit visit) const {
  const auto [x, y] = axes_;
  const int size = x.size();
  const int m = x.order();
  for (int k = 0; k < y.size(); ++k) {
    for (int l = std::max(0, k - y.order() + 1); l < std::min(y.size(), k + y.order()); ++l) {
      const double* entries = &entries_(0, pair(y, k, l));
      for (int i = 0; i < size; ++i) {
        for (int j = std::max(0, i - m + 1); j < std::min(size, i + m); ++j) {
          visit(i + k * size, j + l * size, entries[pair(x, i, j)]);
        }
      }
    }
  }
}

Grid Stiffness::operator*(const Grid& u) const {
  Grid product = Grid::Zero(u.rows(), u.cols());
  for_each_entry([&](int row, int column, double entry) { product(row) += entry * u(column); });
  return product;
}

Grid Stiffness::diagonal() const {
  const auto same = [](const Axis& axis) { return Eigen::seqN(pair(axis, 0, 0), axis.size(), axis.band()); };
  return entries_(same(axes_[0]), same(axes_[1]));
}

Grid Stiffness::energies(const Sparse& x_squares, const Sparse& y_squares) const {
  return sandwich(x_squares, entries_, y_squares);
}

Sparse Stiffness::matrix(const Grid& free) const {
  Triplets triplets;
  for_each_entry([&](int row, int column, double entry) {
    if (free(row) != 0 && free(column) != 0) {
      triplets.emplace_back(row, column, entry);
    } else if (row == column) {
      triplets.emplace_back(row, column, 1);
    }
  });
  Sparse matrix(free.size(), free.size());
  matrix.setFromTriplets(triplets.begin(), triplets.end());
  return matrix;
}

}  // namespace thalweg::elliptic
