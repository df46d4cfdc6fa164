#pragma once

#include <string>
#include <unordered_map>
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
  /// A node that no reach touches is put where a structure leads from, or else left out.
  std::unordered_map<std::string, MapPoint> nodes;
};

NetworkMap map_network(const Case& description, const Topology& topology, const NetworkPoints& points);

/// The ground at the left and the right edge of the channel at each point, or the crown of a conduit. An open
/// prismatic reach has `no_value`.
std::array<std::vector<double>, 2> bank_levels(const Case& description, const NetworkPoints& points,
                                               std::span<const double> bed);

}  // namespace thalweg
