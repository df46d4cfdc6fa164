#include "forecast/members.hpp"

#include <algorithm>
#include <cmath>

#include "core/packing.hpp"
#include "core/parallel.hpp"
#include "model/live_changes.hpp"

namespace thalweg {
namespace {

void pack_news(const MemberNews& news, Packer& packed) {
  packed.count(static_cast<std::size_t>(news.status));
  packed.text(news.reason);
  for (const double number : {news.time, news.volume_error, news.assimilated_volume}) packed.number(number);
  for (const auto* list : {&news.at_stations, &news.passing_times, &news.parameters}) packed.list(*list);
}

void unpack_news(Unpacker& packed, MemberNews& news) {
  news.status = static_cast<Status>(packed.count());
  news.reason = packed.text();
  for (double* number : {&news.time, &news.volume_error, &news.assimilated_volume}) *number = packed.number();
  for (auto* list : {&news.at_stations, &news.passing_times, &news.parameters}) {
    const std::span<const double> values = packed.list();
    list->assign(values.begin(), values.end());
  }
}

}  // namespace

Members::Members(Simulation prototype, std::size_t count, std::shared_ptr<const Team> team)
    : team_(std::move(team)),
      prototype_(std::move(prototype)),
      own_(count),
      idle_(team_ ? team_->size() : 1) {
  for (const Quantity quantity :
       {Quantity::water_level, Quantity::discharge, Quantity::velocity_x, Quantity::velocity_y}) {
    if (prototype_.solver().offers({Site::station, quantity}) && !description().stations.empty())
      quantities_.push_back(quantity);
  }
  const std::vector<Station>& stations = description().stations;
  for (std::size_t m = 0; m < count; ++m) {
    shared_.news.push_back(
        {.owner = m % idle_.size(),
         .at_stations = std::vector<double>(quantities_.size() * stations.size()),
         .passing_times = std::vector(stations.size() * most_warning_levels(stations), no_value),
         .parameters = std::vector<double>(description().parameters.size())});
  }
}

std::vector<std::size_t> Members::living() const {
  std::vector<std::size_t> found;
  for (std::size_t m = 0; m < own_.size(); ++m) {
    if (!shared_.news[m].failed()) found.push_back(m);
  }
  return found;
}

std::vector<std::size_t> Members::own_living() const {
  std::vector<std::size_t> found = living();
  std::erase_if(found, [&](std::size_t m) { return shared_.news[m].owner != rank(); });
  return found;
}

const Simulation& Members::lead() const {
  for (std::size_t m = 0; m < own_.size(); ++m) {
    if (!shared_.news[m].failed() && shared_.news[m].owner == rank()) return own_[m].value().simulation;
  }
  return stand_in_ ? *stand_in_ : prototype_;
}

Simulation& Members::create(std::size_t index, Log& log) {
  own_[index].emplace(Member{prototype_});
  member(index).simulation.become_member(index, log);
  give_draws(index, time(), log);
  return member(index).simulation;
}

void Members::give_draws(std::size_t index, double now, Log& log) {
  const Option* value = find_option(Scope::parameter, "value");
  std::vector<Simulation::Change> changes;
  for (std::size_t p = 0; p < description().parameters.size(); ++p)
    changes.push_back({{value, p}, draws().values(description(), p, index, now, time())});
  if (!changes.empty()) member(index).simulation.set_options(changes, log);
}

void Members::start(Draws draws, double now,
                    const std::function<std::optional<SavedState>(std::size_t)>& state_of, Log& log) {
  shared_.draws = std::move(draws);
  shared_.time = now;
  for (MemberNews& news : shared_.news) news.time = now;
  each(log, [&](std::size_t m, Log& own_log) {
    const std::optional<SavedState> state = state_of(m);
    Simulation& simulation = create(m, own_log);
    simulation.start(state, own_log);
    if (state) give_draws(m, time(), own_log);  // which going on from a state has undone
    member(m).watch = Watch(simulation, false);
  });
}

void Members::run_until(double time, Log& log, const Run::Observer& observer) {
  const Simulation* first = &lead();
  const Schedule stops = first->schedule();
  shared_.time = time;
  each(log, [&](std::size_t m, Log& own_log) {
    Simulation& simulation = member(m).simulation;
    const auto runs_out = [&](const Parameter& one) { return one.memory && one.value.x.back() < time; };
    if (std::ranges::any_of(simulation.description().parameters, runs_out))
      give_draws(m, simulation.time(), own_log);
    require_forcing(simulation.description(), simulation.time(), time);
    while (!stops.same(stops.snap(simulation.time()), time)) {
      simulation.step(time, own_log);
      member(m).watch.observe(simulation);
      if (&simulation == first && observer) observer(simulation);
    }
  });
  if (&lead() != first && observer) observer(lead());
}

void Members::correct(const std::function<void(std::size_t, Simulation&)>& work, Log& log,
                      const Run::Observer& observer) {
  each(log, [&](std::size_t m, Log& own_log) {
    work(m, member(m).simulation);
    give_draws(m, time(), own_log);
    member(m).watch.observe(member(m).simulation);
  });
  if (observer) observer(lead());
}

/// Only the first member's messages are passed on: the others' would mostly repeat them.
void Members::each(Log& log, const std::function<void(std::size_t, Log&)>& work) {
  const std::vector<std::size_t> own = own_living();
  const std::vector<std::size_t> lived = living();
  parallel_jobs(description().solver.threads, own.size(), [&](std::size_t k) {
    MemberNews& news = shared_.news[own[k]];
    Log unheard;
    try {
      work(own[k], k == 0 ? log : unheard);
      read_news(own[k]);
    } catch (const std::exception& error) {
      news.status = status_of(error);
      if (own_[own[k]]) news.time = std::max(news.time, member(own[k]).simulation.time());
      try {
        news.reason = error.what();
      } catch (const std::bad_alloc&) {
        news.status = Status::memory;
      }
    }
  });
  share_news(own);

  if (living().empty()) {
    const MemberNews& first = shared_.news[lived.front()];
    fail(first.status, "{}{}",
         own_.size() > 1 ? fmt::format("every member has failed; member {}: ", lived.front()) : "",
         first.reason);
  }
  for (const std::size_t m : lived) {
    const MemberNews& news = shared_.news[m];
    if (!news.failed()) continue;
    log.warn(
        "member {} has failed at {:.10g} s, and the others go on{}: {}", m, news.time,
        m == lived.front() ? fmt::format(" with member {} in stations.nc and map.nc", living().front()) : "",
        news.reason);
  }
  regroup();
}

void Members::read_news(std::size_t index) {
  const Simulation& simulation = member(index).simulation;
  MemberNews& news = shared_.news[index];
  news.time = simulation.time();
  news.volume_error = simulation.balance().relative_error(simulation.solver().storage());
  news.assimilated_volume = simulation.balance().assimilation.net();
  const std::size_t stations = description().stations.size();
  for (std::size_t q = 0; q < quantities_.size(); ++q)
    simulation.solver().read({Site::station, quantities_[q]},
                             std::span(news.at_stations).subspan(q * stations, stations));
  std::ranges::copy(member(index).watch.passing_times(), news.passing_times.begin());
  std::ranges::transform(simulation.description().parameters, news.parameters.begin(),
                         [&](const Parameter& parameter) { return parameter.value.at(news.time); });
}

void Members::share_news(std::span<const std::size_t> worked) {
  if (!team_) return;
  Packer packed;
  for (const std::size_t m : worked) {
    packed.count(m);
    pack_news(shared_.news[m], packed);
  }
  for (const std::vector<double>& list : gather_lists(team_.get(), std::move(packed.values))) {
    for (Unpacker rest(list); !rest.done();) unpack_news(rest, shared_.news[rest.count()]);
  }
}

/// Brings the lead to the first process, and gives a process that has no member left a copy to stand in for
/// it.
void Members::regroup() {
  if (!team_) return;
  const std::vector<std::size_t> alive = living();
  const std::size_t first = alive.front();
  const std::size_t holder = std::exchange(shared_.news[first].owner, 0);
  std::vector<bool> idle(team_->size(), true);
  for (const std::size_t m : alive) idle[shared_.news[m].owner] = false;
  if (holder != 0 || idle != idle_) {
    std::vector<double> packed;
    if (holder == rank()) packed = pack_state(member(first).simulation.state());
    const SavedState state = unpack_state(gather_lists(team_.get(), std::move(packed))[holder]);
    Log unheard;
    if (rank() == 0 && holder != 0) {
      create(first, unheard).start(state, unheard);
      give_draws(first, time(), unheard);
      member(first).watch = Watch(member(first).simulation, false);
      member(first).watch.go_on_from(shared_.news[first].passing_times);
    }
    if (idle[rank()]) stand_in_.emplace(prototype_).start(state, unheard);
    idle_ = idle;
  }
  if (stand_in_) stand_in_->call_it(time());
}

std::vector<std::vector<double>> Members::collect(
    const std::function<std::vector<double>(const Simulation&)>& read) const {
  std::vector<std::vector<double>> lists(own_.size());
  together(team_.get(), [&] {
    for (const std::size_t m : own_living()) lists[m] = read(own_[m].value().simulation);
  });
  if (!team_) return lists;
  Packer packed;
  for (const std::size_t m : own_living()) {
    packed.count(m);
    packed.list(lists[m]);
  }
  for (const std::vector<double>& list : gather_lists(team_.get(), std::move(packed.values))) {
    for (Unpacker rest(list); !rest.done();) {
      std::vector<double>& target = lists[rest.count()];
      const std::span<const double> values = rest.list();
      target.assign(values.begin(), values.end());
    }
  }
  return lists;
}

void Members::set_option(const Simulation::Change& change, Log& log) {
  const auto set_in = [&](Simulation& simulation, Log& heard_by) {
    Simulation::Change own = change;
    simulation.set_options({&own, 1}, heard_by);
  };
  prototype_.call_it(time());
  set_in(prototype_, log);
  prototype_.call_it(0);
  if (stand_in_) set_in(*stand_in_, log);
  each(log, [&](std::size_t m, Log& /*own_log*/) {
    Log unheard;
    if (change.key.scope() == Scope::parameter) return give_draws(m, time(), unheard);
    set_in(member(m).simulation, unheard);
  });
}

void Members::change(const std::function<void(Simulation&)>& work) {
  const std::vector<std::size_t> own = own_living();
  together(team_.get(), [&] {
    for (const std::size_t m : own) {
      work(member(m).simulation);
      read_news(m);
    }
    if (stand_in_) work(*stand_in_);
  });
  share_news(own);
}

void Members::checkpoint() {
  const std::vector<std::size_t> own = own_living();
  std::atomic<bool> short_of_memory = false;
  parallel_for(description().solver.threads, own.size(), [&](std::size_t k) {
    Member& one = member(own[k]);
    try {
      one.simulation.save(one.snapshot);
      one.watch_before = one.watch;
    } catch (const std::bad_alloc&) {
      short_of_memory = true;
    }
  });
  if (short_of_memory) throw std::bad_alloc();
  before_ = shared_;
}

void Members::roll_back() {
  shared_ = before_;
  Log unheard;
  for (const std::size_t m : own_living()) {
    Member& one = member(m);
    one.simulation.call_it(time());
    give_draws(m, time(), unheard);
    one.simulation.restore(one.snapshot);
    one.watch = one.watch_before;
  }
  if (stand_in_) stand_in_->call_it(time());
}

}  // namespace thalweg
