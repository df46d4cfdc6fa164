// Condition numbers of the Laplacian with zero boundary values, after scaling by its diagonal.

#include <gmock/gmock.h>

#include <random>

#include "elliptic/hierarchy.hpp"

namespace thalweg::elliptic {
namespace {

/// How many eigenvalues of a symmetric tridiagonal matrix lie below x, by Sturm's sequence.
int eigenvalues_below(const std::vector<double>& diagonal, const std::vector<double>& beside, double x) {
  int count = 0;
  double pivot = 1;
  for (std::size_t i = 0; i < diagonal.size(); ++i) {
    pivot = diagonal[i] - x - beside[i] * beside[i] / pivot;
    count += pivot < 0 ? 1 : 0;
  }
  return count;
}

/// By Lanczos's method, which finds the extreme eigenvalues first.
double condition_number(const std::function<Grid(Grid)>& matrix, const Grid& unknown) {
  std::mt19937 random(1);
  Grid scale = 0 * unknown;
  Grid v = scale;
  for (Eigen::Index i = 0; i < v.size(); ++i) {
    if (unknown(i) == 0) continue;
    Grid unit = Grid::Zero(v.rows(), v.cols());
    unit(i) = 1;
    scale(i) = 1 / std::sqrt(matrix(unit)(i));
    v(i) = std::normal_distribution()(random);
  }
  v.normalize();
  Grid before = 0 * v;
  std::vector<double> diagonal;
  std::vector<double> beside{0};
  for (int step = 0; step < 400 && step < unknown.sum(); ++step) {
    Grid next = matrix(v.cwiseProduct(scale)).cwiseProduct(scale) - beside.back() * before;
    diagonal.push_back(next.cwiseProduct(v).sum());
    next -= diagonal.back() * v;
    beside.push_back(next.norm());
    before = std::exchange(v, next.normalized());
  }
  const auto eigenvalue = [&](std::ptrdiff_t rank) {
    double x = 0;
    for (int bit = 6; bit > -40; --bit) {
      if (eigenvalues_below(diagonal, beside, x + std::ldexp(1.01, bit)) < rank) x += std::ldexp(1.01, bit);
    }
    return x;
  };
  return eigenvalue(std::ssize(diagonal)) / eigenvalue(1);
}

TEST(Elliptic, HasTheKnownConditionNumbers) {
  struct Known {
    int dimensions, order;
    double splines, wavelets;
  };
  for (const Known known : {Known{1, 2, 26560, 14},
                            {1, 3, 9960, 14},
                            {1, 4, 7166, 35},
                            {2, 2, 207, 20},
                            {2, 3, 80, 55},
                            {2, 4, 64, 225}}) {
    const bool planar = known.dimensions == 2;
    Problem problem(1, planar ? 1 : 0);
    const std::array sides{"west", "east", "south", "north"};
    for (int i = 0; i < 2 * known.dimensions; ++i)
      problem.set_boundary(sides[i], "value", 0, problem.size(1), {{0.0}});
    const Axis axis{SplineSpace(known.order, planar ? 5 : 8)};
    const Axes axes{axis, planar ? axis : Axis{}};
    const Boundary boundary(axes, problem);
    const Stiffness stiffness(axes, problem);
    const Hierarchy hierarchy(axes, boundary);
    Grid wavelets = 0 * boundary.free();
    for (const Hierarchy::Level& level : hierarchy.levels) {
      for (const Eigen::Index entry : level.basis) wavelets(entry) = 1;
    }
    const auto in_wavelets = [&](Grid u) {
      hierarchy.trial.reconstruct(flat(u));
      u = stiffness * u;
      hierarchy.trial.gather(flat(u));
      return u;
    };
    const auto in_splines = [&](const Grid& u) { return stiffness * u; };
    EXPECT_NEAR(condition_number(in_splines, boundary.free()), known.splines, 0.5 + known.splines / 200);
    EXPECT_NEAR(condition_number(in_wavelets, wavelets), known.wavelets, 0.5 + known.wavelets / 200);
  }
}

}  // namespace
}  // namespace thalweg::elliptic
