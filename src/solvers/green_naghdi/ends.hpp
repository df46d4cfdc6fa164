#pragma once

#include "hydraulics/boundary.hpp"

namespace thalweg::green_naghdi {

/// The water at one side of a face.
struct Trace {
  double depth = 0;
  double level = 0;
  double velocity = 0;
};

/// One end of the reach. Velocities and flows here count outwards, per unit of width.
struct End {
  const Boundary* boundary = nullptr;  ///< none for a wall
  double width = 1;
  double gravity = 0;
  Trace outside;  ///< the undisturbed water beyond an incident or absorbing end

  bool gives_flow() const { return boundary == nullptr || boundary->kind() == Boundary::Kind::discharge; }
  /// The mean of the given flow; over no time, the flow up to then.
  double given_flow(double from, double to) const;
  /// The water on the boundary itself, given that `inside`. `flow` counts only if the end gives one.
  Trace state(const Trace& inside, double time, double flow, bool dispersive) const;
};

}  // namespace thalweg::green_naghdi
