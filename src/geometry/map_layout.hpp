#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "geometry/network_points.hpp"

namespace thalweg {

/// What is known of a reach's place on the map.
struct ReachLine {
  std::array<std::size_t, 2> nodes{};  ///< from, to
  std::vector<double> x;               ///< its path from `from` to `to`; empty when it has none
  std::vector<double> y;
};

/// The place on the map of each network point.
struct MapLayout {
  std::vector<double> x;
  std::vector<double> y;
  std::vector<bool> schematic;  ///< by reach: it has no path, and its place is made up
};

/// Spreads each reach's points along its path in proportion to chainage, and draws the reaches that have no
/// path as a diagram. `metre` is the length of a metre in map units. The cost is linear.
MapLayout lay_out(const NetworkPoints& points, std::span<const ReachLine> reaches, double metre = 1);

}  // namespace thalweg
