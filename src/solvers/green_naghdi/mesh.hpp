#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "case/case.hpp"
#include "numerics/dyadic_tree.hpp"
#include "numerics/multiwavelet.hpp"
#include "solvers/channel/channel.hpp"

namespace thalweg::green_naghdi {

/// The unknowns of a cell.
struct Water {
  double depth = 0;  ///< the mean
  double tilt = 0;   ///< the slope coefficient of the level
  Line flow;         ///< the discharge per unit of width
};

/// An active node of the tree.
struct Cell {
  std::size_t node = 0;
  int level = 0;
  Line bed;
  double length = 0;
  double per_length = 0;

  /// Water too thin to cover the bed with a level surface is taken to lie level on a level bed, which keeps
  /// a shore at rest wherever it falls in the cell.
  bool thin(const Water& water) const { return water.depth <= std::max(std::abs(bed.slope), dry_depth); }
  Line surface(const Water& water) const { return {water.depth + bed.mean, water.tilt}; }
  Line depth(const Water& water) const { return {water.depth, thin(water) ? 0 : water.tilt - bed.slope}; }

  /// Keeps the means, and bounds the slopes so that the depth is nowhere negative and the velocity is finite.
  void make_positive(Water& water) const {
    if (thin(water)) {
      water = {water.depth, 0, {water.depth > dry_depth ? water.flow.mean : 0, 0}};
    } else if (const double slope = water.tilt - bed.slope; std::abs(slope) > 0.5 * water.depth) {
      const double bounded = std::clamp(slope, -water.depth, water.depth);
      if (bounded != slope) water.tilt = bed.slope + bounded;
      water.flow.slope = water.flow.mean * bounded / water.depth;
    }
  }
};

/// The active cells from left to right. The arrays always have room for the finest grid.
struct Mesh {
  explicit Mesh(std::size_t room) : cells(room), water(room) {}

  void add(const Cell& cell, const Water& held) {
    cells[count] = cell;
    water[count++] = held;
  }
  double greatest_depth() const {
    double depth = 0;
    for (std::size_t i = 0; i < count; ++i) depth = std::max(depth, water[i].depth);
    return depth;
  }

  std::vector<Cell> cells;
  std::vector<Water> water;
  std::size_t count = 0;
};

/// The reach and its bed at every scale. On the finest grid the bed is straight from point to point.
struct Terrain {
  struct Node {
    Line bed;
    double relief = 0;  ///< a bound on how far the finest bed lies from that line
    double detail = 0;  ///< the largest detail at or under the node, each times 2^(levels - its level)
  };

  explicit Terrain(const Case& description);

  Cell cell(std::size_t node, int level) const {
    const auto index = static_cast<std::size_t>(level);
    return {node, level, nodes[node].bed, lengths[index], per_lengths[index]};
  }
  Cell finest(std::size_t index) const { return cell(tree.finest_cells() + index, tree.levels); }
  std::size_t start(const Cell& cell) const { return tree.start(cell.node, cell.level); }

  DyadicTree tree;
  double width;
  NetworkPoints points;     ///< the faces of the finest grid
  std::vector<double> bed;  ///< at the points
  std::vector<Node> nodes;
  std::vector<double> lengths;  ///< of a cell on each level
  std::vector<double> per_lengths;
};

}  // namespace thalweg::green_naghdi
