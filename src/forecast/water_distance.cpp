#include "forecast/water_distance.hpp"

#include <algorithm>
#include <cmath>
#include <queue>

#include "geometry/basin/plane.hpp"

namespace thalweg {

WaterDistance::WaterDistance(const Simulation& simulation)
    : description_(simulation.description()),
      topology_(simulation.topology()),
      solver_(simulation.solver()),
      points_(solver_.points()),
      ways_(points_.size() + topology_.nodes.size()) {
  for (std::size_t r = 0; r < points_.reaches(); ++r) {
    for (std::size_t i = points_.first[r] + 1; i < points_.first[r + 1]; ++i)
      join(i - 1, i, points_.chainage[i] - points_.chainage[i - 1]);
    join(points_.first[r], points_.size() + topology_.reach_nodes[r][0], 0);
    join(points_.first[r + 1] - 1, points_.size() + topology_.reach_nodes[r][1], 0);
  }
  for (std::size_t s = 0; s < description_.structures.size(); ++s) {
    const auto end = [&](std::size_t side) {
      const std::size_t node = topology_.structure_nodes[s][side];
      return vertex_of(node == Topology::none ? topology_.structure_reach[s] : Topology::none,
                       description_.structures[s].chainage, node);
    };
    if (end(0) != Topology::none && end(1) != Topology::none) join(end(0), end(1), 0);
  }
  for (std::size_t link = 0; link < description_.links.size(); ++link) add_doors(link);
}

void WaterDistance::join(std::size_t a, std::size_t b, double length) {
  ways_[a].push_back({b, length});
  ways_[b].push_back({a, length});
}

/// The nearest point of a reach, or else a node; none for neither.
std::size_t WaterDistance::vertex_of(std::size_t reach, std::optional<double> chainage,
                                     std::size_t node) const {
  if (reach == Topology::none) return node == Topology::none ? node : points_.size() + node;
  const std::span<const double> along = points_.along(reach);
  const auto nearest =
      std::ranges::min_element(along, {}, [&](double x) { return std::abs(x - chainage.value_or(0)); });
  return points_.first[reach] + static_cast<std::size_t>(nearest - along.begin());
}

void WaterDistance::add_doors(std::size_t link) {
  constexpr int pieces = 8;  // of each stretch of its line
  const Link& given = description_.links[link];
  const std::size_t reach = topology_.link_reach[link];
  const std::size_t steps = pieces * (given.line.size() - 1);
  for (std::size_t k = 0; k <= steps; ++k) {
    const std::size_t stretch = std::min(k / pieces, given.line.size() - 2);
    const MapPoint place = plane::between(given.line[stretch], given.line[stretch + 1],
                                          static_cast<double>(k - stretch * pieces) / pieces);
    std::optional<double> chainage;
    if (reach != Topology::none) {
      chainage = std::lerp(given.start.value_or(description_.reaches[reach].start()),
                           given.end.value_or(description_.reaches[reach].end()),
                           static_cast<double>(k) / static_cast<double>(steps));
    }
    doors_.push_back({vertex_of(reach, chainage, topology_.link_node[link]),
                      topology_.basin->projection.to_metres(place)});
  }
}

std::optional<MapPoint> WaterDistance::basin_place_of(std::size_t station) const {
  if (!topology_.basin) return std::nullopt;
  const std::vector<MapPoint>& line = description_.stations[station].line;
  const std::optional<MapPoint> place = topology_.basin->stations[station];
  return place || line.empty() ? place : topology_.basin->projection.to_metres(line.front());
}

void WaterDistance::measure_from(std::size_t station) {
  using Entry = std::pair<double, std::size_t>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> front;
  source_ = basin_place_of(station);
  if (source_) {
    for (const Door& door : doors_) front.emplace(plane::distance(door.place, *source_), door.vertex);
  } else {
    front.emplace(0, vertex_of(topology_.station_reach[station], description_.stations[station].chainage,
                               topology_.station_node[station]));
  }
  distances_.assign(ways_.size(), plane::infinity);
  while (!front.empty()) {
    const auto [distance, vertex] = front.top();
    front.pop();
    if (distance >= distances_[vertex]) continue;
    distances_[vertex] = distance;
    for (const Way& way : ways_[vertex]) front.emplace(distance + way.length, way.vertex);
  }
}

double WaterDistance::to_place(MapPoint place) const {
  if (source_) return plane::distance(place, *source_);
  double least = plane::infinity;
  for (const Door& door : doors_)
    least = std::min(least, distances_[door.vertex] + plane::distance(door.place, place));
  return least;
}

double WaterDistance::to_reach(std::size_t reach) const {
  return std::ranges::min(std::span(distances_).subspan(points_.first[reach], points_.along(reach).size()));
}

double WaterDistance::to(Site site, std::size_t index) const {
  if (site == Site::network) return distances_[index];
  if (site == Site::storage) return distances_[points_.size() + topology_.storage_node[index]];
  if (site == Site::basin) return to_place(solver_.basin_places()[index]);
  if (const std::optional<MapPoint> place = basin_place_of(index)) return to_place(*place);
  return distances_[vertex_of(topology_.station_reach[index], description_.stations[index].chainage,
                              topology_.station_node[index])];
}

double WaterDistance::to(Key key) const {
  const std::size_t reach = key.scope() == Scope::reach     ? key.item
                            : key.scope() == Scope::lateral ? topology_.lateral_reach[key.item]
                                                            : Topology::none;
  const std::size_t node = key.scope() == Scope::boundary  ? topology_.boundary_node[key.item]
                           : key.scope() == Scope::lateral ? topology_.lateral_node[key.item]
                                                           : Topology::none;
  return reach != Topology::none  ? to_reach(reach)
         : node != Topology::none ? distances_[points_.size() + node]
                                  : 0;
}

}  // namespace thalweg
