// Saving a simulation, and going on from what was saved.

#include <utility>

#include "case/validate.hpp"
#include "core/date_time.hpp"
#include "model/live_changes.hpp"
#include "model/simulation.hpp"
#include "model/stored_hash.hpp"

namespace thalweg {
namespace {

constexpr std::string_view fingerprint_array = "geometry.parts";

bool same_roughness(const std::array<Series, 2>& zones, const Reach& reach) {
  const auto same = [](const Series& p, const Series& q) { return p.x == q.x && p.y == q.y; };
  return same(zones[0], reach.manning) && same(zones[1], reach.overbank_manning);
}

}  // namespace

std::optional<SavedState> restart_of(const Case& description) {
  if (description.initial.restart.empty()) return std::nullopt;
  return read_state_file(description.initial.restart);
}

SavedState Simulation::state() const {
  SavedState saved{.method = description_.solver.method,
                   .geometry = geometry_->fingerprint.whole(),
                   .start = description_.time.start,
                   .time = time()};
  solver_->save(saved.state);
  balance().save(description_, saved.state);
  harmonics().save(saved.state);
  saved.state.put(fingerprint_array, geometry_->fingerprint.parts);
  if (original_ && variation_.empty() && !variation_.of_a_member()) {
    save_live_changes(*original_, description_, saved.state);
  } else if (original_) {
    Case given = description_;
    Variation(variation_).lift(given);
    if (variation_.of_a_member()) given.parameters = original_->parameters;  // its ensemble keeps the draws
    save_live_changes(*original_, given, saved.state);
  }
  return saved;
}

void Simulation::load_state(const SavedState& saved, Log& log) {
  Simulation next = *this;
  next.resume(saved, log);
  *this = std::move(next);
}

double Simulation::time_of(const SavedState& saved) const {
  if (saved.method != description_.solver.method) {
    refuse(saved.origin, "the state is of the method '{}', and this model uses '{}'", saved.method,
           description_.solver.method);
  }
  if (saved.geometry != geometry_->fingerprint.whole()) {
    refuse(saved.origin, "the state is of another geometry: {}",
           geometry_->fingerprint.difference(whole_array(saved.state, fingerprint_array)));
  }
  const double start = description_.time.start;
  const double now = saved.time + (saved.start - start);
  const Schedule stops = schedule();
  if (!(now >= 0 && stops.snap(now) <= stops.end)) {
    refuse(saved.origin, "the state is at {}, outside this run from {} to {}; change {}",
           format_date_time(saved.start + saved.time), format_date_time(start),
           format_date_time(start + stops.end), now < 0 ? "time.start" : "time.duration");
  }
  return now;
}

void Simulation::resume(const SavedState& saved, Log& log) {
  const double now = time_of(saved);
  std::vector<std::array<Series, 2>> roughness_before;
  if (original_ || has_live_changes(saved.state)) {
    for (const Reach& reach : description_.reaches)
      roughness_before.push_back({reach.manning, reach.overbank_manning});
  }
  variation_.lift(description_);
  if (original_) revert_live_changes(*original_, description_);
  if (now < checked_from_) {
    variation_.apply(description_);
    check_forcing(description_, now, log);
    checked_from_ = now;
    variation_.lift(description_);
  }
  try {
    if (has_live_changes(saved.state)) {
      remember_original();
      repeat_live_changes(saved.state, saved.start, now, description_, log);
    }
    variation_.apply(description_);
    std::vector<std::size_t> changed;
    for (std::size_t r = 0; r < roughness_before.size(); ++r) {
      if (!same_roughness(roughness_before[r], description_.reaches[r])) changed.push_back(r);
    }
    take_up_changes(std::move(changed));
    solver_->restore(saved.state);
    begin_at(now, Balance::restore(description_, saved.state));
    progress_.harmonics.resume(description_, saved.state, now, log);
  } catch (const Error& error) {
    throw Error(error.status(), saved.origin.prefix() + error.what());
  }
}

}  // namespace thalweg
