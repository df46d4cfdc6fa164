#include <algorithm>
#include <iterator>
#include <utility>

#include "case/access.hpp"
#include "case/check_forcing.hpp"
#include "case/check_reach.hpp"
#include "case/item_tables.hpp"
#include "case/parameters.hpp"
#include "case/slots.hpp"

namespace thalweg {
namespace {

std::vector<Key> rivals_of(Key key) {
  std::vector<Key> rivals;
  for (const std::string& name : words_of(key.option->replaces)) {
    rivals.push_back({find_option(key.scope(), name), key.item});
  }
  return rivals;
}

/// Checks all that a live change can have broken. `old` is the value that it replaced.
void check_change(const Case& description, Key key, const Value& old, double now, Log& log) {
  if (key.scope() == Scope::parameter) {
    check_parameter(description, description.parameters[key.item]);
  } else if (key.option->type == OptionType::series) {
    check_coverage(description, key, now, log, /*may_end_early=*/true);
  } else if (key.option->type == OptionType::zones) {
    check_roughness(description, description.reaches[key.item]);
  } else if (key.option->key.starts_with("time.")) {
    check_run_length(description, now);
    // The series are known to be good up to the old end.
    if (key.option->key == "time.duration" && description.time.duration > std::get<double>(old)) {
      check_all_coverage(description, std::get<double>(old), log);
    }
  }
}

}  // namespace

void check_alone(const Case& description, Key key, const Origin& origin) {
  for (const Key rival : rivals_of(key)) {
    if (!is_set(description, rival) || is_off(description, rival)) continue;
    refuse(origin, "{} and {} cannot both be given{}", full_name(description, key),
           full_name(description, rival),
           rival.option->type == OptionType::tide ? ": a tide needs a level condition" : "");
  }
}

Key key_that_holds(Key key, const Value& value) {
  const bool over_basin =
      std::holds_alternative<Scatter>(value) || std::holds_alternative<std::shared_ptr<const Raster>>(value);
  const Option* twin = over_basin ? basin_twin(*key.option) : nullptr;
  return twin != nullptr ? Key{twin} : key;
}

void set_option(Case& description, Key key, Value value, const Origin& origin) {
  if (is_table(key.option->type)) return set_table(description, key, std::move(value), origin);
  key = key_that_holds(key, value);
  std::vector<Key> rivals = rivals_of(key);
  // With no network, the model's initial water is the basin's, and takes the place of what that had.
  if (const Option* twin = basin_twin(*key.option); twin != nullptr && description.reaches.empty()) {
    rivals.push_back({twin});
    std::ranges::copy(rivals_of({twin}), std::back_inserter(rivals));
  }
  store(description, key, std::move(value), origin);
  if (!is_set(description, key) || is_off(description, key)) return;
  for (const Key rival : rivals) {
    if (!is_off(description, rival)) store(description, rival, {}, {});
  }
}

void Undo::apply(Case& description) noexcept {
  for (Entry& entry : entries) {
    if (entry.key.option != nullptr)
      put_back(description, std::exchange(entry.key, {}), std::move(entry.value));
  }
}

Undo set_live(Case& description, Key key, Value value, double now, Log& log) {
  if (!key.live()) {
    fail(Status::order, "{} cannot be changed once the model is initialised", full_name(description, key));
  }
  if (key.option->type == OptionType::series && !is_set(description, key)) {
    fail(Status::order,
         "{} cannot be set: a boundary keeps its kind of condition once the model is initialised",
         full_name(description, key));
  }
  if (auto* series = std::get_if<Series>(&value)) series->count_from(description.time.start);
  Undo undo;
  undo.entries[0] = {key, store(description, key, std::move(value), {})};
  try {
    if (key.option->type == OptionType::series && !is_set(description, key)) {
      refuse({}, "{} needs a value", full_name(description, key));
    }
    check_change(description, key, undo.entries[0].value, now, log);
  } catch (...) {
    undo.apply(description);
    throw;
  }
  return undo;
}

}  // namespace thalweg
