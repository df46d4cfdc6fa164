#include "solvers/semi_implicit/readings.hpp"

#include <algorithm>
#include <cmath>

#include "solvers/channel/reading.hpp"

namespace thalweg::semi_implicit {
namespace {

using namespace column;

/// What passes the very ends of the reaches at a node: each face's discharge, less what stays in the half
/// cell between. The ends share the node's gain by their surfaces, so their discharges balance exactly.
class EndDischarges {
 public:
  EndDischarges(const Scheme& scheme, std::size_t node) : at_(scheme.columns()) {
    const NetworkGrid& grid = scheme.grid();
    const Node& own = scheme.nodes()[node];
    gain_rate_ = own.inflow + own.lateral_inflow;
    if (own.wary) {
      for (const LinkEnd& link : grid.links_at(grid.node_cell(node)))
        gain_rate_ += link.inward() * scheme.links()[link.link].discharge;
    }
    lone_ = grid.ends_at(node).size() == 1 && !grid.pools[node].given();
    if (lone_) return;
    surface_ = own.pool_surface;
    for (const ReachEnd& end : grid.ends_at(node)) {
      gain_rate_ += arriving(end);
      surface_ += at_[end_surface][end.point];
    }
  }

  double at(const ReachEnd& end) const {
    if (lone_) return 0 - end.inward() * gain_rate_;
    const double share = surface_ > 0 ? at_[end_surface][end.point] / surface_ : 0;
    return end.inward() * (arriving(end) - share * gain_rate_);
  }

 private:
  double arriving(const ReachEnd& end) const {
    return end.inward() * at_[discharge][end.face()] + at_[lateral_rate][end.point];
  }

  const Columns& at_;
  bool lone_ = false;
  double gain_rate_ = 0;
  double surface_ = 0;
};

double interior_discharge(const Scheme& scheme, std::size_t point) {
  const double* const flow = scheme.columns()[discharge];
  const double share = scheme.grid().length_before(point) / scheme.grid().owned_length(point);
  return flow[point - 1] + share * (flow[point] - flow[point - 1]);
}

double point_discharge(const Scheme& scheme, std::size_t point) {
  if (scheme.columns()[interior][point] > 0) return interior_discharge(scheme, point);
  const std::size_t reach = scheme.grid().reach_of(point);
  const bool last = point > scheme.grid().points.first[reach];
  return EndDischarges(scheme, scheme.grid().topology.reach_nodes[reach][last ? 1 : 0])
      .at({reach, point, last});
}

void read_discharges(const Scheme& scheme, std::span<double> values) {
  for (std::size_t i = 1; i < values.size(); ++i) values[i] = interior_discharge(scheme, i);
  for (std::size_t n = 0; n < scheme.grid().nodes(); ++n) {
    const EndDischarges passing(scheme, n);
    for (const ReachEnd& end : scheme.grid().ends_at(n)) values[end.point] = passing.at(end);
  }
}

Reading point_reading(const Columns& at, std::size_t i, double flow) {
  return {at[bed][i], at[level][i], at[area][i], flow};
}

/// With the quantity fixed, the loop is vectorised: the map's maxima read some at every step. `values` holds
/// the discharges, if the quantity needs them.
template <Quantity Wanted>
void read_points(const Columns& at, std::span<double> values) {
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = point_reading(at, i, values[i]).value(Wanted);
}

void read_network(const Scheme& scheme, Quantity quantity, std::span<double> values) {
  if (quantity == Quantity::discharge || quantity == Quantity::velocity) read_discharges(scheme, values);
  if (quantity == Quantity::water_level) read_points<Quantity::water_level>(scheme.columns(), values);
  if (quantity == Quantity::depth) read_points<Quantity::depth>(scheme.columns(), values);
  if (quantity == Quantity::velocity) read_points<Quantity::velocity>(scheme.columns(), values);
  if (quantity == Quantity::area) read_points<Quantity::area>(scheme.columns(), values);
  if (quantity == Quantity::bed_level) read_points<Quantity::bed_level>(scheme.columns(), values);
}

Reading station_reading(const Scheme& scheme, const GridPlace& place) {
  const auto [i, share] = place;
  const Columns& at = scheme.columns();
  Reading reading = between(point_reading(at, i, 0), point_reading(at, i + 1, 0), share);
  const double nearer = point_discharge(scheme, share < 0.5 ? i : i + 1);
  reading.discharge = std::lerp(at[discharge][i], nearer, std::abs(2 * share - 1));
  return reading;
}

/// A level that stands alone has no depth.
Reading node_reading(const Node& node) { return {std::isinf(node.bed) ? node.level : node.bed, node.level}; }

/// All that flows into a node, by any way.
double node_throughflow(const Scheme& scheme, std::size_t n) {
  const NetworkGrid& grid = scheme.grid();
  double sum = std::max(scheme.nodes()[n].inflow, 0.0) + std::max(scheme.nodes()[n].lateral_inflow, 0.0);
  const EndDischarges passing(scheme, n);
  for (const ReachEnd& end : grid.ends_at(n)) sum += std::max(end.inward() * passing.at(end), 0.0);
  for (const LinkEnd& end : grid.links_at(grid.node_cell(n)))
    sum += std::max(end.inward() * scheme.links()[end.link].discharge, 0.0);
  return sum;
}

double station_value(const Scheme& scheme, std::size_t station, Quantity quantity) {
  const std::size_t n = scheme.grid().topology.station_node[station];
  if (n == Topology::none) return station_reading(scheme, scheme.grid().stations[station]).value(quantity);
  return quantity == Quantity::discharge ? node_throughflow(scheme, n)
                                         : node_reading(scheme.nodes()[n]).value(quantity);
}

/// Of the storage alone, without the ends of its reaches.
double storage_value(const Scheme& scheme, std::size_t storage, Quantity quantity) {
  const std::size_t n = scheme.grid().topology.storage_node[storage];
  const Pool& pool = scheme.grid().pools[n];
  const double level = scheme.nodes()[n].level;
  if (quantity != Quantity::volume) return Reading{pool.floor, level}.value(quantity);
  const double filled = std::max(level - pool.floor, 0.0);
  return pool.band_at(filled).area_at(filled);
}

void read_structure_discharges(const Scheme& scheme, std::span<double> values) {
  const Columns& at = scheme.columns();
  for (const Barrier& barrier : scheme.grid().barriers) {
    const std::size_t face = barrier.face;
    scheme.structures().share_out(barrier, {at[level][face], at[level][face + 1]}, at[discharge][face],
                                  values);
  }
  for (std::size_t k = 0; k < scheme.links().size(); ++k)
    values[scheme.grid().links[k].structure] = scheme.links()[k].discharge;
}

}  // namespace

void read_field(const Scheme& scheme, Field field, std::span<double> values) {
  if (field.site == Site::network) return read_network(scheme, field.quantity, values);
  if (field == Field{Site::structure, Quantity::discharge}) return read_structure_discharges(scheme, values);
  const NetworkGrid& grid = scheme.grid();
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (field.site == Site::station) values[k] = station_value(scheme, k, field.quantity);
    if (field.site == Site::storage) values[k] = storage_value(scheme, k, field.quantity);
    if (field.site == Site::structure) values[k] = scheme.structures().setting(k);
    if (field.site == Site::boundary) values[k] = scheme.nodes()[grid.topology.boundary_node[k]].inflow;
  }
}

std::array<double, 2> SchemeGauges::beside(std::size_t structure) const {
  const NetworkGrid& grid = scheme_.grid();
  const std::size_t face = grid.structure_face[structure];
  const auto level_of = [&](std::size_t cell) {
    return cell < grid.points.size() ? scheme_.columns()[level][cell] : at_node(cell - grid.points.size());
  };
  if (face != Topology::none) return {level_of(face), level_of(face + 1)};
  const GridLink& link = *std::ranges::lower_bound(grid.links, structure, {}, &GridLink::structure);
  return {level_of(link.cells[0]), level_of(link.cells[1])};
}

double SchemeGauges::at_station(std::size_t station) const {
  return station_value(scheme_, station, Quantity::water_level);
}

}  // namespace thalweg::semi_implicit
