#pragma once

#include "geometry/section_shape.hpp"

namespace thalweg {

/// How the channel and the overbanks of a compound section add up.
struct ConveyanceLaw {
  enum class Kind { divided, debord };

  Kind kind = Kind::divided;
  double overbank_ratio = 1;  ///< n of the channel over n of the overbanks
};

struct Conveyance {
  /// K times the channel's Manning n, so that  S_f = n^2 Q|Q| / shape_factor^2.  Zero roughness is then no
  /// special case, and a change of roughness in proportion needs no new table.
  double shape_factor = 0;
  double beta = 1;  ///< Boussinesq's momentum coefficient
};

Conveyance conveyance_of(const WetParts& section, const ConveyanceLaw& law);

/// A R^(2/3)
double shape_factor(double area, double perimeter);

}  // namespace thalweg
