#pragma once

#include "elliptic/galerkin.hpp"
#include "numerics/splines/wavelet_level.hpp"

namespace thalweg::elliptic {

/// The boundary conditions on the grid of B-splines. A stretch of given values holds the coefficients whose
/// Greville points lie in it, so that u takes those values there. A flux adds to the load.
class Boundary {
 public:
  Boundary(const Axes& axes, const Problem& problem);

  /// 0 for a coefficient that is held, and 1 for an unknown.
  Grid free() const { return (holders_.array() == 0).cast<double>(); }
  /// The held coefficients, with 0 elsewhere.
  const Grid& values() const { return values_; }
  const Grid& load() const { return load_; }
  /// The sides on which anything is held, by the axis across them.
  const std::array<FixedEnds, 2>& ends() const { return ends_; }

  /// The flow in through each stretch, given a(u, v) - load(v) for each B-spline v.
  std::vector<double> inflows(const Grid& reactions) const;

 private:
  struct Part {
    std::vector<Eigen::Index> held;
    double given_inflow = 0;
  };

  void add_side(const Axes& axes, const Problem& problem, int normal, bool far);

  Grid holders_;  ///< how many stretches hold each coefficient: two may where they meet
  Grid values_;
  Grid load_;
  std::array<FixedEnds, 2> ends_;
  std::vector<Part> parts_;
};

}  // namespace thalweg::elliptic
