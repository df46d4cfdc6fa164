#pragma once

#include "case/access.hpp"

namespace thalweg {

bool is_table(OptionType type);

/// Puts a table's rows into the items, in place of those of the table that the option named before.
void set_table(Case& description, Key key, Value value, const Origin& origin);

}  // namespace thalweg
