#pragma once

#include "case/case.hpp"
#include "core/log.hpp"
#include "core/state.hpp"

// What a host does to the options of items between steps: boundary values, inflows, roughness.

namespace thalweg {

/// The time up to which every series of a prepared case holds, from `now` on; infinity for constants.
double forcing_end(const Case& description, double now);

/// Refuses to go from `now` to `until` if that would leave a series.
void require_forcing(const Case& description, double now, double until);

/// Stores each live option of an item that `changed` no longer has as `original` had it, with a hash of the
/// value that it replaced.
void save_live_changes(const Case& original, const Case& changed, State& state);

/// Puts the live options of every item back as `original` has them.
void revert_live_changes(const Case& original, Case& changed);

/// Makes each stored change again wherever the case still has the value that it replaced: the same case goes
/// on exactly, and an edited one wins. The state's times count from `state_start`.
void repeat_live_changes(const State& state, double state_start, double now, Case& description, Log& log);

/// Whether the state holds any change.
bool has_live_changes(const State& state);

}  // namespace thalweg
