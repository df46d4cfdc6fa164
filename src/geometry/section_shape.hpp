#pragma once

#include <array>
#include <vector>

#include "geometry/section.hpp"

namespace thalweg {

/// The wet part of a channel or of one overbank, and how it grows with depth.
struct WetPart {
  double area = 0;
  double width = 0;  ///< d area / d depth
  double flare = 0;  ///< d width / d depth
  double perimeter = 0;
  double perimeter_slope = 0;

  WetPart raised(double rise) const {
    return {area + (width + 0.5 * flare * rise) * rise, width + flare * rise, flare,
            perimeter + perimeter_slope * rise, perimeter_slope};
  }
};

/// A section just above one of its break points.
struct WetParts {
  enum Part { channel, left, right };

  double depth = 0;
  std::array<WetPart, 3> parts;

  WetParts at(double new_depth) const {
    const double rise = new_depth - depth;
    return {new_depth, {parts[channel].raised(rise), parts[left].raised(rise), parts[right].raised(rise)}};
  }
};

/// The exact wet geometry of a surveyed section against depth. Vertical walls continue the survey upwards.
struct SectionShape {
  double bed = 0;                ///< the level at which it begins to hold water
  double brim = 0;               ///< the highest level that the survey holds on both sides
  std::vector<WetParts> breaks;  ///< by rising depth, from 0

  /// With `banks`, an overbank stays dry until the level passes all the ground between it and the channel.
  /// It then fills over a further twentieth of that depth, so that the area never jumps.
  SectionShape(const Section& section, bool banks);
};

/// The width of the water's surface at a depth. `WetPart::width` exceeds it while a hollow fills.
double surface_width(const Section& section, double depth, bool banks);

}  // namespace thalweg
