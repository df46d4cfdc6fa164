#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/series.hpp"
#include "geometry/basin/scatter.hpp"
#include "numerics/linear.hpp"

namespace thalweg {

/// Adds  amplitude cos(2 pi t / period - phase)  to a level; the phase is in degrees. One with a name has no
/// period, and adds  f amplitude cos(V + u - phase),  where the phase is the Greenwich lag.
struct Constituent {
  double period = 0;
  double amplitude = 0;
  double phase = 0;
  std::string name;
};

/// What holds at an open edge of the model. A valid boundary gives exactly one condition.
struct Boundary {
  enum class Kind { level, discharge, rating, normal_depth, incident, absorbing };

  std::string at;
  Series level;
  Series discharge;                    ///< positive into the model
  Series rating;                       ///< x: outflow, y: level; both rise strictly
  std::optional<double> normal_depth;  ///< the friction slope
  Series incident_level;               ///< this wave is sent in, and others are let out
  std::optional<bool> absorbing;
  std::vector<Constituent> tide;
  double ramp = 0;  ///< the tide fades in over this time
  Origin origin;
  double start = 0;  ///< the instant of time 0, in seconds since 1970; set when the case is prepared
  std::vector<MapPoint> line;  ///< in a basin: the shore that it covers, if `at` names none
  Scatter time_correction;     ///< in a basin: how long each place is ahead of the level given
  Scatter height_correction;   ///< and how far above it

  Kind kind() const;
  /// Whether the outflow follows from the level.
  static bool drains(Kind kind) { return kind == Kind::rating || kind == Kind::normal_depth; }
  /// The given level with the tide on it.
  double level_at(double time) const;
  /// The rating's outflow at a level. Above the table its last slope goes on; below, it falls to nothing at
  /// `bed`.
  Linear rated_outflow(double water_level, double bed) const;
};

}  // namespace thalweg
