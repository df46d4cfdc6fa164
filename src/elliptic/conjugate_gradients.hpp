#pragma once

#include "elliptic/hierarchy.hpp"

namespace thalweg::elliptic {

struct Iterated {
  Grid u;
  int iterations = 0;
};

/// Solves a(u, v) = load(v) for the free coefficients by conjugate gradients, preconditioned with wavelets.
/// An iteration's cost is linear in the unknowns.
Iterated solve_iteratively(const Stiffness& stiffness, const Hierarchy& hierarchy, const Problem& problem,
                           const Grid& load);

}  // namespace thalweg::elliptic
