#pragma once

#include "solvers/finite_volume/mesh_groups.hpp"
#include "solvers/finite_volume/split.hpp"

namespace thalweg::finite_volume {

/// A mesh's groups, dealt out among processes. All of them keep every group's clock. Each also ends the steps
/// of the groups that adjoin its own, so that what those pass to its cells need not be sent.
struct MeshParts {
  MeshParts(const Plan& plan, const MeshGroups& groups);

  Indices owner;  ///< by group
  std::vector<bool> own;
  std::vector<bool> near;  ///< its own, and those that adjoin them
  std::vector<Border> borders;
  ByOwner all_groups;
  ByOwner common_slots;
};

}  // namespace thalweg::finite_volume
