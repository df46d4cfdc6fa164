#pragma once

#include <cstddef>
#include <vector>

#include "numerics/rbf/radial_kernel.hpp"

namespace thalweg {

/// The RBF derivative on cells of unit length between two mirrors. With their images the points are periodic,
/// so every row of the matrix is the same, and it turns  sin(k x)  into  wavenumber cos(k x).
struct MirroredDerivative {
  /// `stencil` is odd, or 0 for all the points.
  MirroredDerivative(const RadialKernel& kernel, double shape, std::size_t cells, std::size_t stencil);

  /// The worst relative error in the derivative of a wave of 16 cells or more, or else of the longest.
  double long_wave_error() const;

  std::vector<double> wavenumbers;  ///< for each mode of MirrorTransform; ideally pi mode / cells
  double condition = 1;             ///< of the interpolation that it came from
};

}  // namespace thalweg
