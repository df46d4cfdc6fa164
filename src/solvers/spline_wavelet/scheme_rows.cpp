#include <cmath>

#include "numerics/twin.hpp"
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
template <std::size_t Order>
void Scheme::add_interval(std::size_t interval, double tau) {
  const double nu = viscosity_[interval];
  std::array<std::array<Twin, Order>, 2 * Order> block{};  // by z and by Q
  for (std::size_t p = interval * Order; p < (interval + 1) * Order; ++p) {
    const Sample& at = splines_->gauss()[p];
    const auto& value = at.basis.value;
    const auto& slope = at.basis.slope;
    const double depth = at.value_of<Order>(next_.level) - gauss_bed_[p];
    const double flow = at.value_of<Order>(next_.discharge);
    const double area = section_.area_at(depth);
    const double width = section_.width_at(depth);
    const Term friction = friction_slope(section_, depth, flow, manning_squared_[p]);
    const Term carried = momentum_flux(flow, area, width);
    const double excess = at.slope_of<Order>(next_.level) + friction.value;
    const double g = tau * channel_.gravity();

    const std::array<Term, 2> sources{
        {{area - base_[p].area - at.slope_of<Order>(gathered_), width},
         {flow - base_[p].discharge + g * area * excess, g * (width * excess + area * friction.by_z),
          1 + g * area * friction.by_q, g * area}}};
    const std::array<Term, 2> fluxes{
        {{flow - nu * width * excess, -nu * (section_.flare * excess + width * friction.by_z),
          1 - nu * width * friction.by_q, -nu * width},
         {carried.value - nu * at.slope_of<Order>(next_.discharge), carried.by_z, carried.by_q, 0, -nu}}};

    for (std::size_t equation = 0; equation < 2; ++equation) {
      const Term source = sources[equation] * at.weight;
      const Term flux = fluxes[equation] * (tau * at.weight);
      for (std::size_t j = 0; j < Order; ++j) {
        const auto by_spline = [v = value[j], v_x = slope[j]](const Term& term) {
          return Twin{term.by_z, term.by_q} * v + Twin{term.by_zx, term.by_qx} * v_x;
        };
        const Twin of_source = by_spline(source);
        const Twin of_flux = by_spline(flux);
        for (std::size_t i = 0; i < Order; ++i)
          block[2 * i + equation][j] += of_source * value[i] - of_flux * slope[i];
        residual_[2 * (interval + j) + equation] += source.value * value[j] - flux.value * slope[j];
      }
    }
  }
  for (std::size_t i = 0; i < 2 * Order; ++i) {
    double* const row = &jacobian_(2 * interval + i, 2 * interval);
    for (std::size_t j = 0; j < 2 * Order; ++j) row[j] += block[i][j / 2][j % 2];
  }
}

void Scheme::add_intervals(double tau) {
  static_assert(least_spline_order == 2 && most_spline_order == 4);
  constexpr std::array by_order{&Scheme::add_interval<2>, &Scheme::add_interval<3>, &Scheme::add_interval<4>};
  const auto add = by_order.at(splines_->order() - 2);
  for (std::size_t k = 0; k < viscosity_.size(); ++k) (this->*add)(k, tau);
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
