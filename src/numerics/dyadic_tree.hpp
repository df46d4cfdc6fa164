#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace thalweg {

/// A row of `roots` cells, each halved `levels` times. Nodes are numbered as in a heap: the halves of n are
/// 2n and 2n + 1, and level m runs from roots 2^m, left to right.
struct DyadicTree {
  std::size_t roots = 1;
  int levels = 0;

  std::size_t first(int level) const { return roots << level; }
  std::size_t finest_cells() const { return first(levels); }
  /// One more than the highest node.
  std::size_t size() const { return 2 * finest_cells(); }
  /// The first of the finest cells under a node, counted from 0, and how many there are.
  std::size_t start(std::size_t node, int level) const { return (node << (levels - level)) - finest_cells(); }
  std::size_t span(int level) const { return std::size_t{1} << (levels - level); }
};

/// The nodes that are to be halved. With each node it holds all those above it.
class SplitSet {
 public:
  explicit SplitSet(const DyadicTree& tree) : tree_(tree), held_(tree.finest_cells()) {}

  /// A finest cell has no halves, so it only brings in those above it.
  void add(std::size_t node) {
    if (node >= held_.size()) node /= 2;
    for (; node >= tree_.roots && held_[node] == 0; node /= 2) held_[node] = 1;
  }

  /// Also adds `reach` nodes of the same level on either side.
  void add_around(std::size_t node, int level, std::size_t reach = 1) {
    add(node);
    for (std::size_t k = 1; k <= reach; ++k) {
      if (node >= tree_.first(level) + k) add(node - k);
      if (node + k < tree_.first(level + 1)) add(node + k);
    }
  }

  /// Whether a node above the finest level was held. A walk down the tree thus empties the set.
  bool take(std::size_t node) {
    const bool held = held_[node] != 0;
    held_[node] = 0;
    return held;
  }

 private:
  DyadicTree tree_;
  std::vector<std::uint8_t> held_;
};

}  // namespace thalweg
