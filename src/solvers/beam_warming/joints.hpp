#pragma once

#include <optional>
#include <span>
#include <vector>

#include "numerics/block_tridiagonal.hpp"
#include "numerics/graph_system.hpp"
#include "solvers/beam_warming/columns.hpp"
#include "solvers/beam_warming/end_rows.hpp"
#include "solvers/channel/structures.hpp"

namespace thalweg::beam_warming {

/// A stretch of a reach between nodes or structures: one block-tridiagonal system.
struct Segment {
  RowRange rows;
  std::array<std::size_t, 2> joints{};  ///< at its first point and its last
};

/// Where segments end: a node of the network, or one side of a structure. It has a level, and holds no water.
struct Joint {
  double level = 0;
  double inflow = 0;  ///< through its boundary or structure, now

  std::optional<std::size_t> boundary;
  Boundary::Kind kind = Boundary::Kind::discharge;
  std::size_t first_end = 0;
  std::size_t ends = 0;
  /// Its level is an unknown of the network's system. The condition at any other joint is part of its one
  /// segment.
  bool shared = false;

  double old_level = 0;
  Linear outflow;  ///< over the step, and its derivative by the change of level

  bool held() const { return kind == Boundary::Kind::level; }
  bool drains() const { return Boundary::drains(kind); }
};

/// Closes the segments' systems, and ties them together through continuity at the joints.
class Joints {
 public:
  Joints(const Case& description, const Channel& channel);

  std::span<const Segment> segments() const { return segments_; }
  /// Reach r has the segments from first_segment(r) up to first_segment(r + 1).
  std::size_t first_segment(std::size_t reach) const { return first_segment_[reach]; }
  std::span<Joint> all() { return joints_; }
  std::span<const Joint> all() const { return joints_; }
  std::span<const End> ends_at(const Joint& joint) const {
    return std::span(ends_).subspan(joint.first_end, joint.ends);
  }
  /// The joint before the structures at one place; the next is the one after it.
  std::size_t before_barrier(std::size_t barrier) const { return nodes_ + 2 * barrier; }
  /// The least and the greatest discharge that its flaps and pumps allow.
  static std::pair<double, double> passable(const Barrier& barrier, const Structures& structures);
  double level_change(std::size_t joint) const { return level_changes_[joint]; }

  /// Replaces the first and last rows of each segment by its conditions.
  void close_rows(const Case& description, const Channel& channel, const Structures& structures,
                  const Stage& stage, Columns& columns);
  /// Puts back what the flux through each segment's first face needs of its rows.
  void reopen_rows(Columns& columns) const;
  /// Finds the changes of level, once each segment's response to them is known.
  void solve(const Columns& columns);
  /// Moves the water that passed the ends, so that each joint balances exactly.
  void exchange(const Channel& channel, const Stage& stage, Columns& columns);
  void roll_back();
  /// Gives each joint the level of its lowest end.
  void follow_ends(const Columns& columns);

 private:
  /// What passes the structures at one place, over the step.
  struct Passage {
    StructureFlow law;
    std::pair<double, double> range;
  };

  static std::vector<Segment> cut(const NetworkGrid& grid, std::vector<std::size_t>& first_segment);
  std::vector<GraphSystem::Edge> edges(std::size_t structures) const;
  void linearise_boundary(const Case& description, const Channel& channel, const Stage& stage,
                          const Columns& columns, std::size_t joint);
  void linearise_structures(const NetworkGrid& grid, const Structures& structures, const Stage& stage);
  void choose_modes(const Channel& channel, const Columns& columns, const Joint& joint);

  std::size_t nodes_;
  std::vector<std::size_t> first_segment_;
  std::vector<Segment> segments_;
  std::vector<Joint> joints_;
  std::vector<End> ends_;
  std::vector<Passage> barriers_;
  GraphSystem system_;
  std::vector<double> level_changes_;
};

}  // namespace thalweg::beam_warming
