#pragma once

#include <array>
#include <cstddef>
#include <limits>
#include <memory>
#include <string>
#include <vector>

#include "case/basin_layout.hpp"
#include "case/case.hpp"
#include "case/reach_tree.hpp"

namespace thalweg {

/// A case's names turned into indices. Nodes are numbered as the reaches first name them, then the storages,
/// then the structures.
struct Topology {
  /// The node or the reach of an item that is in the basin.
  static constexpr std::size_t in_basin = std::numeric_limits<std::size_t>::max();
  /// That of an item that stands elsewhere.
  static constexpr std::size_t none = in_basin;
  std::vector<std::string> nodes;
  std::vector<std::array<std::size_t, 2>> reach_nodes;  ///< from, to
  std::vector<std::size_t> boundary_node;
  std::vector<std::size_t> structure_reach;
  std::vector<std::size_t> lateral_reach;
  std::vector<std::size_t> station_reach;
  std::vector<std::array<std::size_t, 2>> structure_nodes;  ///< from, to
  std::vector<std::size_t> lateral_node;
  std::vector<std::size_t> station_node;
  std::vector<std::size_t> storage_node;
  std::vector<std::size_t> link_reach;
  std::vector<std::size_t> link_node;
  std::shared_ptr<const BasinLayout> basin;  ///< null if the model has none
  std::shared_ptr<const ReachTree> tree;     ///< of a `network.table`, whose rows are then the reaches above
};

/// In the order of their numbers. The case need not be whole.
std::vector<std::string> node_names(const Case& description);

/// Refuses a name that refers to no reach or node.
Topology connect(const Case& description);

}  // namespace thalweg
