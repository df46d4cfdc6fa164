#pragma once

#include <optional>

#include "solvers/green_naghdi/fronts.hpp"

namespace thalweg::green_naghdi {

/// What crosses a face, and the values that derivatives take there.
struct Face {
  double mass = 0;
  double push_left = 0;  ///< the flux of momentum, less the pressure of the cell to the left
  double push_right = 0;
  double level = 0;
  double velocity = 0;
};

/// The water at a cell's two Gauss points.
struct GaussWater {
  std::array<double, 2> depth;
  std::array<double, 2> velocity;
};

/// The dispersive force  g h zeta_x / alpha - h w,  where  (h + alpha h T) w = g h zeta_x / alpha + h Q1(u).
///
/// The local discontinuous Galerkin derivative of w takes its flux from the left. A cell therefore sees only
/// its own mean and right value, and the right value of the cell before. Eliminating the means leaves one
/// symmetric, positive definite, tridiagonal system.
class Dispersion {
 public:
  struct Flow {
    std::span<const Cell> cells;
    std::span<const Water> water;
    std::span<const GaussWater> points;
    std::span<const Face> faces;
    std::span<const Regime> regimes;
    /// w at each end. Without one the end is hydrostatic, as is the edge of a hydrostatic cell.
    std::array<std::optional<double>, 2> ends;
    /// With one, the operator is the constant-diagonal one, built on the depth under this level.
    std::optional<double> still_level;
  };

  Dispersion(std::size_t room, double alpha, double gravity);

  /// Adds dt times the force to the discharges of `next`.
  void accelerate(const Flow& flow, double dt, std::span<Water> next);

 private:
  using Pair = std::array<double, 2>;
  /// At the Gauss points:  (mass w + cross w_x - force) v + (cross w + stiffness w_x - stress) v_x.
  struct Form {
    Pair mass, cross, stiffness, force, stress;
  };
  /// A cell's mean of w, from the values at its faces; and its  g h zeta_x / alpha.
  struct Interior {
    double constant, by_left, by_right;
    Pair hydrostatic;
  };
  /// Once eliminated:  w = value - next * (w at the following face).
  struct Row {
    double diagonal, next, value;
  };

  Form classical_form(const Flow& flow, std::size_t i);
  template <typename FormOf>
  void solve(const Flow& flow, double end_scale, const FormOf& form_of);
  void solve_constant_diagonal(const Flow& flow);
  Line solution(std::size_t i) const;

  double alpha_;
  double gravity_over_alpha_;
  std::vector<Interior> interiors_;
  std::vector<Row> rows_;
  std::vector<Line> first_guess_;
};

}  // namespace thalweg::green_naghdi
