#pragma once

#include <cstddef>

#include "solvers/semi_implicit/columns.hpp"
#include "solvers/semi_implicit/stage.hpp"

// The work on each point and face, in the widest vectors that the processor has.

namespace thalweg::semi_implicit {

/// What a step's error is measured against.
struct Accuracy {
  double tolerance = 0;    ///< as a share of the depth
  double depth_floor = 0;  ///< added to each depth
  double previous_dt = 0;
};

/// Each function that returns a score leaves it in the `score` column, and returns the largest; 1 just
/// passes.
struct Kernels {
  /// Discharge from velocity. `settle` is for the end of a step.
  void (*evaluate_faces)(Block, bool settle);
  /// Keeps the old state and applies the explicit share of the discharges. Returns the largest overdraft.
  double (*begin_step)(Block, const Stage&);
  void (*linearise_continuity)(Block);
  void (*linearise_momentum)(Block, const Stage&);
  /// The implicit share of what crosses each face, with the corrected discharge.
  void (*update_transfers)(Block);
  /// The volumes that follow from the transfers. Returns the largest overdraft.
  double (*update_volumes)(Block);
  /// Also scores the size of the iteration's changes.
  double (*update_velocities)(Block, const Stage&);
  /// Moves to the next volumes, but not below `kept` of the present ones.
  void (*advance_volumes)(Block, double kept);
  /// Scores the levels against those predicted.
  double (*score_linearity)(Block);
  /// Scores the error of the step; it grows as dt^2.
  double (*score_accuracy)(Block, const Stage&, const Accuracy&);
  /// Notes the rates of level. Returns the greatest depth.
  double (*end_step)(Block, const Stage&);
};

const Kernels& kernels();

}  // namespace thalweg::semi_implicit
