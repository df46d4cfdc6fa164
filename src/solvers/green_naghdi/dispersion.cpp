#include "solvers/green_naghdi/dispersion.hpp"

namespace thalweg::green_naghdi {
namespace {

constexpr std::array<double, 2> gauss_points{-Line::gauss, Line::gauss};

/// The weak derivative in a cell, from its mean and the values chosen at its faces.
Line derivative(const Cell& cell, double left, double mean, double right) {
  return {(right - left) * cell.per_length, 3 * (right + left - 2 * mean) * cell.per_length};
}

double bed_gradient(const Cell& cell) { return 2 * cell.bed.slope * cell.per_length; }

/// From the change in gradient at each face between dispersive cells.
[[gnu::always_inline]] inline double bed_curvature(const Dispersion::Flow& flow, std::size_t i) {
  const auto gradient = [&](std::size_t k) {
    return bed_gradient(flow.cells[k < flow.cells.size() && flow.regimes[k] == Regime::dispersive ? k : i]);
  };
  return 0.5 * (gradient(i + 1) - gradient(i - 1)) * flow.cells[i].per_length;
}

}  // namespace

Dispersion::Dispersion(std::size_t room, double alpha, double gravity)
    : alpha_(alpha),
      gravity_over_alpha_(gravity / alpha),
      interiors_(room),
      rows_(room + 1),
      first_guess_(room) {}

/// h T w = -(h^3 w_x / 3 - h^2 z_x w / 2)_x - h^2 z_x w_x / 2 + h z_x^2 w
/// h Q1 = (2 h^3 u_x^2 / 3 + h^2 u^2 z_xx / 2)_x + (h^2 u_x^2 + h u^2 z_xx) z_x
[[gnu::always_inline]] inline Dispersion::Form Dispersion::classical_form(const Flow& flow, std::size_t i) {
  const Cell& cell = flow.cells[i];
  const GaussWater& at = flow.points[i];
  const Face& left = flow.faces[i];
  const Face& right = flow.faces[i + 1];
  const Line level_x = derivative(cell, left.level, cell.surface(flow.water[i]).mean, right.level);
  const Line u_x = derivative(cell, left.velocity, 0.5 * (at.velocity[0] + at.velocity[1]), right.velocity);
  const double z_x = bed_gradient(cell);
  const double z_xx = bed_curvature(flow, i);
  // Water that comes from a hydrostatic place brings no vertical motion: this is the upwind flux of u_x.
  const auto entering = [&](std::size_t k, double inward) {
    return k < flow.cells.size() && flow.regimes[k] == Regime::dispersive
               ? 0
               : std::max(inward, 0.0) * cell.per_length;
  };
  const double from_left = entering(i - 1, left.velocity) * u_x.left();
  const double from_right = entering(i + 1, -right.velocity) * u_x.right();
  const Line calming{from_right + from_left, 3 * (from_right - from_left)};
  Form form;
  for (std::size_t p = 0; p < 2; ++p) {
    const double h = at.depth[p];
    const double stretch = h * u_x.at(gauss_points[p]);
    const double turning = h * at.velocity[p] * at.velocity[p] * z_xx;
    interiors_[i].hydrostatic[p] = gravity_over_alpha_ * h * level_x.at(gauss_points[p]);
    form.mass[p] = h * (1 + alpha_ * z_x * z_x);
    form.cross[p] = -0.5 * alpha_ * z_x * h * h;
    form.stiffness[p] = alpha_ * (1.0 / 3) * h * h * h;
    form.force[p] = interiors_[i].hydrostatic[p] + (stretch * stretch + turning) * z_x;
    form.stress[p] = -h * ((2.0 / 3) * stretch * stretch + 0.5 * turning) +
                     (1.0 / 3) * h * h * h * calming.at(gauss_points[p]);
  }
  return form;
}

[[gnu::always_inline]] inline Dispersion::Element Dispersion::condense(const Cell& cell, const Form& form,
                                                                       Interior& inner) {
  // l and r are the values at the faces, m and s the cell's mean and slope.
  double ll = 0, lr = 0, rr = 0, lm = 0, ls = 0, rm = 0, rs = 0, mm = 0, ms = 0, ss = 0;
  double load_l = 0, load_r = 0, load_m = 0, load_s = 0;
#pragma GCC unroll 2
  for (std::size_t p = 0; p < 2; ++p) {
    const double xi = gauss_points[p];
    const double dl = 3 * xi - 1, dm = -6 * xi, dr = 3 * xi + 1;  // w_x times the length
    const double mass = form.mass[p] * cell.length;
    const double stiffness = form.stiffness[p] * cell.per_length;
    const double force_m = mass + form.cross[p] * dm;
    const double stress_m = form.cross[p] + stiffness * dm;
    ll += stiffness * (dl * dl);
    lr += stiffness * (dl * dr);
    rr += stiffness * (dr * dr);
    lm += stress_m * dl;
    rm += stress_m * dr;
    ls += form.cross[p] * (xi * dl);
    rs += form.cross[p] * (xi * dr);
    mm += force_m + stress_m * dm;
    ms += force_m * xi;
    ss += mass * (xi * xi);
    load_l += form.stress[p] * dl;
    load_r += form.stress[p] * dr;
    load_m += form.force[p] * cell.length + form.stress[p] * dm;
    load_s += form.force[p] * cell.length * xi;
  }
  // The multipliers act on  m - s - l  and  m + s - r.
  const Matrix2 left{lm, ls, 1, -1};
  const Matrix2 right{rm, rs, 1, 1};
  const Matrix2 inverse = Matrix2{mm, ms, ms, ss}.inverse();
  const Matrix2 by_left = inverse * left.transpose();
  const Matrix2 by_right = inverse * right.transpose();
  const Vector2 constant = inverse * Vector2{load_m, load_s};
  inner.constant = constant;
  inner.by_left = by_left;
  inner.by_right = by_right;
  return {Matrix2{ll, -1, -1, 0} - left * by_left, Matrix2{lr, 0, 0, 0} - left * by_right,
          Matrix2{rr, -1, -1, 0} - right * by_right, Vector2{load_l, 0} - left * constant,
          Vector2{load_r, 0} - right * constant};
}

template <typename FormOf>
void Dispersion::solve(const Flow& flow, const FormOf& form_of) {
  const std::size_t count = flow.cells.size();
  // The equation of the face reached, with all before it eliminated.
  Matrix2 diagonal;
  Vector2 load;
  for (std::size_t i = 0; i <= count; ++i) {
    if (i == count || flow.regimes[i] == Regime::hydrostatic) {
      const bool free = i > 0 && flow.regimes[i - 1] == Regime::dispersive && !(i == count && flow.walls[1]);
      rows_[i] = {{}, free ? diagonal.inverse() * load : Vector2{}};
      diagonal = {};
      load = {};
      continue;
    }
    const Element element = condense(flow.cells[i], form_of(i), interiors_[i]);
    const Matrix2 pivot = i == 0 && flow.walls[0] ? Matrix2{} : (diagonal + element.left).inverse();
    const Row row{pivot * element.across, pivot * (load + element.left_load)};
    rows_[i] = row;
    diagonal = element.right - element.across.transpose() * row.next;
    load = element.right_load - element.across.transpose() * row.value;
  }
  Vector2 after = rows_[count].value;
  for (std::size_t f = count; f-- > 0;) rows_[f].value = after = rows_[f].value - rows_[f].next * after;
}

Line Dispersion::solution(std::size_t i) const {
  const Interior& inner = interiors_[i];
  const Vector2 line = inner.constant - inner.by_left * rows_[i].value - inner.by_right * rows_[i + 1].value;
  return {line.first, line.second};
}

/// With the still depth d in the operator, a first solve gives K = (1 + alpha T[d])^-1 (g h zeta_x / alpha),
/// and the second has  alpha (T[d] - T[h]) K  added to its load.
void Dispersion::solve_constant_diagonal(const Flow& flow) {
  const auto still_depth = [&, level = flow.still_level.value_or(0)](std::size_t i, double xi) {
    return level - flow.cells[i].bed.at(xi);
  };
  const auto on_still_depth = [&](std::size_t i, Pair force, Pair stress) {
    const Pair d{still_depth(i, gauss_points[0]), still_depth(i, gauss_points[1])};
    return Form{d, {}, {alpha_ / 3 * d[0] * d[0] * d[0], alpha_ / 3 * d[1] * d[1] * d[1]}, force, stress};
  };
  solve(flow, [&](std::size_t i) {
    classical_form(flow, i);
    return on_still_depth(i, interiors_[i].hydrostatic, {});
  });
  for (std::size_t i = 0; i < flow.cells.size(); ++i) {  // K / h
    if (flow.regimes[i] == Regime::hydrostatic) continue;
    const auto at = [&](std::size_t p) {
      return solution(i).at(gauss_points[p]) * still_depth(i, gauss_points[p]) / flow.points[i].depth[p];
    };
    first_guess_[i] = Line::through_gauss_points(at(0), at(1));
  }
  solve(flow, [&](std::size_t i) {
    Form form = classical_form(flow, i);
    const Line guess = first_guess_[i];
    const auto at_face = [&](std::size_t side, std::size_t k, double xi) {
      if (k >= flow.cells.size()) return flow.walls[side] ? 0 : guess.at(xi);
      return flow.regimes[k] == Regime::dispersive ? 0.5 * (guess.at(xi) + first_guess_[k].at(-xi))
                                                   : guess.at(xi);
    };
    const Line guess_x = derivative(flow.cells[i], at_face(0, i - 1, -1), guess.mean, at_face(1, i + 1, 1));
    for (std::size_t p = 0; p < 2; ++p) {
      const double w = guess.at(gauss_points[p]);
      const double w_x = guess_x.at(gauss_points[p]);
      form.force[p] += interiors_[i].hydrostatic[p] - form.mass[p] * w - form.cross[p] * w_x;
      form.stress[p] -= form.cross[p] * w + form.stiffness[p] * w_x;
    }
    return on_still_depth(i, form.force, form.stress);
  });
}

void Dispersion::accelerate(const Flow& flow, double dt, std::span<Water> next) {
  if (flow.still_level) {
    solve_constant_diagonal(flow);
  } else {
    solve(flow, [&](std::size_t i) { return classical_form(flow, i); });
  }
  for (std::size_t i = 0; i < flow.cells.size(); ++i) {
    if (flow.regimes[i] == Regime::hydrostatic) continue;
    const Line w = solution(i);
    const auto at = [&](std::size_t p) {
      const double xi = gauss_points[p];
      const double depth =
          flow.still_level ? *flow.still_level - flow.cells[i].bed.at(xi) : flow.points[i].depth[p];
      return interiors_[i].hydrostatic[p] - depth * w.at(xi);
    };
    const Line force = Line::through_gauss_points(at(0), at(1));
    next[i].flow.mean += dt * force.mean;
    next[i].flow.slope += dt * force.slope;
  }
}

}  // namespace thalweg::green_naghdi
