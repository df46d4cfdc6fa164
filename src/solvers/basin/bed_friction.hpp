#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "case/basin_layout.hpp"

namespace thalweg {

/// The bed slows the water by  du/dt = -r u,  where r follows one of three laws with a coefficient k.
struct BedFriction {
  enum class Law : std::uint8_t {
    linear,     ///< r = k
    quadratic,  ///< r = k |u| / H,  with k = C_f, or g / C^2 for Chezy's C
    manning,    ///< r = k |u| / H^(4/3),  with k = g n^2
  };

  Law law = Law::linear;
  std::vector<double> coefficient;  ///< k at each place

  BedFriction(const Case& description, const BasinLayout& layout, std::span<const MapPoint> places);

  /// Whether the case's parameters still have the values that it was made with.
  bool follows(const Case& description) const { return parameter_values(description) == made_with_; }

 private:
  static std::vector<double> parameter_values(const Case& description);

  std::vector<double> made_with_;
};

}  // namespace thalweg
