#pragma once

#include "solvers/beam_warming/columns.hpp"
#include "solvers/channel/channel.hpp"

namespace thalweg::beam_warming {

/// A linear function of the changes (dA, dQ) at the end of a segment and at its neighbour.
struct EndForm {
  double constant = 0;
  std::array<double, 4> by{};

  EndForm operator+(const EndForm& other) const;
  EndForm operator*(double factor) const;
  /// The part that varies, for the changes in the pair of columns from `name` on.
  double varying(const Columns& at, const ReachEnd& end, column::Name name) const;
};

struct End {
  /// How many waves enter the segment here, and so how many conditions it takes.
  enum class Mode {
    tied,     ///< one: it has the joint's level
    brink,    ///< one: the joint is too low to hold it, and the flow is critical
    free,     ///< none: the flow leaves supercritical
    shooting  ///< two: it has the joint's level, and the flow enters supercritical
  };

  ReachEnd place;
  std::size_t segment = 0;
  Mode mode = Mode::tied;
  EndForm outflow;                       ///< into the joint, over the step
  std::array<double, 2> mass_by_next{};  ///< the assembled mass row's upper block

  bool has_level() const { return mode == Mode::tied || mode == Mode::shooting; }
};

/// The mode that the flow asks for, with the joint at `level`.
End::Mode mode_of(const Channel& channel, const Columns& at, const ReachEnd& end, double level);

/// The discharge into the joint that the end's own volume balance implies.
EndForm implied_outflow(const Columns& at, const End& end, double theta);

/// Writes the end's two rows. `tie` is the equation that a mode with a level takes from its joint, and
/// `tie_by_level` the derivative of that by the joint's level.
void close_end(const Channel& channel, Columns& at, const End& end, const EndForm& tie, double tie_by_level);

}  // namespace thalweg::beam_warming
