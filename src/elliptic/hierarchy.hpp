#pragma once

#include "elliptic/boundary.hpp"
#include "numerics/splines/wavelet_transform.hpp"

namespace thalweg::elliptic {

/// Places in the flattened grid of the finest B-splines, which the transform works on in place.
using Entries = std::vector<Eigen::Index>;

/// j0, on the shorter side.
constexpr int coarsest_level(int order) { return std::max(2, least_wavelet_level(order)); }

/// The unknowns, level by level:  V_J = V_j0 + W_j0 + ... + W_J-1.
///
/// The wavelets vanish on every side that has given values. Where those cover only a part of a side, the
/// free B-splines along the rest, its "trace", are needed too.
struct Hierarchy {
  struct Level {
    Axes axes;
    Grid free;      ///< as Boundary::free, for this level's B-splines
    Entries basis;  ///< the wavelets that this level adds; on the coarsest, its B-splines off the trace
    Entries trace;
  };

  Hierarchy(const Axes& axes, const Boundary& boundary);

  WaveletTransform trial;
  std::vector<Level> levels;  ///< from the finest; step s of the transform splits level s
};

/// The transform down to the coarsest level. `by_fine_spline` is that of FixedEnds.
WaveletTransform wavelets_on(const Axes& axes, std::array<FixedEnds, 2> ends, bool by_fine_spline);

}  // namespace thalweg::elliptic
