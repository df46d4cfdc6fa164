#pragma once

#include "case/case.hpp"
#include "case/topology.hpp"
#include "core/log.hpp"

namespace thalweg {

/// Checks a whole case for a run from the time `from`, in time linear in its size, and refuses the first
/// fault with its file, line, item and cause. Gaps that are bridged are logged.
Topology validate(const Case& description, double from, Log& log);

/// Validates a case and makes it ready for a solver: dated series count from time.start, small overhangs
/// are vertical, a tide alone stands on level 0, and a lateral with no discharge has none. A refusal changes
/// nothing.
///
/// A restart begins at a time that only its file knows: pass time.duration as `from`, and call
/// check_forcing once the state is loaded.
Topology prepare(Case& description, double from, Log& log);

/// Checks that every series covers the run from `from` to time.duration with no gap over input.max_gap.
void check_forcing(const Case& description, double from, Log& log);

}  // namespace thalweg
