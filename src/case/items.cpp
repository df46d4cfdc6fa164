#include "case/items.hpp"

#include <algorithm>
#include <array>
#include <unordered_map>
#include <vector>

#include "core/suggest.hpp"
#include "core/text.hpp"

namespace thalweg {
namespace {

constexpr std::size_t longest_name = 255;

/// Calls `action` with the list of a scope's items.
template <typename AnyCase, typename Action>
decltype(auto) with_items(AnyCase& description, Scope scope, Action action) {
  switch (scope) {
    case Scope::reach:
      return action(description.reaches);
    case Scope::structure:
      return action(description.structures);
    case Scope::boundary:
      return action(description.boundaries);
    case Scope::lateral:
      return action(description.laterals);
    case Scope::station:
      return action(description.stations);
    case Scope::storage:
      return action(description.storages);
    case Scope::levee:
      return action(description.levees);
    case Scope::link:
      return action(description.links);
    case Scope::parameter:
      return action(description.parameters);
    case Scope::model:
      break;
  }
  fail(Status::internal, "the model as a whole has no items");
}

template <typename Item>
auto& name_in(Item& item) {
  if constexpr (requires { item.at; }) {
    return item.at;
  } else {
    return item.id;
  }
}

std::size_t index_number(Scope scope) { return static_cast<std::size_t>(scope) - 1; }

[[noreturn]] void refuse_twin(const Case& description, Scope scope, std::size_t first, const Origin& origin) {
  const Origin& earlier = item_origin(description, scope, first);
  const std::string where = earlier.file ? fmt::format(" ({}:{})", *earlier.file, earlier.line) : "";
  refuse(origin, "there is already a {} {} '{}'{}", scope_name(scope),
         scope == Scope::boundary ? "at" : "named", item_name(description, scope, first), where);
}

}  // namespace

std::string_view scope_name(Scope scope) {
  constexpr auto names = std::to_array<std::string_view>(
      {"", "reach", "structure", "boundary", "lateral", "station", "storage", "levee", "link", "parameter"});
  static_assert(names.size() == item_scopes.size() + 1);
  return names[static_cast<std::size_t>(scope)];
}

std::optional<Scope> scope_named(std::string_view name) {
  const auto* found = std::ranges::find(item_scopes, name, scope_name);
  return found == item_scopes.end() ? std::nullopt : std::optional(*found);
}

std::size_t item_count(const Case& description, Scope scope) {
  return scope == Scope::model ? 1 : with_items(description, scope, [](auto& items) { return items.size(); });
}

const std::string& item_name(const Case& description, Scope scope, std::size_t item) {
  return *with_items(description, scope, [item](auto& items) { return &name_in(items[item]); });
}

const Origin& item_origin(const Case& description, Scope scope, std::size_t item) {
  if (scope == Scope::model) return description.origin;
  return *with_items(description, scope, [item](auto& items) { return &items[item].origin; });
}

std::optional<std::size_t> find_item(const Case& description, Scope scope, std::string_view name) {
  const NameIndex& index = description.indices[index_number(scope)];
  const std::size_t count = item_count(description, scope);
  std::size_t first_unseen = index.covered <= count ? index.covered : 0;
  if (const auto entry = index.places.find(std::string(name)); entry != index.places.end()) {
    if (entry->second < count && item_name(description, scope, entry->second) == name) return entry->second;
    first_unseen = 0;
  }
  for (std::size_t item = first_unseen; item < count; ++item) {
    if (item_name(description, scope, item) == name) return item;
  }
  return std::nullopt;
}

std::size_t item_index(const Case& description, Scope scope, std::string_view name) {
  if (const auto item = find_item(description, scope, name)) return *item;
  std::vector<std::string> known(item_count(description, scope));
  for (std::size_t item = 0; item < known.size(); ++item) known[item] = item_name(description, scope, item);
  fail(Status::argument, "there is no {} '{}'{}", scope_name(scope), excerpt(name), suggestion(name, known));
}

void check_name(std::string_view name, std::string_view what, const Origin& origin) {
  if (trim(name).empty()) refuse(origin, "the name of a {} is empty", what);
  if (!is_utf8(name)) refuse(origin, "the name of a {} is not valid UTF-8", what);
  if (name.size() > longest_name) {
    refuse(origin, "the name of {} '{}' is longer than {} bytes", what, excerpt(name), longest_name);
  }
  if (std::ranges::any_of(name, [](unsigned char byte) { return byte < ' '; })) {
    refuse(origin, "the name of {} '{}' holds a control character", what, excerpt(name));
  }
}

void check_names(const Case& description, Scope scope) {
  std::unordered_map<std::string_view, std::size_t> seen;
  for (std::size_t item = 0; item < item_count(description, scope); ++item) {
    const std::string& name = item_name(description, scope, item);
    const Origin& origin = item_origin(description, scope, item);
    check_name(name, scope_name(scope), origin);
    const auto [entry, added] = seen.emplace(name, item);
    if (!added) refuse_twin(description, scope, entry->second, origin);
  }
}

std::size_t add_item(Case& description, Scope scope, std::string_view name, const Origin& origin) {
  check_name(name, scope_name(scope), origin);
  NameIndex& index = description.indices[index_number(scope)];
  if (index.covered != item_count(description, scope)) reindex(description, scope);
  if (const auto twin = find_item(description, scope, name)) refuse_twin(description, scope, *twin, origin);
  std::string owned(name);
  index.places.insert_or_assign(owned, index.covered);
  with_items(description, scope, [&](auto& items) {
    name_in(items.emplace_back()) = std::move(owned);
    items.back().origin = origin;
  });
  return index.covered++;
}

void reindex(Case& description, Scope scope) {
  NameIndex& index = description.indices[index_number(scope)];
  index = {};
  for (; index.covered < item_count(description, scope); ++index.covered) {
    index.places.emplace(item_name(description, scope, index.covered), index.covered);
  }
}

}  // namespace thalweg
