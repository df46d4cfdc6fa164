#pragma once

#include "case/access.hpp"

// Checks of a run from the time `from` to time.duration.

namespace thalweg {

/// It has an end that is not in the past, and asks for no absurd number of steps or records.
void check_run_length(const Case& description, double from);

/// A series, if given, covers it, with no gap over input.max_gap. Shorter gaps are logged.
/// With `may_end_early` it need only have begun: the model will not step beyond it.
void check_coverage(const Case& description, Key key, double from, Log& log, bool may_end_early = false);
void check_all_coverage(const Case& description, double from, Log& log);

}  // namespace thalweg
