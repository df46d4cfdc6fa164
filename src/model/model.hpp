#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "model/fields.hpp"
#include "model/recorder.hpp"
#include "model/simulation.hpp"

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
  const Case& description() const { return simulation_ ? simulation_->description() : draft_; }
  /// The case, for adding items; refused once the model is initialised.
  Case& draft();
  /// These two are refused until the model is initialised.
  const Simulation& simulation() const;
  const Fields& fields() const;
  bool initialized() const { return simulation_.has_value(); }
  double time() const { return simulation_ ? simulation_->time() : 0; }

  void set(std::string_view key, Value value);
  void set_from_text(std::string_view key, std::string_view text);
  void set_roughness(std::string_view reach, double chainage, double channel_manning,
                     double overbank_manning);
  void set_field(std::string_view name, std::span<const double> values);

  void initialize();
  void step();
  void run_until(double until, const Progress& progress = {});

  void open_results(const std::filesystem::path& directory);
  void close_results();
  bool results_open() const { return recorder_ != nullptr; }
  std::string summary() const;
  void load_state(const std::filesystem::path& path);

 private:
  Simulation& running();
  /// Takes one step and records it. After a failure the caller rolls back.
  void advance(double until);
  void checkpoint();
  void roll_back();

  Log log_;
  Case draft_;  ///< empty once the model is initialised
  std::optional<Simulation> simulation_;
  std::shared_ptr<const Fields> fields_;
  std::unique_ptr<Recorder> recorder_;
  Peaks peaks_;  ///< as at the checkpoint, or at the closing of the results
  Simulation::Snapshot snapshot_;
};

}  // namespace thalweg
