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
double bed_curvature(const Dispersion::Flow& flow, std::size_t i) {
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
    form.stress[p] = -h * ((2.0 / 3) * stretch * stretch + 0.5 * turning);
  }
  return form;
}

template <typename FormOf>
void Dispersion::solve(const Flow& flow, double end_scale, const FormOf& form_of) {
  const std::size_t count = flow.cells.size();
  rows_[0] = {};
  for (std::size_t i = 0; i < count; ++i) {
    if (flow.regimes[i] == Regime::hydrostatic) {
      if (rows_[i].diagonal == 0) rows_[i].diagonal = 1;
      rows_[i + 1] = {};
      continue;
    }
    const Form form = form_of(i);
    const Cell& cell = flow.cells[i];
    // The matrix and load for the left value, the mean and the right value.
    double ll = 0, lm = 0, lr = 0, mm = 0, mr = 0, rr = 0, load_l = 0, load_m = 0, load_r = 0;
    for (std::size_t p = 0; p < 2; ++p) {
      const double xi = gauss_points[p];
      const double wm = 1 - xi, wr = xi;                            // w
      const double dl = 3 * xi - 1, dm = -6 * xi, dr = 3 * xi + 1;  // w_x times the length
      const double mass = form.mass[p] * cell.length;
      const double stiffness = form.stiffness[p] * cell.per_length;
      const double force = form.force[p] * cell.length;
      const double force_m = mass * wm + form.cross[p] * dm, stress_m = form.cross[p] * wm + stiffness * dm;
      const double force_r = mass * wr + form.cross[p] * dr, stress_r = form.cross[p] * wr + stiffness * dr;
      ll += stiffness * (dl * dl);
      lm += stress_m * dl;
      lr += stress_r * dl;
      mm += force_m * wm + stress_m * dm;
      mr += force_r * wm + stress_r * dm;
      rr += force_r * wr + stress_r * dr;
      load_l += form.stress[p] * dl;
      load_m += force * wm + form.stress[p] * dm;
      load_r += force * wr + form.stress[p] * dr;
    }
    Interior& inner = interiors_[i];
    const double pivot = 1 / mm;
    inner.constant = load_m * pivot;
    inner.by_left = lm * pivot;
    inner.by_right = mr * pivot;
    rows_[i] = {rows_[i].diagonal + ll - lm * inner.by_left, lr - lm * inner.by_right,
                rows_[i].value + load_l - lm * inner.constant};
    rows_[i + 1] = {rr - mr * inner.by_right, 0, load_r - mr * inner.constant};
  }
  if (rows_[count].diagonal == 0) rows_[count].diagonal = 1;

  double coupling = 0;
  Row above{};
  for (std::size_t f = 0; f <= count; ++f) {
    const Row row = rows_[f];
    const double pivot = 1 / (row.diagonal - coupling * above.next);
    above = {1, row.next * pivot, (row.value - coupling * above.value) * pivot};
    if (f == 0 && flow.ends[0]) above = {1, 0, end_scale * *flow.ends[0]};
    rows_[f] = above;
    coupling = row.next;
  }
  double w = flow.ends[1] ? end_scale * *flow.ends[1] : rows_[count].value;
  rows_[count].value = w;
  for (std::size_t f = count; f-- > 0;) rows_[f].value = w = rows_[f].value - rows_[f].next * w;
}

Line Dispersion::solution(std::size_t i) const {
  const Interior& inner = interiors_[i];
  const double mean = inner.constant - inner.by_left * rows_[i].value - inner.by_right * rows_[i + 1].value;
  return {mean, rows_[i + 1].value - mean};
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
  solve(flow, 0, [&](std::size_t i) {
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
  solve(flow, 1, [&](std::size_t i) {
    Form form = classical_form(flow, i);
    const Line guess = first_guess_[i];
    const bool joined = i > 0 && flow.regimes[i - 1] == Regime::dispersive;
    const double left = joined ? first_guess_[i - 1].right() : i == 0 && flow.ends[0] ? 0 : guess.left();
    const Line guess_x = derivative(flow.cells[i], left, guess.mean, guess.right());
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
    solve(flow, 1, [&](std::size_t i) { return classical_form(flow, i); });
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
