#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "case/access.hpp"
#include "case/topology.hpp"
#include "io/results/network_map.hpp"
#include "io/results/state_file.hpp"
#include "model/balance.hpp"
#include "model/geometry_fingerprint.hpp"
#include "model/harmonics.hpp"
#include "model/schedule.hpp"
#include "model/step_statistics.hpp"
#include "model/variation.hpp"
#include "solvers/solver.hpp"

namespace thalweg {

/// An initialised model: a prepared case, its solver, the time and the balance. It knows nothing of result
/// files or of the host. A call that fails changes nothing.
class Simulation {
 public:
  /// What stepping changes, beside the solver.
  struct Progress {
    double time = 0;
    Balance balance;
    StepStatistics statistics;
    Harmonics harmonics;
  };
  struct Snapshot {
    Progress progress;
    State solver;
  };

  /// Validates the case, and starts from its initial water or its restart.
  Simulation(Case description, Log& log);
  /// Stops before the start, so that copies can be varied. Each must then `start`.
  static Simulation unstarted(Case description, Log& log) { return {std::move(description), log, nullptr}; }
  /// From a state, or with none from the initial water.
  void start(const std::optional<SavedState>& state, Log& log);
  /// Takes a member's own forcing.
  void become_member(std::size_t member, Log& log);

  const Case& description() const { return description_; }
  const Topology& topology() const { return geometry_->topology; }
  const NetworkMap& map() const { return geometry_->map; }
  const Solver& solver() const { return *solver_; }
  const Balance& balance() const { return progress_.balance; }
  const StepStatistics& statistics() const { return progress_.statistics; }
  const Harmonics& harmonics() const { return progress_.harmonics; }
  double time() const { return progress_.time; }
  Schedule schedule() const;
  bool finished() const;

  /// Takes one step towards `until`, and no further than the next stop. Allocates nothing.
  void step(double until, Log& log);
  /// Renames the present time to one that the schedule counts as the same.
  void call_it(double time) { progress_.time = time; }
  void gather() { solver_->gather(); }

  /// Allocates nothing when `snapshot` has been used before.
  void save(Snapshot& snapshot) const;
  void restore(const Snapshot& snapshot);

  struct Change {
    Key key;
    Value value;
  };
  /// Sets live options: all of them or none.
  void set_options(std::span<Change> changes, Log& log);
  void set_roughness(std::string_view reach, double chainage, double channel_manning,
                     double overbank_manning);
  /// Changes a field of the solver, and enters the volume in the balance.
  void write(Field field, std::span<const double> values, Account Balance::*account = &Balance::set_fields);

  SavedState state() const;
  /// The state's time on this case's clock. Refuses a state that does not fit.
  double time_of(const SavedState& saved) const;
  void load_state(const SavedState& saved, Log& log);

 private:
  /// Fixed at initialisation, and shared between copies.
  struct Geometry {
    Topology topology;
    NetworkMap map;
    GeometryFingerprint fingerprint;
    std::vector<double> marks;  ///< of the schedule
  };
  /// A solver that is cloned when it is copied.
  struct OwnedSolver : std::unique_ptr<Solver> {
    OwnedSolver() = default;
    OwnedSolver(const OwnedSolver& other) : unique_ptr(other->clone()) {}
    OwnedSolver(OwnedSolver&&) = default;
    OwnedSolver& operator=(OwnedSolver&&) = default;
  };

  Simulation(Case description, Log& log, std::nullptr_t unstarted);

  /// Varies the case again after a change, and tells the solver of that and of the roughness of some reaches.
  void take_up_changes(std::vector<std::size_t> reaches);
  void begin_at(double time, Balance balance);
  void remember_original();
  /// Unlike load_state, a failure leaves this object half changed.
  void resume(const SavedState& saved, Log& log);

  Case description_;
  std::shared_ptr<const Case> original_;  ///< before the first live change; null until then
  std::shared_ptr<const Geometry> geometry_;
  Variation variation_;
  OwnedSolver solver_;
  Progress progress_;
  double default_interval_ = 0;
  double checked_from_ = 0;     ///< the case's series are known to be sound from this time on
  std::vector<double> inflow_;  ///< of one step
};

/// What `initial.restart` names, if anything.
std::optional<SavedState> restart_of(const Case& description);

}  // namespace thalweg
