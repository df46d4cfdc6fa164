#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "model/recorder.hpp"
#include "model/run.hpp"

namespace thalweg {

/// A model through its whole life: described, initialised, run. include/thalweg/thalweg.h gives the meaning
/// of each call. A call that fails changes nothing.
class Model {
 public:
  /// Called after each step with the time reached; false cancels the run.
  using Progress = std::function<bool(double time)>;

  Model() = default;
  explicit Model(const std::filesystem::path& case_file);
  /// The copy has no listener and no open results.
  Model(const Model& other);
  Model& operator=(const Model&) = delete;
  ~Model() = default;

  Log& log() { return log_; }
  const Case& description() const { return run_ ? run_->lead().description() : draft_; }
  /// The case, for adding items; refused once the model is initialised.
  Case& draft();
  /// These two are refused until the model is initialised.
  const Simulation& simulation() const { return running().lead(); }
  const Fields& fields() const { return running().fields(); }
  bool initialized() const { return run_ != nullptr; }
  double time() const { return run_ ? run_->lead().time() : 0; }
  /// The processes that share the work; null for one.
  const Team* team() const { return team_.get(); }

  /// Before it is initialised.
  void set_team(std::shared_ptr<const Team> team) { team_ = std::move(team); }
  void set(std::string_view key, Value value);
  void set_from_text(std::string_view key, std::string_view text);
  void set_roughness(std::string_view reach, double chainage, double channel_manning,
                     double overbank_manning);
  void set_field(std::string_view name, std::span<const double> values);
  /// Keeps the JSON that tells how its parameters were found, for the summary.
  void note_calibration(std::string json) { calibration_ = std::move(json); }

  void initialize(RunMaker make = make_single_run);
  void step();
  void run_until(double until, const Progress& progress = {});

  void open_results(const std::filesystem::path& directory);
  void close_results();
  bool results_open() const { return recorder_ != nullptr; }
  std::string summary() const;

  SavedState state() const { return running().state(); }
  void save_state(const std::filesystem::path& path) const;
  void load_state(const SavedState& saved);
  void load_state(const std::filesystem::path& path);

 private:
  Run& running() const;
  /// Takes one step and records it. After a failure the caller rolls back.
  void advance(double until);
  void record();
  void save_due_states(const Schedule& stops);
  /// Does the work in the first process; if it fails, it fails in all.
  template <typename Work>
  void in_first_process(const Work& work) const;
  void gather();
  void checkpoint();
  void roll_back();

  Log log_;
  Case draft_;  ///< empty once the model is initialised
  std::shared_ptr<const Team> team_;
  std::string calibration_;
  std::unique_ptr<Run> run_;
  std::unique_ptr<Recorder> recorder_;
  Peaks peaks_;  ///< as at the checkpoint, or at the closing of the results
};

}  // namespace thalweg
