#pragma once

#include <filesystem>
#include <functional>
#include <memory>

#include "io/text/json.hpp"
#include "model/fields.hpp"

namespace thalweg {

/// What a Model steps: one simulation, or an ensemble of them.
class Run {
 public:
  /// Looks at the lead after each of its steps. It may be empty, and does not throw.
  using Observer = std::function<void(const Simulation&)>;

  virtual ~Run() = default;
  /// The copy writes no results.
  virtual std::unique_ptr<Run> clone() const = 0;

  /// The simulation that stands for the whole in plain fields and results.
  virtual const Simulation& lead() const = 0;
  virtual const Fields& fields() const = 0;

  virtual void set_option(Simulation::Change change, Log& log) = 0;
  /// Does the same to each simulation.
  virtual void change(const std::function<void(Simulation&)>& work) = 0;

  /// Goes towards `until`, and no further than the next stop.
  virtual void step(double until, Log& log, const Observer& observer) = 0;
  /// Whether a step that fails changes nothing. Otherwise it must be rolled back.
  virtual bool fails_cleanly() const = 0;
  virtual void checkpoint() = 0;
  virtual void roll_back() = 0;

  virtual SavedState state() const = 0;
  virtual void load_state(const SavedState& saved, Log& log) = 0;

  // What it has beyond the lead's results. Only the first process is asked to write.
  virtual void open_results(const std::filesystem::path& /*folder*/) {}
  virtual void record(std::size_t /*index*/) {}
  virtual void close_results() {}
  virtual void summarise(OrderedJson& /*summary*/) const {}
};

/// Validates a case, and starts it.
using RunMaker = std::unique_ptr<Run> (*)(Case description, Log& log);

std::unique_ptr<Run> make_single_run(Case description, Log& log);

}  // namespace thalweg
