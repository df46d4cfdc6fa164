#pragma once

#include <string>
#include <vector>

#include "case/case.hpp"
#include "case/topology.hpp"
#include "geometry/map_layout.hpp"
#include "geometry/network_points.hpp"

namespace thalweg {

/// A network's points, and where they stand on the map.
struct NetworkMap {
  std::vector<std::string> reach_ids;
  NetworkPoints points;
  MapLayout layout;
};

NetworkMap map_network(const Case& description, const Topology& topology, const NetworkPoints& points);

}  // namespace thalweg
