#pragma once

#include <optional>

#include "forecast/members.hpp"

// An ensemble's state is its lead's, which a single run can load too, with each other member's packed in an
// array.

namespace thalweg {

SavedState ensemble_state(const Members& members);

/// Starts members that have not been. A state of fewer members, or of a single run, serves several. A member
/// that had failed stays so, unless a new forecast begins: it then goes on from another's state.
void start_members(Members& members, const std::optional<SavedState>& saved, Log& log);

}  // namespace thalweg
