#include "case/check_nodes.hpp"

#include <algorithm>

#include "case/check_basin.hpp"
#include "case/options.hpp"
#include "core/suggest.hpp"

namespace thalweg {
namespace {

struct Meeting {
  std::size_t reach_ends = 0;
  std::size_t structures = 0;
  bool closed = false;  ///< by a boundary, a storage or a link
  bool fed = false;     ///< by a lateral
};

std::vector<Meeting> meetings_of(const Topology& topology) {
  std::vector<Meeting> at(topology.nodes.size());
  const auto mark = [&](const auto& nodes, const auto& note) {
    for (const std::size_t node : nodes) {
      if (node != Topology::none) note(at[node]);
    }
  };
  for (const auto& nodes : topology.reach_nodes) mark(nodes, [](Meeting& met) { ++met.reach_ends; });
  for (const auto& nodes : topology.structure_nodes) mark(nodes, [](Meeting& met) { ++met.structures; });
  mark(topology.boundary_node, [](Meeting& met) { met.closed = true; });
  mark(topology.storage_node, [](Meeting& met) { met.closed = true; });
  mark(topology.link_node, [](Meeting& met) { met.closed = true; });
  mark(topology.lateral_node, [](Meeting& met) { met.fed = true; });
  return at;
}

}  // namespace

void check_method_takes_nodes(const Case& description) {
  if (methods_at_work(description).front() == "semi-implicit") return;
  const auto decline = [&](const auto& item, std::string_view kind, std::string_view where) {
    fail(Status::unsupported, "{}the method '{}' does not take the {} '{}'{}; 'semi-implicit' does",
         item.origin.prefix(), description.solver.method, kind, item.id, where);
  };
  for (const Storage& storage : description.storages) decline(storage, "storage", "");
  for (const Structure& structure : description.structures) {
    if (!structure.to.empty()) decline(structure, "structure", ", which leads to a node");
  }
  for (const Lateral& lateral : description.laterals) {
    if (!lateral.node.empty()) decline(lateral, "lateral", ", which is at a node");
  }
  for (const Station& station : description.stations) {
    if (!station.node.empty()) decline(station, "station", ", which is at a node");
  }
}

void check_storage(const Storage& storage) {
  const bool by_area = storage.area.given();
  const Series& curve = by_area ? storage.area : storage.volume;
  const Origin& origin = curve.origin.file ? curve.origin : storage.origin;
  if (curve.x.size() < (by_area ? 1U : 2U)) {
    refuse(
        origin,
        "storage '{}' needs an 'area' of [level, area] pairs, or a 'volume' of at least two [level, volume] "
        "pairs, from its floor up",
        storage.id);
  }
  for (std::size_t i = 1; i < curve.x.size() && !by_area; ++i) {
    if (curve.x[i] > curve.x[i - 1] && curve.y[i] >= curve.y[i - 1]) continue;
    refuse(
        origin,
        "storage '{}': its levels must rise and its volumes must not fall, but it goes from {} m3 at {} m to "
        "{} m3 at {} m",
        storage.id, curve.y[i - 1], curve.x[i - 1], curve.y[i], curve.x[i]);
  }
  if (by_area ? std::ranges::max(curve.y) == 0 : curve.y.back() == curve.y.front())
    refuse(origin, "storage '{}' can hold no water: it has no area at any level", storage.id);
}

void check_nodes(const Case& description, const Topology& topology) {
  const std::vector<Meeting> at = meetings_of(topology);
  for (std::size_t b = 0; b < description.boundaries.size(); ++b) {
    const Boundary& boundary = description.boundaries[b];
    const std::size_t node = topology.boundary_node[b];
    if (node == Topology::in_basin || !boundary.normal_depth || at[node].reach_ends == 1) continue;
    refuse(boundary.origin, "boundary '{}': normal_depth needs a free end, but {} reach ends meet there",
           boundary.at, at[node].reach_ends);
  }
  const auto loose = [&](std::size_t node) {
    return node != Topology::none && at[node].reach_ends + at[node].structures == 1 && !at[node].closed &&
           !at[node].fed;
  };
  for (std::size_t r = 0; r < description.reaches.size(); ++r) {
    for (const std::size_t node : topology.reach_nodes[r]) {
      if (!loose(node)) continue;
      refuse(description.reaches[r].origin,
             "reach '{}' has a loose end: node '{}' joins no other reach and has no "
             "boundary (discharge = 0 makes a wall)",
             description.reaches[r].id, topology.nodes[node]);
    }
  }
  for (std::size_t s = 0; s < description.structures.size(); ++s) {
    for (const std::size_t node : topology.structure_nodes[s]) {
      if (!loose(node)) continue;
      std::vector<std::string> others = topology.nodes;
      std::erase(others, topology.nodes[node]);
      refuse(description.structures[s].origin,
             "structure '{}' has a loose end: node '{}' has no reach, storage, boundary or other structure{}",
             description.structures[s].id, topology.nodes[node], suggestion(topology.nodes[node], others));
    }
  }
}

}  // namespace thalweg
