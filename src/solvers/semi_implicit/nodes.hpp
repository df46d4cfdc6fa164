#pragma once

#include <optional>
#include <span>
#include <vector>

#include "numerics/graph_system.hpp"
#include "solvers/channel/channel.hpp"
#include "solvers/semi_implicit/columns.hpp"
#include "solvers/semi_implicit/stage.hpp"

namespace thalweg::semi_implicit {

/// The water that the ends of the reaches at a node hold together, under one level.
struct Node {
  // The state
  double volume = 0;
  double level = 0;
  double inflow = 0;  ///< through its boundary, now

  double bed = 0;
  double surface = 0;  ///< d volume / d level
  std::optional<std::size_t> boundary;
  Boundary::Kind kind = Boundary::Kind::discharge;

  // Held through a step; named as the columns are
  double old_volume = 0;
  double old_level = 0;
  double base_volume = 0;
  double given = 0;  ///< the level at the end of the step, or the volume of a discharge over it
  double demand = 0;
  double old_outflow = 0;  ///< the explicit share of what a rating or normal depth lets out
  double outflow_duration = 0;

  // One iteration
  Linear law;
  double outflow = 0;
  double taken = 0;
  double next_volume = 0;
  double predicted_level = 0;

  bool held() const { return kind == Boundary::Kind::level; }
  bool drains() const { return kind == Boundary::Kind::rating || kind == Boundary::Kind::normal_depth; }
};

/// Junctions and boundaries. Once each reach's discharges are known as functions of the levels at its two
/// ends, continuity at the nodes is one sparse system for those levels.
class Nodes {
 public:
  Nodes(const Case& description, const Channel& channel);

  std::span<Node> all() { return nodes_; }
  std::span<const Node> all() const { return nodes_; }
  double level_change(std::size_t node) const { return level_changes_[node]; }

  /// Gives a node a level, and the volume that goes with it.
  void set_level(const Channel& channel, std::size_t node, double level);
  /// Gives the ends of the reaches their nodes' levels, and their share of the volume.
  void fill_ends(const Channel& channel, Columns& columns);
  /// Forgets what it has cached of the sections.
  void reload();

  /// Returns the largest overdraft.
  double begin_step(const Case& description, const Channel& channel, const Stage& stage,
                    const Columns& columns);
  void solve(const Case& description, const Channel& channel, const Columns& columns);
  /// The volumes that follow from the transfers. Returns the largest overdraft.
  double update_volumes(const Channel& channel, Columns& columns);
  Worst score_change(const Channel& channel) const;
  Worst score_linearity(const Channel& channel) const;
  /// Moves to the next volumes, but not below `kept` of the present ones.
  void advance(const Channel& channel, double kept);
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
  GraphSystem system_;
  std::vector<double> level_changes_;
};

}  // namespace thalweg::semi_implicit
