#include "solvers/spline_wavelet/scheme.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/compensated_sum.hpp"
#include "solvers/jolts.hpp"

namespace thalweg::spline_wavelet {

Scheme::Scheme(const Case& description, const Topology& topology)
    : splines_(std::make_shared<const ReachSplines>(description)),
      channel_(description, topology, splines_->chainages()),
      section_(channel_.section(0, 0).band_at_depth(0)),
      shock_viscosity_(description.solver.shock_viscosity),
      bed_(splines_->fit(description.reaches[0].bed)),
      manning_squared_(splines_->gauss().size()),
      water_{bed_, std::vector<double>(bed_.size())},
      next_(water_),
      between_(water_),
      base_(splines_->gauss().size()),
      viscosity_(splines_->intervals()),
      split_(bed_.size()),
      volumes_(description.boundaries.size() + description.laterals.size()),
      entered_(volumes_.size()),
      gathered_(bed_.size()),
      jacobian_(2 * bed_.size(), 2 * splines_->order() - 1),
      residual_(2 * bed_.size()) {
  for (std::size_t b = 0; b < ends_.size(); ++b) {
    const ReachEnd& end = channel_.grid().ends_at(topology.boundary_node[b]).front();
    ends_[b] = {b, end.point, -end.inward()};
  }
  for (const Sample& at : splines_->gauss()) gauss_bed_.push_back(at.value_of(bed_));
  update_roughness(description);
}

// n^2 is the slope of a spline, so that a spline surface can balance it without ripples where zones meet.
void Scheme::update_roughness(const Case& description) {
  const std::vector<double>& x = splines_->chainages();
  std::vector<double> integral(x.size());
  for (std::size_t i = 1; i < x.size(); ++i) {
    integral[i] =
        integral[i - 1] + description.reaches[0].manning.zone_mean_square(x[i - 1], x[i]) * (x[i] - x[i - 1]);
  }
  channel_.update_roughness(description, 0);
  std::ranges::transform(splines_->gauss(), manning_squared_.begin(),
                         [&](const Sample& at) { return std::max(at.slope_of(integral), 0.0); });
}

double Scheme::celerity(const Reading& at) const {
  return std::sqrt(channel_.gravity() * at.area / section_.width_at(at.level - at.bed));
}

double Scheme::storage() const {
  CompensatedSum volume;
  for (const Sample& at : splines_->gauss()) volume.add(at.weight * reading(water_, at).area);
  return volume.value();
}

double Scheme::boundary_inflow(std::size_t boundary) const {
  return ends_[boundary].inward * water_.discharge[ends_[boundary].point];
}

std::optional<Fault> Scheme::fault_in(const Water& water) const {
  // A spline lies between its coefficients, so deep water needs no closer look.
  const bool deep = std::ranges::equal(
      water.level, bed_, [](double level, double bed) { return level - bed > 2 * least_depth; });
  for (const std::span<const Sample> samples : {splines_->points(), splines_->gauss()}) {
    if (deep) break;
    for (const Sample& at : samples) {
      if (at.value_of(water.level) - at.value_of(bed_) < least_depth)
        return Fault{Fault::Kind::dry, at.nearest_point()};
    }
  }
  for (const End& end : ends_) {
    const Reading at = reading(water, splines_->points()[end.point]);
    if (std::abs(at.discharge) > at.area * celerity(at))
      return Fault{Fault::Kind::supercritical_end, end.point};
  }
  return std::nullopt;
}

double Scheme::crossing_time() const {
  double fastest = 0;
  for (const Sample& at : splines_->points()) fastest = std::max(fastest, wave_speed(reading(water_, at)));
  return splines_->spacing() / fastest;
}

bool Scheme::jolts(const Case& description, double start, double end) const {
  // A jump in discharge matters by the wave that it makes, so it is measured against a share of A c.
  const Reading middle = reading(water_, splines_->points()[bed_.size() / 2]);
  const double around = 0.01 * middle.area * celerity(middle);
  const auto at_end = [&](const End& side) {
    const Boundary& boundary = description.boundaries[side.boundary];
    return boundary.discharge.given()
               ? flow_jolts(boundary.discharge, boundary_inflow(side.boundary), around, start, end)
               : boundary_jolts(boundary, water_.level[side.point], bed_[side.point], start, end);
  };
  const auto along = [&](const Lateral& lateral) {
    return flow_jolts(lateral.discharge, lateral.discharge.before(start), around, start, end);
  };
  return std::ranges::any_of(ends_, at_end) || std::ranges::any_of(description.laterals, along);
}

}  // namespace thalweg::spline_wavelet
