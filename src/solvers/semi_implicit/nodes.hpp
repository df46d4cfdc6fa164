#pragma once

#include <optional>
#include <span>
#include <vector>

#include "solvers/channel/channel.hpp"
#include "solvers/semi_implicit/columns.hpp"
#include "solvers/semi_implicit/kernels.hpp"
#include "solvers/semi_implicit/level_system.hpp"
#include "solvers/semi_implicit/port.hpp"
#include "solvers/semi_implicit/stage.hpp"

namespace thalweg::semi_implicit {

/// The water that a node's pool and the ends of its reaches hold together, under one level.
struct Node {
  // The state
  double volume = 0;
  double level = 0;
  double inflow = 0;      ///< through its boundary or its port, now
  double level_rate = 0;  ///< over the last step; only for a pool

  double bed = 0;
  double surface = 0;  ///< d volume / d level
  double pool_surface = 0;
  double lateral_inflow = 0;  ///< now
  bool pinned = false;        ///< it keeps its level while a steady flow is sought
  bool wary = false;          ///< it has a pool or a link, and may be small for its flows
  bool ported = false;
  std::optional<std::size_t> boundary;
  Boundary::Kind kind = Boundary::Kind::discharge;

  // Held through a step; named as the columns are
  double old_volume = 0;
  double old_level = 0;
  double base_volume = 0;
  double given = 0;   ///< the level at the end of the step, or the volume of a discharge over it
  double supply = 0;  ///< of its own laterals
  double asked = 0;   ///< by them
  double demand = 0;
  double old_outflow = 0;  ///< the explicit share of what a rating or normal depth lets out
  double outflow_duration = 0;

  // One iteration
  Linear law;
  double outflow = 0;
  double taken = 0;
  double returned = 0;  ///< by its port
  double next_volume = 0;
  double rise = 0;
  double predicted_level = 0;

  bool held() const { return kind == Boundary::Kind::level || pinned; }
  bool drains() const { return Boundary::drains(kind); }
};

/// Junctions and boundaries. Once each reach's discharges are known as functions of the levels at its two
/// ends, continuity at the nodes is one sparse system for those levels.
class Nodes {
 public:
  Nodes(const Case& description, const Channel& channel);

  std::span<Node> all() { return nodes_; }
  std::span<const Node> all() const { return nodes_; }
  bool any_pool() const { return !pooled_.empty(); }
  /// Each port stands at a node that has a pool and no boundary.
  void open(std::span<const Port> ports);
  std::span<Port> ports() { return ports_; }
  void find_slots(const NetworkGrid& grid, const GraphSystem& matrix);

  /// Gives a node a level, and the volume that goes with it.
  void set_level(const Channel& channel, std::size_t node, double level);
  /// Gives the ends of the reaches their nodes' levels, and their share of the volume.
  void fill_ends(const Channel& channel, Columns& columns);
  /// Forgets what it has cached of the sections.
  void reload();

  /// Returns the largest overdraft.
  double begin_step(const Case& description, const Channel& channel, const Stage& stage,
                    const Columns& columns);
  void linearise_ports(const Stage& stage);
  void assemble(const Case& description, const Channel& channel, const Columns& columns, LevelSystem& system);
  /// The volumes that follow from the transfers. Returns the largest overdraft.
  double update_volumes(const Channel& channel, const LevelSystem& system, Columns& columns);
  Worst score_change(const Channel& channel) const;
  Worst score_linearity(const Channel& channel) const;
  /// Of the pools; the others are judged with the ends of their reaches.
  Worst score_accuracy(const Channel& channel, const Stage& stage, const Accuracy& accuracy) const;
  /// Moves to the next volumes, but not below `kept` of the present ones.
  void advance(const Channel& channel, double kept);
  void commit(const Stage& stage);
  void roll_back();

 private:
  struct End {
    Band band{.top_depth = 0};
    CrossSection::Cursor cursor;
    double bed = 0;
    double length = 0;
    std::size_t from_slot = 0;  ///< in the system: this node's row, the column of the reach's `from` node
    std::size_t to_slot = 0;
  };
  /// A node's volume, as a parabola in the level that holds between `low` and `high`.
  struct Storage {
    double volume = 0;
    double surface = 0;
    double flare = 0;
    double low = 0;
    double high = 0;
  };

  const Band& band_at(const Channel& channel, std::size_t end, double depth);
  Storage storage_at(const Channel& channel, std::size_t node, double level);
  double level_holding(const Channel& channel, std::size_t node, double volume);

  std::vector<Node> nodes_;
  std::vector<End> ends_;  ///< as the grid's
  std::vector<std::size_t> diagonal_slots_;
  std::vector<std::size_t> pooled_;  ///< the nodes that have a pool
  std::vector<Port> ports_;
};

}  // namespace thalweg::semi_implicit
