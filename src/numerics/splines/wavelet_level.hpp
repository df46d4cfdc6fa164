#pragma once

#include <span>
#include <vector>

#include "numerics/band_matrix.hpp"
#include "numerics/splines/spline_space.hpp"

namespace thalweg {

/// The ends at which the wavelets are made to vanish, for a Dirichlet condition.
struct FixedEnds {
  bool left = false;
  bool right = false;
  /// Takes the value off with the end's fine B-spline, not its coarse one: Petrov-Galerkin's test functions.
  bool by_fine_spline = false;
};

/// The least j for which W_j exists: its boundary wavelets need 2^j >= 2 order - 2 intervals.
constexpr int least_wavelet_level(int order) { return order - 1; }

/// One step of the wavelet transform,  V_j+1 = V_j + W_j,  at a cost linear in the size.
///
/// W_j holds the 2^j wavelets of Chui and Quak, scaled to peak 1 and orthogonal to V_j. At a fixed end, each
/// has its value there taken off with the end's coarse B-spline, which alone is then not zero at that end.
/// Only the constructor allocates. The arguments of a call must not overlap.
class WaveletLevel {
 public:
  /// A function of V_j+1, by its coefficients from `first` on.
  struct Mask {
    std::size_t first;
    std::span<const double> weights;
  };

  /// `fine` is V_j+1, so its level must be above `least_wavelet_level`.
  explicit WaveletLevel(const SplineSpace& fine, FixedEnds ends = {});

  const SplineSpace& fine() const { return fine_; }
  const SplineSpace& coarse() const { return coarse_; }
  std::size_t wavelets() const { return coarse_.intervals(); }
  /// Where a wavelet stands in [0, 1]: the middle of its coarse interval, on which an inner one is centred.
  double position(std::size_t wavelet) const;

  /// From a spline's `fine().size()` coefficients to as many in `split`: those of the coarse B-splines, and
  /// then those of the wavelets. Gives that last part.
  std::span<double> decompose(std::span<const double> spline, std::span<double> split) const;
  void reconstruct(std::span<const double> split, std::span<double> spline) const;
  /// The transpose of `reconstruct`: from integrals against the fine B-splines to those against the split.
  void gather(std::span<const double> moments, std::span<double> split) const;

  /// The function that an entry of the split multiplies.
  Mask mask(std::size_t entry) const;

 private:
  void add_mask(std::size_t first, std::span<const double> weights);
  void add_coarse_splines();
  void add_wavelets(FixedEnds ends);
  void factorize();

  SplineSpace fine_;
  SplineSpace coarse_;
  std::vector<std::size_t> firsts_;
  std::vector<std::size_t> starts_{0};  ///< of each mask in `weights_`
  std::vector<double> weights_;
  BandMatrix factors_;              ///< of the masks as columns, in order of position
  std::vector<std::size_t> swaps_;  ///< the exchanges that take that order to the split's
};

}  // namespace thalweg
