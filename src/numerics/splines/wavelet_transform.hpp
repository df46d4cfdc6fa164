#pragma once

#include <array>
#include <span>
#include <vector>

#include "numerics/splines/wavelet_level.hpp"

namespace thalweg {

/// The fast wavelet transform on an interval, or on a rectangle by tensor products:
///   V_j+1 x V_j+1 = V_j x V_j + (W_j x V_j + V_j x W_j + W_j x W_j)
///
/// It works in place on an array with x running fastest. Each step splits the array's leading corner along
/// every axis, coarse B-splines first. Step 0 is the finest.
class WaveletTransform {
 public:
  struct Direction {
    SplineSpace space;
    FixedEnds ends;
  };

  /// Takes one direction or two.
  WaveletTransform(std::span<const Direction> directions, int steps);

  int steps() const { return static_cast<int>(levels_[0].size()); }
  const WaveletLevel& level(int axis, int step) const { return levels_.at(axis)[step]; }

  /// From B-splines to wavelets, and back.
  void decompose(std::span<double> values) const;
  void reconstruct(std::span<double> values) const;
  /// The transpose of `reconstruct`.
  void gather(std::span<double> values) const;

  void reconstruct(int step, std::span<double> values) const;
  void gather(int step, std::span<double> values) const;

 private:
  template <typename Operation>
  void sweep(int step, std::span<double> values, Operation operation) const;

  std::array<std::vector<WaveletLevel>, 2> levels_;
};

}  // namespace thalweg
