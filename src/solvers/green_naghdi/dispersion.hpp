#pragma once

#include <optional>

#include "numerics/two_by_two.hpp"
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
/// The local discontinuous Galerkin derivative of w takes the mean of both sides at a face: with one-sided
/// fluxes, short waves grow. That mean, and a multiplier that ties it to the two sides, are the unknowns of
/// a face. Eliminating each cell's own line leaves one symmetric system of 2 by 2 blocks on three diagonals.
class Dispersion {
 public:
  struct Flow {
    std::span<const Cell> cells;
    std::span<const Water> water;
    std::span<const GaussWater> points;
    std::span<const Face> faces;
    std::span<const Regime> regimes;
    /// At a wall w is zero. Any other end is hydrostatic, as is the edge of a hydrostatic cell.
    std::array<bool, 2> walls;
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
  /// A cell's line of w, from the unknowns at its faces; and its  g h zeta_x / alpha.
  struct Interior {
    Vector2 constant;
    Matrix2 by_left, by_right;
    Pair hydrostatic;
  };
  /// A face's unknowns are  value - next * (those of the following face).
  struct Row {
    Matrix2 next;
    Vector2 value;
  };
  /// What a cell adds to the equations of its two faces.
  struct Element {
    Matrix2 left, across, right;
    Vector2 left_load, right_load;
  };

  static Element condense(const Cell& cell, const Form& form, Interior& inner);
  Form classical_form(const Flow& flow, std::size_t i);
  template <typename FormOf>
  void solve(const Flow& flow, const FormOf& form_of);
  void solve_constant_diagonal(const Flow& flow);
  Line solution(std::size_t i) const;

  double alpha_;
  double gravity_over_alpha_;
  std::vector<Interior> interiors_;
  std::vector<Row> rows_;
  std::vector<Line> first_guess_;
};

}  // namespace thalweg::green_naghdi
