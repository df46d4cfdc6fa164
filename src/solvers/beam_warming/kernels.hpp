#pragma once

#include "solvers/beam_warming/columns.hpp"

namespace thalweg::beam_warming {

/// The work on each point and face, in the widest vectors that the processor has.
struct Kernels {
  /// Splits the imbalance at each face into two waves. Returns the greatest speed over span.
  double (*split_waves)(Block, const Stage&);
  /// Sends the waves, with their limited corrections, to the points, and differentiates that.
  void (*send_waves)(Block, const Stage&);
  /// Also keeps the old state.
  void (*assemble)(Block, const Stage&);
  /// The linearised discharge through each face, once the changes are known.
  void (*find_fluxes)(Block, const Stage&);
  void (*update)(Block, const Stage&);
  /// Scores the levels of surveyed points against those predicted; 1 just passes.
  double (*score_levels)(Block);
  /// Scores how far the step has strained its linearisation; it grows as dt, and 1 just passes.
  double (*score_step)(Block, const Stage&);
};

const Kernels& kernels();

}  // namespace thalweg::beam_warming
