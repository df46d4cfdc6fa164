#pragma once

#include "elliptic/hierarchy.hpp"

namespace thalweg::elliptic {

/// Solves a(u, v) = load(v) for the free coefficients, by eliminating one level of wavelets after another.
/// The test functions v are the trial functions if `test` is null. The matrix is dense.
Grid solve_by_levels(const Stiffness& stiffness, const Hierarchy& hierarchy, const WaveletTransform* test,
                     const Grid& load);

}  // namespace thalweg::elliptic
