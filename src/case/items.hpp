#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "case/case.hpp"

// The named items of a case. Adding and finding take constant time. A call that fails changes nothing.

namespace thalweg {

/// "reach", "boundary" and so on, as in keys; "" for the model.
std::string_view scope_name(Scope scope);
std::optional<Scope> scope_named(std::string_view name);

std::size_t item_count(const Case& description, Scope scope);
const std::string& item_name(const Case& description, Scope scope, std::size_t item);
const Origin& item_origin(const Case& description, Scope scope, std::size_t item);
std::optional<std::size_t> find_item(const Case& description, Scope scope, std::string_view name);
/// As find_item, but an unknown name is Status::argument, with the nearest known one.
std::size_t item_index(const Case& description, Scope scope, std::string_view name);

/// Refuses a name that is empty, too long, not UTF-8 or holds a control character. `what` names its bearer.
void check_name(std::string_view name, std::string_view what, const Origin& origin);

/// Adds an item with nothing but its name, and gives its index.
std::size_t add_item(Case& description, Scope scope, std::string_view name, const Origin& origin = {});
/// Refuses two items of one kind with the same name, and names that are not fit to be one.
void check_names(const Case& description, Scope scope);
/// Brings the indices up to date after items have been removed or put straight into the case.
void reindex(Case& description, Scope scope);

}  // namespace thalweg
