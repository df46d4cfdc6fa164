#include "model/live_changes.hpp"

#include <algorithm>
#include <limits>
#include <unordered_map>
#include <vector>

#include "case/items.hpp"
#include "case/slots.hpp"
#include "model/stored_hash.hpp"

namespace thalweg {
namespace {

using Numbers = std::vector<double>;

/// Holds, for each change: the hash of its key, the hash of what it replaced, a count, and that many numbers.
constexpr std::string_view changes_array = "live.changes";
constexpr std::size_t change_header = 3;

bool is_series(const Option& option) { return option.type == OptionType::series; }
bool is_live(const Option& option) { return option.live && option.place.scope != Scope::model; }

/// Every live option of an item is a Series.
const Series& series_at(const Case& description, Key key) {
  return *std::get<Series*>(slot_of(description, key));
}

/// Visits each series in time that is not a constant.
template <typename Visit>
void for_each_forcing(const Case& description, Visit visit) {
  const auto drives = [](const Option& option) { return is_series(option) && is_forcing(option); };
  for_each_key(description, drives, [&](Key key) {
    const Series& series = series_at(description, key);
    if (!series.x.empty()) visit(key, series);
  });
}

/// No numbers when the option is not set, one for a constant, and otherwise all x, then all y. Times are
/// moved by `shift`.
Numbers encode(const Case& description, Key key, double shift = 0) {
  const Series& series = series_at(description, key);
  Numbers numbers = series.x;
  if (is_series(*key.option)) {
    for (double& time : numbers) time += shift;
  }
  numbers.insert(numbers.end(), series.y.begin(), series.y.end());
  return numbers;
}

Value decode(Key key, std::span<const double> numbers, double shift) {
  if (numbers.empty()) return {};
  if (numbers.size() == 1) return numbers.front();
  Value value = pairs(numbers.first(numbers.size() / 2), numbers.subspan(numbers.size() / 2));
  if (is_series(*key.option)) {
    for (double& time : std::get<Series>(value).x) time += shift;
  }
  return value;
}

/// Its times are absolute, so a dated series keeps its hash when time.start moves.
double hash_of_value(const Case& description, Key key) {
  Checksum sum;
  sum.add(encode(description, key, description.time.start));
  return stored_hash(sum);
}

}  // namespace

double forcing_end(const Case& description, double now) {
  double end = std::numeric_limits<double>::infinity();
  for_each_forcing(description, [&](Key /*key*/, const Series& series) {
    end = std::min(end, series.covers(now, now) ? series.x.back() : now);
  });
  return end;
}

void require_forcing(const Case& description, double now, double until) {
  for_each_forcing(description, [&](Key key, const Series& series) {
    if (series.covers(now, until)) return;
    refuse(series.origin, "{} covers {} to {} s, so the model cannot go from {} to {} s; give it more values",
           full_name(description, key), series.x.front(), series.x.back(), now, until);
  });
}

void save_live_changes(const Case& original, const Case& changed, State& state) {
  Numbers stored;
  for_each_key(changed, is_live, [&](Key key) {
    const Numbers numbers = encode(changed, key);
    if (numbers == encode(original, key)) return;
    stored.insert(stored.end(), {stored_hash(full_name(changed, key)), hash_of_value(original, key),
                                 static_cast<double>(numbers.size())});
    stored.insert(stored.end(), numbers.begin(), numbers.end());
  });
  if (!stored.empty()) state.put(changes_array, stored);
}

void revert_live_changes(const Case& original, Case& changed) {
  for_each_key(changed, is_live, [&](Key key) {
    *std::get<Series*>(key.option->place.slot(changed, key.item)) = series_at(original, key);
  });
}

bool has_live_changes(const State& state) { return state.arrays().contains(changes_array); }

void repeat_live_changes(const State& state, double state_start, double now, Case& description, Log& log) {
  std::unordered_map<double, Key> keys;
  for_each_key(description, is_live,
               [&](Key key) { keys.emplace(stored_hash(full_name(description, key)), key); });

  for (std::span<const double> rest = whole_array(state, changes_array); !rest.empty();) {
    if (rest.size() < change_header || rest[2] < 0 ||
        rest[2] > static_cast<double>(rest.size() - change_header)) {
      fail(Status::input, "the state's '{}' is cut short", changes_array);
    }
    const auto found = keys.find(rest[0]);
    const double replaced = rest[1];
    const std::span<const double> numbers = rest.subspan(change_header, static_cast<std::size_t>(rest[2]));
    rest = rest.subspan(change_header + numbers.size());
    if (found == keys.end()) continue;

    const Key key = found->second;
    if (hash_of_value(description, key) == replaced) {
      set_live(description, key, decode(key, numbers, state_start - description.time.start), now, log);
      log.info("{} takes the value that it had been given when the state was saved",
               full_name(description, key));
    } else {
      log.info("{} has been edited since the state was saved, and keeps the case's value",
               full_name(description, key));
    }
  }
}

}  // namespace thalweg
