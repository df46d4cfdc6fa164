#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "solvers/basin/atmosphere.hpp"
#include "solvers/finite_volume/probe.hpp"
#include "solvers/finite_volume/rim_layout.hpp"
#include "solvers/finite_volume/split.hpp"

namespace thalweg::finite_volume {

/// All that is built once, and that clones share.
struct Setup {
  /// Also makes the scheme, whose geometry it then refers to.
  Setup(const Case& description, std::shared_ptr<const BasinLayout> basin,
        std::span<const InletPlace> inlet_places, std::unique_ptr<Scheme>& scheme, Log& log);

  std::size_t faces() const { return slot_of.size(); }

  std::shared_ptr<const BasinLayout> layout;
  Ground ground;
  Plan plan;
  RimLayout rim;
  std::span<const Slot> slot_of;
  std::vector<std::uint32_t> face_of;  ///< by slot; `no_face` in an empty one
  ByOwner own_slots;                   ///< these two only where processes share the cells
  ByOwner own_gauges;
  std::unique_ptr<const Atmosphere> atmosphere;  ///< by slot
  std::vector<std::optional<Probe>> probes;
  double area = 0;
  double least_radius = 0;
};

/// Clones share it until a parameter changes it.
struct Friction {
  Friction(const Case& description, const Setup& setup);

  BedFriction given;  ///< without its coefficients
  Column by_slot;     ///< empty if there is none
};

}  // namespace thalweg::finite_volume
