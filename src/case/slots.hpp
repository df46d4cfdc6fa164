#pragma once

#include "case/check_value.hpp"
#include "case/items.hpp"

// Moves values into and out of the members of a Case, whatever their types.

namespace thalweg {

/// A new case, with one new item of each kind.
const Case& default_case();

/// Converts and checks a value, stores it, and gives back the one it replaced.
Value store(Case& description, Key key, Value value, const Origin& origin);
/// Stores what `store` gave back for a live option, unchecked.
void put_back(Case& description, Key key, Value value);

/// The option's member, for reading alone.
Slot slot_of(const Case& description, Key key);
/// Whether the member holds a value. Those with a fixed default always do.
bool is_set(const Case& description, Key key);
/// A series or weather that differs between the members of an ensemble. A member may have no value.
Value by_member(const Subject& subject, std::vector<Value> values);
/// For how many members the option has a value of its own; 0 if all share one.
std::size_t members_of(const Case& description, Key key);
/// The series of an option that runs over time, or the clock of its weather.
Series* times_of(const Case& description, Key key);
/// Whether it is a switch that is turned off, which excludes nothing.
bool is_off(const Case& description, Key key);
/// Checks the value that the member holds.
void check_stored(const Case& description, Key key);

/// Calls visit(key) for each option of each item, if chosen(option).
template <typename Chosen, typename Visit>
void for_each_key(const Case& description, Chosen chosen, Visit visit) {
  for (const Option& option : all_options()) {
    if (!chosen(option)) continue;
    const std::size_t items = item_count(description, option.place.scope);
    for (std::size_t item = 0; item < items; ++item) visit(Key{&option, item});
  }
}

}  // namespace thalweg
