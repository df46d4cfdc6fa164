#include "io/results/network_map.hpp"

#include "io/results/crs.hpp"

namespace thalweg {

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
  return map;
}

}  // namespace thalweg
