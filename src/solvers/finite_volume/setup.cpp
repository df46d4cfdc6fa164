#include "solvers/finite_volume/setup.hpp"

#include <algorithm>
#include <utility>

#include "case/check_basin.hpp"
#include "core/text.hpp"
#include "geometry/basin/plane.hpp"
#include "numerics/compensated_sum.hpp"

namespace thalweg::finite_volume {
namespace {

void check_boundaries(const Case& description, const Setup& setup, const Column& friction) {
  for (std::size_t b = 0; b < description.boundaries.size(); ++b) {
    const Boundary& boundary = description.boundaries[b];
    const RimLayout::Opening& opening = setup.rim.openings[b];
    if (opening.count > 0 &&
        (boundary.kind() == Boundary::Kind::incident || boundary.kind() == Boundary::Kind::absorbing)) {
      fail(Status::unsupported,
           "{}finite-volume has no absorbing or incident_level boundary: give '{}' a level",
           boundary.origin.prefix(), excerpt(boundary.at));
    }
    for (std::size_t k = 0; k < opening.count && boundary.normal_depth; ++k) {
      const RimLayout::Cell& cell = setup.rim.cells[setup.rim.edges[opening.first + k].left];
      if (friction.empty() || friction[cell.slot] <= 0) {
        refuse(boundary.origin, "boundary '{}' has a normal_depth, but the bed has no friction at {}",
               excerpt(boundary.at), setup.layout->name_of(setup.ground.centres[cell.face]));
      }
    }
  }
}

void find_common_faces(std::span<const std::optional<Probe>> probes, Plan& plan) {
  plan.common_faces = plan.rim_faces;
  for (const std::optional<Probe>& probe : probes) {
    if (!probe) continue;
    plan.common_faces.push_back(probe->own.face);
    for (const Probe::Near& near : probe->around) plan.common_faces.push_back(near.face);
  }
}

}  // namespace

Friction::Friction(const Case& description, const Setup& setup)
    : given(description, *setup.layout, setup.ground.centres) {
  const std::vector<double> by_face = std::exchange(given.coefficient, {});
  if (std::ranges::max(by_face) > 0) {
    by_slot.resize(setup.face_of.size());
    for (std::size_t face = 0; face < by_face.size(); ++face) by_slot[setup.slot_of[face]] = by_face[face];
  }
  check_boundaries(description, setup, by_slot);
}

Setup::Setup(const Case& description, std::shared_ptr<const BasinLayout> basin,
             std::span<const InletPlace> inlet_places, std::unique_ptr<Scheme>& scheme, Log& log)
    : layout(std::move(basin)),
      ground(*layout),
      plan{.layout = layout.get(),
           .centres = ground.centres,
           .areas = ground.areas,
           .ground = ground.levels,
           .local_steps = description.solver.local_steps,
           .team = has_network(description) ? nullptr : description.team},
      rim(description, ground, inlet_places, plan, log),
      probes(place_probes(plan)) {
  if (plan.team) find_common_faces(probes, plan);
  scheme = layout->raster ? make_raster_scheme(plan) : make_mesh_scheme(plan);
  slot_of = scheme->slot_of_face();
  face_of.assign(scheme->slots(), no_face);
  for (std::uint32_t face = 0; face < faces(); ++face) face_of[slot_of[face]] = face;
  for (RimLayout::Cell& cell : rim.cells) cell.slot = slot_of[cell.face];

  if (plan.team) {
    own_slots.resize(plan.team->size());
    own_gauges.resize(plan.team->size());
    for (const Slot slot : slot_of) own_slots[scheme->owner_of(slot)].push_back(slot);
    for (std::uint32_t k = 0; k < plan.gauged.size(); ++k)
      own_gauges[scheme->owner_of(scheme->gauged_slot(plan.gauged[k]))].push_back(k);
  }

  std::vector<MapPoint> places(face_of.size(), ground.centres.front());
  CompensatedSum whole;
  least_radius = plane::infinity;
  for (std::size_t face = 0; face < faces(); ++face) {
    places[slot_of[face]] = ground.centres[face];
    whole.add(ground.areas[face]);
    least_radius = std::min(least_radius, radius_of(layout->mesh, face, ground.areas[face]));
  }
  area = whole.value();
  atmosphere = std::make_unique<const Atmosphere>(description, *layout, places);
  log.info("finite-volume: {} cells over {:.6g} m2, the least with a radius of {:.3g} m", faces(), area,
           least_radius);
}

}  // namespace thalweg::finite_volume
