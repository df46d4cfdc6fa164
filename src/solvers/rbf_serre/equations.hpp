#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "numerics/mirror_transform.hpp"

namespace thalweg::rbf_serre {

/// A velocity u at each point, and its slope D u.
struct Motion {
  explicit Motion(std::size_t points) : velocity(points), slope(points) {}

  std::vector<double> velocity;
  std::vector<double> slope;
};

/// The Serre-Green-Naghdi equations as Fabien (2014) collocates them, in units that make the still depth and
/// gravity 1. With h = 1 + eta:
///
///   eta_t + D(h u) = 0
///   q_t + D(q u - u^2/2 + eta - h^2 (D u)^2 / 2) = 0
///   h q = h u - D(h^3 D u) / 3
///
/// The two fluxes are the gradient of  E = sum (h u^2 + h^3 (D u)^2 / 3 + eta^2) / 2  and D is skew, so
/// volume and energy are both conserved. About a wall eta is even, and u and q are odd. A `state` is eta and
/// then q.
class Equations {
 public:
  /// The `wavenumbers` of D are in 1/m.
  explicit Equations(std::vector<double> wavenumbers);

  /// Sets the unit of length, in m.
  void set_depth(double depth);
  /// Of linear waves on still water.
  double highest_frequency() const { return highest_frequency_; }
  double highest_wavenumber() const { return highest_wavenumber_; }

  void find_slope(Motion& motion);
  /// Sets the state's q from its eta.
  void find_q(const Motion& motion, std::span<double> state);
  /// Improves `motion` until it is within `tolerance` of the state's, and returns the iterations that took.
  std::optional<int> find_motion(std::span<const double> state, double tolerance, Motion& motion);
  void find_rate(std::span<const double> state, const Motion& motion, std::span<double> rate);
  /// The strongest of the shortest third of the surface's modes, over the strongest of all.
  double roughness(std::span<const double> state);

 private:
  std::size_t points() const { return given_.size(); }
  /// Leaves the modes of  h (u - q) - D(h^3 D u) / 3  in `odd_`; without `with_q`, q is taken as 0.
  void apply_operator(std::span<const double> state, const Motion& motion, bool with_q);

  MirrorTransform transform_;
  std::vector<double> given_;
  std::vector<double> wavenumbers_;
  std::vector<double> still_inverse_;  ///< of the operator, on still water
  double highest_frequency_ = 0;
  double highest_wavenumber_ = 0;
  std::vector<double> even_;
  std::vector<double> odd_;
  std::vector<double> residual_;
  std::vector<double> direction_;
  Motion change_;
};

}  // namespace thalweg::rbf_serre
