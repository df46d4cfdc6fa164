#pragma once

#include "solvers/channel/channel.hpp"
#include "solvers/semi_implicit/columns.hpp"

// What the kernels cannot know at the ends of reaches and at structures.

namespace thalweg::semi_implicit {

/// Water that leaves a reach into a lower level falls over a brink, or stays as shallow as it came. Gives the
/// end that depth in place of its node's, and says whether it did.
bool hold_brink(const Channel& channel, const ReachEnd& end, Columns& columns);

/// Water enters a reach at the speed that it has in the first cell, so that a junction has one level and no
/// loss. Supercritical flow needs one condition more, which this sets as a range for that speed.
void bound_entry_speeds(const Channel& channel, Columns& columns);

/// Replaces the momentum rows of the structures' faces by their laws.
void linearise_structures(const Channel& channel, Columns& columns);

}  // namespace thalweg::semi_implicit
