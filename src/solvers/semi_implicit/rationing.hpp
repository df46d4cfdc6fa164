#pragma once

#include <cstdint>
#include <vector>

#include "solvers/semi_implicit/nodes.hpp"

namespace thalweg::semi_implicit {

/// Keeps volumes from going negative without making water: a cell that would give more than it has gives
/// less, in proportion, and its neighbours receive less in turn.
class Rationing {
 public:
  explicit Rationing(const NetworkGrid& grid);

  /// Lowers `transfer`, `taken` and the nodes' outflows until no volume in the given column and member is
  /// negative. False if a shortage keeps going round a loop.
  bool apply(const NetworkGrid& grid, Columns& columns, std::span<Node> nodes, column::Name point_volume,
             double Node::*node_volume);

 private:
  std::vector<std::size_t> cell_of_;  ///< a point's own index, or that of its node after all the points
  std::vector<std::size_t> waiting_;  ///< a ring of overdrawn cells
};

}  // namespace thalweg::semi_implicit
