#include <cmath>

#include "solvers/spline_wavelet/scheme.hpp"

namespace thalweg::spline_wavelet {
namespace {

/// A term of an equation at a Gauss point, with its derivatives by the level z, the discharge Q and their
/// slopes.
struct Term {
  double value = 0;
  double by_z = 0;
  double by_q = 0;
  double by_zx = 0;
  double by_qx = 0;

  Term operator+(const Term& t) const {
    return {value + t.value, by_z + t.by_z, by_q + t.by_q, by_zx + t.by_zx, by_qx + t.by_qx};
  }
  Term operator*(double f) const { return {value * f, by_z * f, by_q * f, by_zx * f, by_qx * f}; }
  Term operator-(const Term& t) const { return *this + t * -1; }
  Term operator*(const Term& t) const {
    Term product = *this * t.value + t * value;
    product.value = value * t.value;
    return product;
  }
};

/// Q^2 / A
Term momentum_flux(double discharge, double area, double width) {
  const double u = discharge / area;
  return {.value = u * discharge, .by_z = -u * u * width, .by_q = 2 * u};
}

/// S_f = n^2 Q|Q| / K^2
Term friction_slope(const Band& section, double depth, double discharge, double manning_squared) {
  if (manning_squared == 0) return {};
  const Linear k = section.conveyance_at(depth);
  const double resistance = manning_squared * std::abs(discharge) / (k.value * k.value);
  const double slope = resistance * discharge;
  return {.value = slope, .by_z = -2 * slope * k.slope / k.value, .by_q = 2 * resistance};
}

}  // namespace

//   A_t + (Q - nu W (z_x + S_f))_x = q
//   Q_t + (Q^2 / A - nu Q_x)_x + g A (z_x + S_f) = 0
// Each is  source + flux_x = 0,  and is tested with each B-spline v:  integral of (source v - flux v_x).
void Scheme::add_interval(std::size_t interval, double tau) {
  const std::size_t order = splines_->order();
  const double nu = viscosity_[interval];
  for (std::size_t p = interval * order; p < (interval + 1) * order; ++p) {
    const Sample& at = splines_->gauss()[p];
    const Reading water = reading(next_, at);
    const double depth = water.level - water.bed;
    const Term width{.value = section_.width_at(depth), .by_z = section_.flare};
    const Term area{.value = water.area, .by_z = width.value};
    const Term discharge{.value = water.discharge, .by_q = 1};
    const Term discharge_slope{.value = at.slope_of(next_.discharge), .by_qx = 1};
    const Term excess_slope = Term{.value = at.slope_of(next_.level), .by_zx = 1} +
                              friction_slope(section_, depth, water.discharge, manning_squared_[p]);

    const std::array sources{
        area - Term{base_[p].area} - Term{at.slope_of(gathered_)},
        discharge - Term{base_[p].discharge} + area * excess_slope * (tau * channel_.gravity())};
    const std::array fluxes{discharge - width * excess_slope * nu,
                            momentum_flux(water.discharge, water.area, width.value) - discharge_slope * nu};

    for (std::size_t i = 0; i < order; ++i) {
      for (std::size_t equation = 0; equation < 2; ++equation) {
        const Term tested = sources[equation] * (at.weight * at.basis.value[i]) -
                            fluxes[equation] * (tau * at.weight * at.basis.slope[i]);
        const std::size_t row = 2 * (interval + i) + equation;
        residual_[row] += tested.value;
        for (std::size_t j = 0; j < order; ++j) {
          jacobian_(row, 2 * (interval + j)) +=
              tested.by_z * at.basis.value[j] + tested.by_zx * at.basis.slope[j];
          jacobian_(row, 2 * (interval + j) + 1) +=
              tested.by_q * at.basis.value[j] + tested.by_qx * at.basis.slope[j];
        }
      }
    }
  }
}

// Only one B-spline is not zero at an end. A given discharge takes the place of its momentum equation.
// Beside any other condition stands the equation of the wave that leaves:  momentum - (u +- c) continuity.
Scheme::EndBalance Scheme::close_end(const End& end, const Boundary& boundary, const Stage& stage) {
  const std::size_t mass = 2 * end.point;  // also the level's column
  const std::size_t momentum = mass + 1;   // and the discharge's
  const std::size_t span = 2 * splines_->order();
  EndBalance balance{residual_[mass], end.point == 0 ? 0 : residual_.size() - span};
  for (std::size_t j = 0; j < span; ++j) balance.slopes[j] = jacobian_(mass, balance.first + j);

  const auto add = [&](std::size_t row, const Term& term) {
    residual_[row] += term.value;
    jacobian_(row, mass) += term.by_z;
    jacobian_(row, momentum) += term.by_q;
  };
  const auto replace = [&](std::size_t row, const Term& term) {
    residual_[row] = 0;
    for (std::size_t j = 0; j < span; ++j) jacobian_(row, balance.first + j) = 0;
    add(row, term);
  };
  const Sample& sample = splines_->points()[end.point];
  const Reading at = reading(next_, sample);
  const Term inflow{.value = end.inward * at.discharge, .by_q = end.inward};

  if (boundary.discharge.given()) {
    residual_[mass] -= volumes_[end.boundary];
    const Series& given = boundary.discharge;
    replace(momentum, inflow - Term{stage.settling ? given.at(0) : given.before(stage.time)});
    return balance;
  }

  add(mass, inflow * -stage.tau);
  add(momentum,
      momentum_flux(at.discharge, at.area, section_.width_at(at.level - at.bed)) * (-stage.tau * end.inward));
  const Reading before = reading(water_, sample);
  const double entering = before.discharge / before.area + end.inward * celerity(before);
  residual_[momentum] -= entering * residual_[mass];
  for (std::size_t j = balance.first; j < balance.first + span; ++j)
    jacobian_(momentum, j) -= entering * jacobian_(mass, j);

  if (boundary.kind() == Boundary::Kind::level) {
    replace(mass, {.value = at.level - boundary.level_at(stage.time), .by_z = 1});
  } else {
    const Linear outflow =
        channel_.outflow(boundary, channel_.grid().topology.boundary_node[end.boundary], at.level);
    replace(mass, inflow + Term{.value = outflow.value, .by_z = outflow.slope});
  }
  return balance;
}

}  // namespace thalweg::spline_wavelet
