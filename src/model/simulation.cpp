#include "model/simulation.hpp"

#include <algorithm>
#include <chrono>
#include <iterator>
#include <utility>

#include "case/build.hpp"
#include "case/check_forecast.hpp"
#include "case/items.hpp"
#include "case/validate.hpp"
#include "model/methods.hpp"

namespace thalweg {

Simulation::Simulation(Case description, Log& log) : Simulation(std::move(description), log, nullptr) {
  start(restart_of(description_), log);
}

Simulation::Simulation(Case description, Log& log, std::nullptr_t /*unstarted*/)
    : description_(std::move(description)) {
  end_at_lead(description_);
  const double duration = description_.time.duration.value_or(0);
  checked_from_ = description_.initial.restart.empty() ? 0 : duration;
  Topology topology = prepare(description_, checked_from_, log);
  // A forecast's duration grows with each cycle, and its records should not thin out.
  default_interval_ = default_interval(
      description_.forecast.lead > 0 ? *description_.forecast.lead : duration, description_.time.step);
  description_.output.interval = description_.output.interval.value_or(default_interval_);
  variation_ = Variation(description_);
  if (!description_.parameters.empty() || !variation_.empty()) remember_original();
  variation_.apply(description_);

  solver_.reset(make_solver(description_, topology, log).release());
  NetworkMap map = map_network(description_, topology, solver_->points());
  const GeometryFingerprint fingerprint(description_, topology, solver_->points());
  std::vector<double> marks = description_.output.state_times;
  if (const std::optional<double> now = description_.forecast_time()) marks.push_back(*now);
  std::ranges::sort(marks);
  geometry_ =
      std::make_shared<const Geometry>(Geometry{std::move(topology), std::move(map), fingerprint, marks});
  inflow_.resize(description_.boundaries.size() + description_.laterals.size() +
                 whole_accounts(description_).size());
  progress_.harmonics = Harmonics(description_, *solver_, log);
}

void Simulation::start(const std::optional<SavedState>& state, Log& log) {
  if (state) resume(*state, log);
  if (const std::string obstacle = harmonics().obstacle(description_, time(), schedule().end);
      !obstacle.empty())
    throw Error(Status::input, obstacle);
  if (state) return;
  solver_->start(description_, log);
  begin_at(0, {.initial = solver_->storage(), .items = std::vector<Account>(inflow_.size())});
}

void Simulation::become_member(std::size_t member, Log& log) {
  variation_.lift(description_);
  variation_.choose(member);
  take_up_changes({});
  check_forcing(description_, checked_from_, log);
}

void Simulation::take_up_changes(std::vector<std::size_t> reaches) {
  std::ranges::copy(variation_.apply(description_), std::back_inserter(reaches));
  std::ranges::sort(reaches);
  reaches.erase(std::unique(reaches.begin(), reaches.end()), reaches.end());
  for (const std::size_t reach : reaches) solver_->update_roughness(description_, reach);
  solver_->update_options(description_);
}

void Simulation::begin_at(double time, Balance balance) {
  progress_.time = time;
  progress_.balance = std::move(balance);
  progress_.statistics = {.from = time};
  progress_.statistics.limits.resize(solver_->points().size() + topology().nodes.size() +
                                     solver_->basin_places().size() +
                                     (description_.network.table ? solver_->cells() : 0));
}

Schedule Simulation::schedule() const {
  return {.interval = description_.output.interval.value_or(default_interval_),
          .end = description_.time.duration.value_or(0),
          .state_interval = description_.output.state_interval,
          .marks = geometry_->marks};
}

bool Simulation::finished() const { return schedule().snap(time()) >= schedule().end; }

void Simulation::step(double until, Log& log) {
  // The solver sees only the schedule's own spelling of a stop, so the bits do not depend on the caller's.
  const Schedule stops = schedule();
  const double from = stops.snap(time());
  const double to = std::min(stops.snap(until), stops.stop_after(from));

  const auto began = std::chrono::steady_clock::now();
  const Step taken = solver_->step(description_, from, to, inflow_, log);
  progress_.statistics.seconds +=
      std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();

  progress_.time = taken.time;
  progress_.statistics.count(taken.time - from, solver_->cells(), taken);
  for (std::size_t i = 0; i < inflow_.size(); ++i) progress_.balance.items[i].enter(inflow_[i]);
  progress_.harmonics.observe(description_, *solver_, from, taken.time);
}

void Simulation::save(Snapshot& snapshot) const {
  snapshot.progress = progress_;
  solver_->save(snapshot.solver);
}

void Simulation::restore(const Snapshot& snapshot) {
  solver_->restore(snapshot.solver);
  progress_ = snapshot.progress;
}

void Simulation::remember_original() {
  if (!original_) original_ = std::make_shared<const Case>(description_);
}

void Simulation::set_options(std::span<Change> changes, Log& log) {
  std::vector<Undo> undos;
  undos.reserve(changes.size());
  std::vector<std::size_t> reaches;
  variation_.lift(description_);
  try {
    for (Change& change : changes) {
      if (change.key.scope() != Scope::model) remember_original();
      undos.push_back(set_live(description_, change.key, std::move(change.value), time(), log));
      variation_.heed(description_, change.key);
      if (change.key.scope() == Scope::reach) reaches.push_back(change.key.item);
    }
    take_up_changes(reaches);
  } catch (...) {
    variation_.lift(description_);
    for (; !undos.empty(); undos.pop_back()) undos.back().apply(description_);
    take_up_changes(std::move(reaches));
    throw;
  }
}

void Simulation::set_roughness(std::string_view reach, double chainage, double channel_manning,
                               double overbank_manning) {
  const std::size_t index = item_index(description_, Scope::reach, reach);
  Undo undo;
  variation_.lift(description_);
  try {
    remember_original();
    undo = thalweg::set_roughness(description_, reach, chainage, channel_manning, overbank_manning, true);
    take_up_changes({index});
  } catch (...) {
    variation_.lift(description_);
    undo.apply(description_);
    take_up_changes({index});
    throw;
  }
}

void Simulation::write(Field field, std::span<const double> values, Account Balance::*account) {
  const double before = solver_->storage();
  solver_->write(field, values);
  (progress_.balance.*account).enter(solver_->storage() - before);
}

}  // namespace thalweg
