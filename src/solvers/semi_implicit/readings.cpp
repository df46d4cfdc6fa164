#include "solvers/semi_implicit/readings.hpp"

#include <algorithm>
#include <cmath>

#include "solvers/channel/reading.hpp"

namespace thalweg::semi_implicit {
namespace {

using namespace column;

/// What passes the very end of a reach: its face's discharge, less what stays in the half cell between. The
/// ends at a node share its gain by their surfaces, so their discharges balance exactly.
double end_discharge(const Scheme& scheme, std::size_t node, const ReachEnd& end) {
  const Columns& at = scheme.columns();
  const auto arriving = [&](const ReachEnd& other) {
    return other.inward() * at[discharge][other.face()] + at[lateral_rate][other.point];
  };
  const std::span<const ReachEnd> ends = scheme.grid().ends_at(node);
  const double inflow = scheme.nodes()[node].inflow;
  if (ends.size() == 1) return 0 - end.inward() * inflow;
  double gain_rate = inflow;
  double surface = 0;
  for (const ReachEnd& other : ends) {
    gain_rate += arriving(other);
    surface += at[end_surface][other.point];
  }
  const double share = surface > 0 ? at[end_surface][end.point] / surface : 0;
  return end.inward() * (arriving(end) - share * gain_rate);
}

double interior_discharge(const Scheme& scheme, std::size_t point) {
  const double* const flow = scheme.columns()[discharge];
  const double share = scheme.grid().length_before(point) / scheme.grid().owned_length(point);
  return flow[point - 1] + share * (flow[point] - flow[point - 1]);
}

double point_discharge(const Scheme& scheme, std::size_t point) {
  if (scheme.columns()[interior][point] > 0) return interior_discharge(scheme, point);
  const std::size_t reach = scheme.grid().reach_of(point);
  const bool last = point > scheme.grid().points.first[reach];
  return end_discharge(scheme, scheme.grid().topology.reach_nodes[reach][last ? 1 : 0], {reach, point, last});
}

void read_discharges(const Scheme& scheme, std::span<double> values) {
  for (std::size_t i = 1; i < values.size(); ++i) values[i] = interior_discharge(scheme, i);
  for (std::size_t n = 0; n < scheme.grid().nodes(); ++n) {
    for (const ReachEnd& end : scheme.grid().ends_at(n)) values[end.point] = end_discharge(scheme, n, end);
  }
}

Reading point_reading(const Columns& at, std::size_t i, double flow) {
  return {at[bed][i], at[level][i], at[area][i], flow};
}

void read_network(const Scheme& scheme, Quantity quantity, std::span<double> values) {
  const bool flows = quantity == Quantity::discharge || quantity == Quantity::velocity;
  if (flows) read_discharges(scheme, values);
  if (quantity == Quantity::discharge) return;
  for (std::size_t i = 0; i < values.size(); ++i) {
    values[i] = point_reading(scheme.columns(), i, flows ? values[i] : 0).value(quantity);
  }
}

Reading station_reading(const Scheme& scheme, const GridPlace& place) {
  const auto [i, share] = place;
  const Columns& at = scheme.columns();
  Reading reading = between(point_reading(at, i, 0), point_reading(at, i + 1, 0), share);
  const double nearer = point_discharge(scheme, share < 0.5 ? i : i + 1);
  reading.discharge = std::lerp(at[discharge][i], nearer, std::abs(2 * share - 1));
  return reading;
}

}  // namespace

void read_field(const Scheme& scheme, Field field, std::span<double> values) {
  if (field.site == Site::network) return read_network(scheme, field.quantity, values);
  const NetworkGrid& grid = scheme.grid();
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (field.site == Site::station)
      values[k] = station_reading(scheme, grid.stations[k]).value(field.quantity);
    if (field.site == Site::structure) values[k] = scheme.columns()[discharge][grid.structure_face[k]];
    if (field.site == Site::boundary) values[k] = scheme.nodes()[grid.topology.boundary_node[k]].inflow;
  }
}

}  // namespace thalweg::semi_implicit
