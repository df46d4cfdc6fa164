#include "forecast/ensemble_state.hpp"

#include <algorithm>

#include "core/packing.hpp"
#include "model/stored_hash.hpp"

namespace thalweg {
namespace {

/// The number of members, and then those that lived.
constexpr std::string_view roll_array = "ensemble.roll";

std::string member_array(std::size_t member) { return fmt::format("ensemble.member.{}", member); }

struct Roll {
  std::size_t members = 1;
  std::vector<std::size_t> living{0};
};

Roll roll_of(const SavedState& saved) {
  if (!saved.state.arrays().contains(roll_array)) return {};
  Unpacker numbers(whole_array(saved.state, roll_array));
  Roll roll{numbers.count(most_members), {numbers.count(most_members)}};
  while (!numbers.done()) roll.living.push_back(numbers.count(most_members));
  return roll;
}

/// Without the others', which it would copy for nothing.
SavedState state_of_lead(const SavedState& saved) {
  SavedState own{.method = saved.method,
                 .geometry = saved.geometry,
                 .start = saved.start,
                 .time = saved.time,
                 .origin = saved.origin};
  for (const auto& [name, values] : saved.state.arrays()) {
    if (!name.starts_with("ensemble.")) own.state.put(name, values);
  }
  return own;
}

}  // namespace

SavedState ensemble_state(const Members& members) {
  std::vector<std::vector<double>> packed =
      members.collect([](const Simulation& member) { return pack_state(member.state()); });
  const std::vector<std::size_t> living = members.living();
  SavedState saved = unpack_state(packed[living.front()]);
  Packer roll;
  roll.count(packed.size());
  for (const std::size_t m : living) {
    roll.count(m);
    if (m != living.front()) saved.state.put(member_array(m), std::exchange(packed[m], {}));
  }
  saved.state.put(roll_array, roll.values);
  members.draws().save(members.description(), saved.state);
  return saved;
}

void start_members(Members& members, const std::optional<SavedState>& saved, Log& log) {
  const Case& description = members.description();
  const std::size_t count = members.news().size();
  if (!saved)
    return members.start(
        Draws(description, count, 0), 0, [](std::size_t /*member*/) { return std::nullopt; }, log);

  const Roll roll = roll_of(*saved);
  const double now = members.prototype().time_of(*saved);
  const bool new_forecast = description.forecast_time() > now;
  std::vector<std::size_t> sources(count);
  for (std::size_t m = 0; m < count; ++m)
    sources[m] = std::ranges::count(roll.living, m) > 0 ? m : roll.living[m % roll.living.size()];
  Draws draws(description, count, now);
  draws.resume(description, saved->state, sources);
  const auto state_of = [&](std::size_t m) {
    if (sources[m] != m && m < roll.members && !new_forecast)
      fail(Status::solver, "it had failed before the state was saved");
    if (sources[m] == roll.living.front()) return state_of_lead(*saved);
    SavedState own = unpack_state(whole_array(saved->state, member_array(sources[m])));
    own.origin = saved->origin;
    return own;
  };
  members.start(std::move(draws), now, state_of, log);
}

}  // namespace thalweg
