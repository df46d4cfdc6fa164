#include "model/model.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "case/build.hpp"
#include "io/case_file/case_file.hpp"
#include "model/live_changes.hpp"
#include "model/summary.hpp"

namespace thalweg {
namespace {

[[noreturn]] void fail_uninitialized() {
  fail(Status::order, "the model is not initialised: call thalweg_initialize first");
}

}  // namespace

Model::Model(const std::filesystem::path& case_file) : draft_(read_case(case_file, log_)) {}

Model::Model(const Model& other)
    : log_(other.log_),
      draft_(other.draft_),
      simulation_(other.simulation_),
      fields_(other.fields_),
      snapshot_(other.snapshot_) {
  log_.listen({});
}

Case& Model::draft() {
  if (simulation_) fail(Status::order, "items cannot be added once the model is initialised");
  return draft_;
}

const Simulation& Model::simulation() const {
  if (!simulation_) fail_uninitialized();
  return *simulation_;
}

Simulation& Model::running() {
  if (!simulation_) fail_uninitialized();
  return *simulation_;
}

const Fields& Model::fields() const {
  if (!fields_) fail_uninitialized();
  return *fields_;
}

void Model::set(std::string_view key, Value value) {
  Simulation::Change change{resolve(description(), key), std::move(value)};
  if (simulation_) {
    simulation_->set_options({&change, 1}, log_);
  } else {
    set_option(draft_, change.key, std::move(change.value));
  }
}

void Model::set_from_text(std::string_view key, std::string_view text) {
  set(key, read_value(description(), resolve(description(), key), text, log_));
}

void Model::set_roughness(std::string_view reach, double chainage, double channel_manning,
                          double overbank_manning) {
  if (simulation_) {
    simulation_->set_roughness(reach, chainage, channel_manning, overbank_manning);
  } else {
    thalweg::set_roughness(draft_, reach, chainage, channel_manning, overbank_manning, false);
  }
}

void Model::set_field(std::string_view name, std::span<const double> values) {
  fields().write(running(), name, values, log_);
}

void Model::initialize() {
  if (simulation_) fail(Status::order, "the model is already initialised");
  Log log = log_;  // a failed attempt keeps none of its warnings
  Simulation started(draft_, log);
  auto fields = std::make_shared<const Fields>(started);
  started.save(snapshot_);  // makes room, so that running allocates nothing

  simulation_.emplace(std::move(started));
  fields_ = std::move(fields);
  log_ = std::move(log);
  draft_ = {};
}

void Model::checkpoint() {
  running().save(snapshot_);
  if (recorder_) peaks_ = recorder_->peaks();
}

void Model::roll_back() {
  running().restore(snapshot_);
  if (recorder_) recorder_->peaks() = peaks_;
}

void Model::advance(double until) {
  Simulation& run = running();
  run.step(until, log_);
  if (!recorder_) return;
  recorder_->observe(run);
  if (run.schedule().stop_at(run.time())) {
    recorder_->record(run);
    checkpoint();
  }
}

void Model::step() {
  const Simulation& run = simulation();
  const Schedule stops = run.schedule();
  if (run.finished()) {
    fail(Status::order, "the run has reached its end at {} s; set time.duration to go further", stops.end);
  }
  // A step lands on the end of a series that the host has given for a stretch only; the next is refused.
  const double until = std::min(forcing_end(run.description(), time()), stops.end);
  if (until < time() || stops.same(until, time())) {
    require_forcing(run.description(), time(), stops.stop_after(time()));
  }
  if (!recorder_) return advance(until);  // only the solver can fail, and it then changes nothing

  checkpoint();
  try {
    advance(until);
  } catch (...) {
    roll_back();
    throw;
  }
}

void Model::run_until(double until, const Progress& progress) {
  Simulation& run = running();
  const Schedule stops = run.schedule();
  const auto arrived = [&] { return stops.same(stops.snap(run.time()), stops.snap(until)); };
  if (!std::isfinite(until) || (until < time() && !arrived()) || stops.snap(until) > stops.end) {
    fail(Status::argument, "cannot run until {} s: the model is at {} s, and time.duration is {} s", until,
         time(), stops.end);
  }
  if (arrived()) return run.call_it(until);
  require_forcing(run.description(), time(), std::min(until, stops.snap(until)));

  checkpoint();
  bool go_on = true;
  try {
    while (go_on && !arrived()) {
      advance(until);
      if (arrived()) run.call_it(until);
      go_on = !progress || progress(time());
    }
  } catch (...) {
    roll_back();
    throw;
  }
  if (!go_on) fail(Status::cancelled, "the run was stopped at {:.10g} s", time());
}

void Model::open_results(const std::filesystem::path& directory) {
  if (recorder_) fail(Status::order, "results are already open: call thalweg_close_results first");
  auto recorder = std::make_unique<Recorder>(directory, simulation());
  peaks_ = recorder->peaks();
  recorder_ = std::move(recorder);
}

void Model::close_results() {
  if (!recorder_) fail(Status::order, "no results are open: call thalweg_open_results first");
  recorder_->observe(simulation());
  recorder_->close(simulation(), summary());
  peaks_ = {.stations = std::move(recorder_->peaks().stations)};
  recorder_.reset();
}

std::string Model::summary() const {
  return summary_json(simulation(), recorder_ ? recorder_->peaks() : peaks_, log_.warnings());
}

void Model::load_state(const std::filesystem::path& path) {
  if (recorder_) fail(Status::order, "a state cannot be loaded while results are open: close them first");
  running().load_state(path, log_);
  peaks_ = {};
}

}  // namespace thalweg
