#include "io/results/network_map.hpp"

#include <algorithm>

#include "hydraulics/shape.hpp"
#include "io/results/crs.hpp"
#include "io/results/record_file.hpp"

namespace thalweg {
namespace {

void place_nodes(const Case& description, const Topology& topology, NetworkMap& map) {
  const auto place = [&](const std::string& node, std::size_t point) {
    map.nodes.emplace(node, MapPoint{map.layout.x[point], map.layout.y[point]});
  };
  for (std::size_t r = 0; r < description.reaches.size(); ++r) {
    place(description.reaches[r].from, map.points.first[r]);
    place(description.reaches[r].to, map.points.first[r + 1] - 1);
  }
  for (std::size_t s = 0; s < description.structures.size(); ++s) {
    const Structure& structure = description.structures[s];
    if (structure.to.empty()) continue;
    if (const std::size_t r = topology.structure_reach[s]; r != Topology::none) {
      const std::span<const double> along = map.points.along(r);
      const auto next = std::lower_bound(along.begin(), along.end() - 1, structure.chainage.value_or(0));
      place(structure.to, map.points.first[r] + static_cast<std::size_t>(next - along.begin()));
    } else if (const auto from = map.nodes.find(structure.from); from != map.nodes.end()) {
      map.nodes.emplace(structure.to, MapPoint(from->second));
    } else if (const auto to = map.nodes.find(structure.to); to != map.nodes.end()) {
      map.nodes.emplace(structure.from, MapPoint(to->second));
    }
  }
}

}  // namespace

NetworkMap map_network(const Case& description, const Topology& topology, const NetworkPoints& points) {
  constexpr double degrees_in_a_metre = 90 / 1e7;
  NetworkMap map{.points = points};
  std::vector<ReachLine> lines;
  bool mapped = false;
  for (const Reach& reach : description.reaches) {
    map.reach_ids.push_back(reach.id);
    ReachLine line{.nodes = topology.reach_nodes[lines.size()]};
    for (const MapPoint& point : reach.path) {
      line.x.push_back(point.x);
      line.y.push_back(point.y);
      mapped = true;
    }
    lines.push_back(std::move(line));
  }
  map.layout = lay_out(points, lines, mapped && is_geographic(description.crs) ? degrees_in_a_metre : 1);
  place_nodes(description, topology, map);
  return map;
}

std::array<std::vector<double>, 2> bank_levels(const Case& description, const NetworkPoints& points,
                                               std::span<const double> bed) {
  std::array<std::vector<double>, 2> levels;
  for (std::size_t r = 0; r < description.reaches.size(); ++r) {
    const Reach& reach = description.reaches[r];
    std::array<Series, 2> edges;
    for (const Section& section : reach.sections) {
      const auto in_channel = [](const SurveyPoint& point) { return point.channel; };
      for (Series& edge : edges) edge.x.push_back(section.chainage);
      edges[0].y.push_back(std::find_if(section.points.begin(), section.points.end(), in_channel)->elevation);
      edges[1].y.push_back(
          std::find_if(section.points.rbegin(), section.points.rend(), in_channel)->elevation);
    }
    const std::optional<double> crown = crown_of(reach.shape);
    for (std::size_t side = 0; side < edges.size(); ++side) {
      for (std::size_t i = points.first[r]; i < points.first[r + 1]; ++i)
        levels[side].push_back(reach.surveyed() ? edges[side].at(points.chainage[i])
                               : crown          ? bed[i] + *crown
                                                : no_value);
    }
  }
  return levels;
}

}  // namespace thalweg
