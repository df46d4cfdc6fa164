#include "solvers/finite_volume/mesh_parts.hpp"

namespace thalweg::finite_volume {

MeshParts::MeshParts(const Plan& plan, const MeshGroups& groups)
    : own(groups.count()),
      near(groups.count()),
      all_groups(plan.team->size()),
      common_slots(plan.team->size()) {
  Team::Graph graph{groups.first_neighbour, groups.neighbours};
  for (std::size_t group = 0; group < groups.count(); ++group)
    graph.weights.push_back(groups.first_row[group + 1] - groups.first_row[group]);
  owner = plan.team->partition(graph);

  std::vector<Reading> readings;
  for (std::uint32_t group = 0; group < groups.count(); ++group) {
    all_groups[owner[group]].push_back(group);
    own[group] = owner[group] == plan.team->rank();
    if (own[group]) near[group] = true;
    for (const std::uint32_t other : groups.around(group)) {
      if (owner[other] != owner[group]) readings.push_back({owner[group], owner[other], other});
      if (own[group]) near[other] = true;
    }
  }
  borders = find_borders(plan.team->rank(), readings);
  for (const std::uint32_t face : plan.common_faces) {
    const Slot slot = groups.slot_of_face[face];
    common_slots[owner[slot / group_size]].push_back(slot);
  }
}

}  // namespace thalweg::finite_volume
