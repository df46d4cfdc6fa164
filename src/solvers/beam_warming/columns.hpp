#pragma once

#include "solvers/channel/columns.hpp"

namespace thalweg::beam_warming {

/// The scheme's own arrays. A name followed by a count is the first of that many: a pair is (mass, momentum)
/// or (slow wave, fast wave), and a block is a 2 x 2 matrix by rows, acting on (A, Q).
namespace column {
using namespace thalweg::point_column;
enum : Name {
  // Fixed
  length = point_columns,
  inverse_span,  ///< at faces; 0 after the end of a reach and at a structure, where waves do not pass
  drag,          ///< g n^2 dx
  // The state, with the volume and the level
  discharge,
  old_volume,
  old_level,
  old_discharge,
  // The waves at each face
  side_flow,
  strength,
  speed = strength + 2,
  backward = speed + 2,      ///< the share that goes to the point before
  viscosity = backward + 2,  ///< of the entropy fix
  force_by = viscosity + 2,  ///< the jump in momentum by A and Q before the face, and after it
  // What they bring to the points on either side, and its derivatives by that point's own state
  to_before = force_by + 4,
  to_after = to_before + 2,
  before_by_own = to_after + 2,
  after_by_own = before_by_own + 4,
  // The system
  lower = after_by_own + 4,
  diagonal = lower + 4,
  upper = diagonal + 4,
  change = upper + 4,
  change_by_from = change + 2,
  change_by_to = change_by_from + 2,
  scale = change_by_to + 2,
  leaving = scale + 2,  ///< the discharge from the point before a face, over the step
  predicted_level,
  count
};
}  // namespace column

/// One attempt at a step.
struct Stage {
  double start = 0;
  double end = 0;  ///< equal to `start` on the way to a steady state: the forcing then stands still
  double dt = 0;
  double theta = 1;
  double second_order = 0;  ///< the share of the limited correction that is applied
  double gravity = 0;
  double expansion_loss = 0;
  double contraction_loss = 0;
};

/// Water shallower than this, in m, counts as a dry bed, which the method cannot cross.
inline constexpr double least_depth = 1e-3;

}  // namespace thalweg::beam_warming
