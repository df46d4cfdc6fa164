#pragma once

#include <cstdint>
#include <vector>

#include "core/state.hpp"
#include "solvers/channel/wet_points.hpp"
#include "solvers/semi_implicit/kernels.hpp"
#include "solvers/semi_implicit/links.hpp"
#include "solvers/semi_implicit/rationing.hpp"

namespace thalweg::semi_implicit {

/// The water in a network, and one implicit step of it.
///
///   dA/dt + dQ/dx = q
///   dQ/dt + d(beta Q^2 / A)/dx + g A dz/dx + g A Q|Q| / K^2 = 0
///
/// Volumes stand at points and velocities between them. Each Newton iteration eliminates the volumes, which
/// leaves a pentadiagonal system for each reach's discharges and a sparse one for the nodes' levels. The new
/// volumes are the old ones plus what crossed the faces, so no water is lost however early the iteration
/// stops.
class Scheme : public WetPoints {
 public:
  struct Outcome {
    bool converged = false;
    int iterations = 0;
    std::size_t point = 0;  ///< where it did not converge
  };

  Scheme(const Case& description, const Topology& topology);

  std::span<const Node> nodes() const { return nodes_.all(); }
  std::span<const LinkFlow> links() const { return links_.all(); }
  void open(std::span<const Port> ports) { nodes_.open(ports); }
  std::span<Port> ports() { return nodes_.ports(); }
  double deepest() const { return deepest_; }
  double storage() const;

  /// Tries a step. Whatever the outcome, `commit` or `roll_back` must follow.
  Outcome attempt(const Case& description, Stage stage);
  Worst score_accuracy(const Stage& stage, const Accuracy& accuracy);
  void commit(const Case& description, const Stage& stage);
  void roll_back();
  /// What entered through each boundary, and then each lateral, in the step just committed.
  void count_inflows(const Case& description, const Stage& stage, std::span<double> inflow);
  /// Whether the forcing jumps at the start of a step, or within it.
  bool jolts(const Case& description, const Stage& stage) const;
  /// Whether a conduit filled, or ceased to be full, anywhere in the step just tried.
  bool crossed_a_crown() const;

  /// Gives new levels to the points at which they are not NaN. A node takes the mean of its wet ends' new
  /// levels, unless it has its own in `node_levels`. Either may be empty.
  void set_levels(std::span<const double> levels, std::span<const double> node_levels = {});
  /// Holds the storages that have an initial level where they are, or lets them go.
  void pin_storages(const Case& description, bool pinned);
  /// The same for the discharges at faces. Returns a face, if any, at which the water is too thin to carry
  /// its own.
  std::optional<std::size_t> set_discharges(std::span<const double> discharges);
  /// Takes the water as being at rest in time, under the forcing at `time`.
  void forget_trend(const Case& description, double time);
  /// Takes each port as carrying what its reaches and laterals bring.
  void note_arrivals();
  void update_roughness(const Case& description, std::size_t reach);
  /// Follows the changes of any number of reaches.
  void take_up_roughness();

  void save(State& state) const;
  void restore(const State& state);

 private:
  Worst locate_worst(double score, const Worst& at_nodes) const;

  LinkedCells linked_cells() { return {grid(), columns_, nodes_.all()}; }
  LevelSystem make_system() const;
  void load_faces(std::size_t reach);
  void load_losses(const Case& description, std::size_t reach);
  void evaluate_points();
  /// Evaluates points and faces, and keeps the levels that `column::old_level` gives for interior points.
  void evaluate_with_old_levels();
  bool begin_step(const Case& description, const Stage& stage);
  void spread_laterals(const Case& description, const Stage& stage);
  /// One Newton iteration as far as the next volumes. Returns the largest overdraft.
  double solve(const Case& description, const Stage& stage);
  void advance(double kept);
  void curb_overshoots();
  bool nothing_moves() const;
  /// The forcing as it stands at `time`, which ends a step of length `dt` or, with none, begins one.
  void note_flows(const Case& description, double time, double dt);
  void place_lateral_flows();
  void note_port_speeds();
  /// Lets the momentum equation know what enters at taps.
  void dilute_at_taps(const Stage& stage);

  Nodes nodes_;
  Taps taps_;
  Links links_;
  LevelSystem system_;
  Rationing rationing_;
  std::vector<double> lateral_flows_;  ///< as asked for, now
  const Kernels* kernels_ = &kernels();
  double deepest_ = 0;
  bool roughness_changed_ = false;
};

}  // namespace thalweg::semi_implicit
