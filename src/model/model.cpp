#include "model/model.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "case/build.hpp"
#include "case/items.hpp"
#include "io/case_file/case_file.hpp"
#include "io/text/draft_file.hpp"
#include "model/live_changes.hpp"
#include "model/state_store.hpp"
#include "model/stored_hash.hpp"
#include "model/summary.hpp"
#include "report/report.hpp"

namespace thalweg {
namespace {

/// Processes with different cases would wait for each other for ever. The options of the model as a whole,
/// and the numbers of items, tell them apart.
void require_one_case(const Case& description) {
  if (!description.team) return;
  Checksum sum;
  for (const Option& option : all_options()) {
    if (option.place.scope != Scope::model) {
      sum.add_word(item_count(description, option.place.scope));
    } else if (option.key != "solver.threads" && option.type <= OptionType::instant &&
               option.type != OptionType::file) {
      sum.add(get_text(description, {&option}));
    }
  }
  const auto sums = gather_lists(description.team.get(), {stored_hash(sum)});
  if (std::ranges::count(sums, sums.front()) != std::ssize(sums))
    fail(Status::input,
         "the processes have been given different cases; to run each by itself, give it no communicator");
}

}  // namespace

Model::Model(const std::filesystem::path& case_file) : draft_(read_case(case_file, log_)) {}

Model::Model(const Model& other)
    : log_(other.log_),
      draft_(other.draft_),
      team_(other.team_),
      calibration_(other.calibration_),
      run_(other.run_ ? other.run_->clone() : nullptr) {
  log_.listen({});
}

Case& Model::draft() {
  if (run_)
    fail(Status::order, "this cannot be done once the model is initialised: it changes the description");
  return draft_;
}

Run& Model::running() const {
  if (!run_) fail(Status::order, "the model is not initialised: call thalweg_initialize first");
  return *run_;
}

template <typename Work>
void Model::in_first_process(const Work& work) const {
  const auto if_first = [&] {
    if (leads(team())) work();
  };
  together(team(), std::cref(if_first));
}

void Model::set(std::string_view key, Value value) {
  Simulation::Change change{resolve(description(), key), std::move(value)};
  if (run_) {
    run_->set_option(std::move(change), log_);
  } else {
    set_option(draft_, change.key, std::move(change.value));
  }
}

void Model::set_from_text(std::string_view key, std::string_view text) {
  set(key, read_value(description(), resolve(description(), key), text, log_));
}

void Model::set_roughness(std::string_view reach, double chainage, double channel_manning,
                          double overbank_manning) {
  if (run_) {
    run_->change(
        [&](Simulation& each) { each.set_roughness(reach, chainage, channel_manning, overbank_manning); });
  } else {
    thalweg::set_roughness(draft_, reach, chainage, channel_manning, overbank_manning, false);
  }
}

void Model::set_field(std::string_view name, std::span<const double> values) {
  const auto write = [&](Simulation& each) { fields().write(each, name, values, log_); };
  running().change(std::cref(write));
}

void Model::initialize(RunMaker make) {
  if (run_) fail(Status::order, "the model is already initialised");
  Log log = log_;  // a failed attempt keeps none of its warnings
  Case description = draft_;
  description.team = team_;
  choose_restart(description, log);
  require_one_case(description);
  run_ = make(std::move(description), log);
  log_ = std::move(log);
  draft_ = {};
}

void Model::gather() {
  if (team_) running().change([](Simulation& each) { each.gather(); });
}

void Model::checkpoint() {
  running().checkpoint();
  if (recorder_) peaks_ = recorder_->peaks();
}

void Model::roll_back() {
  running().roll_back();
  if (recorder_) recorder_->peaks() = peaks_;
}

void Model::advance(double until) {
  if (!recorder_) return running().step(until, log_, {});
  running().step(until, log_, [this](const Simulation& lead) { recorder_->observe(lead); });
  const Schedule stops = simulation().schedule();
  if (!stops.stop_at(time())) return;
  gather();
  if (stops.records_at(time())) record();
  save_due_states(stops);
  checkpoint();
}

void Model::record() {
  in_first_process([&] {
    const std::size_t index = recorder_->record(simulation());
    run_->record(index);
  });
}

void Model::save_due_states(const Schedule& stops) {
  const Case& run = description();
  const auto is_now = [&](double other) { return stops.same(time(), other); };
  const std::optional<double> forecast = run.forecast_time();
  if (stops.state_interval && stops.multiple_at(time(), *stops.state_interval))
    save_state(recorder_->state_path());
  if (std::ranges::any_of(run.output.state_times, is_now))
    save_state(recorder_->folder() / dated_state_name(run.time.start + stops.snap(time())));
  if (forecast && is_now(*forecast) && !run.forecast.states.empty()) {
    in_first_process([&] { make_folder(run.forecast.states); });
    save_state(std::filesystem::path(run.forecast.states) / dated_state_name(run.time.start + *forecast));
  }
}

void Model::step() {
  const Simulation& lead = simulation();
  const Schedule stops = lead.schedule();
  if (lead.finished()) {
    fail(Status::order, "the run has reached its end at {} s; set time.duration to go further", stops.end);
  }
  // A step lands on the end of a series that the host has given for a stretch only; the next is refused.
  const double until = std::min(forcing_end(lead.description(), time()), stops.end);
  if (until < time() || stops.same(until, time())) {
    require_forcing(lead.description(), time(), stops.stop_after(time()));
  }
  const bool guarded = recorder_ || !run_->fails_cleanly();
  if (guarded) checkpoint();
  try {
    advance(until);
  } catch (...) {
    if (guarded) roll_back();
    throw;
  }
  gather();
}

void Model::run_until(double until, const Progress& progress) {
  const Schedule stops = simulation().schedule();
  const auto arrived = [&] { return stops.same(stops.snap(time()), stops.snap(until)); };
  const auto call_it_that = [&] { run_->change([until](Simulation& each) { each.call_it(until); }); };
  if (!std::isfinite(until) || (until < time() && !arrived()) || stops.snap(until) > stops.end) {
    fail(Status::argument, "cannot run until {} s: the model is at {} s, and time.duration is {} s", until,
         time(), stops.end);
  }
  if (arrived()) return call_it_that();
  require_forcing(description(), time(), std::min(until, stops.snap(until)));

  checkpoint();
  bool go_on = true;
  try {
    while (go_on && !arrived()) {
      advance(until);
      if (arrived()) call_it_that();
      go_on = !progress || progress(time());
      if (team_) go_on = team_->all(go_on);
    }
  } catch (...) {
    roll_back();
    throw;
  }
  gather();
  if (!go_on) fail(Status::cancelled, "the run was stopped at {:.10g} s", time());
}

void Model::open_results(const std::filesystem::path& directory) {
  if (recorder_) fail(Status::order, "results are already open: call thalweg_close_results first");
  auto recorder = std::make_unique<Recorder>(simulation());
  in_first_process([&] {
    recorder->create_files(directory, simulation());
    run_->open_results(recorder->folder());
  });
  peaks_ = recorder->peaks();
  recorder_ = std::move(recorder);
}

/// The state comes first: where the disk has room for only one more thing, it is the one to keep.
void Model::close_results() {
  if (!recorder_) fail(Status::order, "no results are open: call thalweg_open_results first");
  recorder_->observe(simulation());
  recorder_->release_scratch();
  save_state(recorder_->state_path());
  record();
  in_first_process([&] { recorder_->write_summary(summary()); });

  const std::filesystem::path folder = recorder_->folder();
  peaks_ = {.stations = std::move(recorder_->peaks().stations), .watch = std::move(recorder_->peaks().watch)};
  recorder_.reset();
  run_->close_results();
  if (description().output.report) in_first_process([&] { write_report(folder, {}); });
}

std::string Model::summary() const {
  return summary_json(running(), recorder_ ? recorder_->peaks() : peaks_, calibration_, log_.warnings());
}

void Model::save_state(const std::filesystem::path& path) const {
  const SavedState saved = state();
  in_first_process([&] { write_state_file(path, saved); });
}

void Model::load_state(const SavedState& saved) {
  if (recorder_) fail(Status::order, "a state cannot be loaded while results are open: close them first");
  running().load_state(saved, log_);
  peaks_ = {};
}

void Model::load_state(const std::filesystem::path& path) {
  running();
  SavedState saved;
  if (!recorder_) together(team(), [&] { saved = read_state_file(path); });
  load_state(saved);
}

}  // namespace thalweg
