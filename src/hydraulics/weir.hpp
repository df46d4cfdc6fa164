#pragma once

namespace thalweg {

/// The discharge through a structure, and its derivatives with respect to the level on each side.
struct StructureFlow {
  double discharge = 0;  ///< positive from `before` to `after`
  double by_before = 0;
  double by_after = 0;
};

struct Weir {
  double crest = 0;
  double capacity = 0;  ///< C L sqrt(2 g)

  /// Q = C L sqrt(2 g) h1^1.5 (1 - (h2 / h1)^1.5)^0.385,  with Villemonte's factor for drowning.
  StructureFlow flow(double level_before, double level_after) const;
};

}  // namespace thalweg
