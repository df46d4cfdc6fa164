#include "geometry/map_layout.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace thalweg {
namespace {

constexpr std::size_t none = std::numeric_limits<std::size_t>::max();

bool has_path(const ReachLine& line) { return line.x.size() >= 2; }

/// Appends the places of points at `chainage` along a line.
void spread(std::span<const double> chainage, const ReachLine& line, MapLayout& layout) {
  std::vector<double> distance{0};
  for (std::size_t k = 1; k < line.x.size(); ++k) {
    distance.push_back(distance.back() + std::hypot(line.x[k] - line.x[k - 1], line.y[k] - line.y[k - 1]));
  }
  std::size_t k = 1;
  for (const double here : chainage) {
    const double length = chainage.back() - chainage.front();
    const double wanted = length > 0 ? (here - chainage.front()) / length * distance.back() : 0;
    while (k + 1 < distance.size() && distance[k] < wanted) ++k;
    const double piece = distance[k] - distance[k - 1];
    const double share = piece > 0 ? (wanted - distance[k - 1]) / piece : 0;
    layout.x.push_back(std::lerp(line.x[k - 1], line.x[k], share));
    layout.y.push_back(std::lerp(line.y[k - 1], line.y[k], share));
  }
}

/// Draws the reaches that have no path like a railway diagram. They form trees, which grow from the mapped
/// nodes or else from an outlet. Each reach runs left to right at its true length; a node's first branch
/// stays on its row, and the others take rows above. A reach that closes a loop is bowed.
class Diagram {
 public:
  Diagram(const NetworkPoints& points, std::span<const ReachLine> reaches, double metre) : reaches_(reaches) {
    for (std::size_t r = 0; r < reaches.size(); ++r) {
      const auto [from, to] = reaches[r].nodes;
      nodes_.resize(std::max({nodes_.size(), from + 1, to + 1}));
      lengths_.push_back((points.along(r).back() - points.along(r).front()) * metre);
      nodes_[from].outlet = false;
      if (has_path(reaches[r])) {
        pin(from, reaches[r].x.front(), reaches[r].y.front());
        pin(to, reaches[r].x.back(), reaches[r].y.back());
      } else {
        nodes_[from].reaches.push_back(r);
        nodes_[to].reaches.push_back(r);
      }
    }
    grow();
    for (const bool outlets_only : {true, false}) {
      for (std::size_t n = 0; n < nodes_.size(); ++n) {
        if (nodes_[n].reached || (outlets_only && !nodes_[n].outlet)) continue;
        reach(n);
        grow();
      }
    }
    count_rows();
    place();
  }

  ReachLine line(std::size_t r) {
    Node& a = nodes_[reaches_[r].nodes[0]];
    Node& b = nodes_[reaches_[r].nodes[1]];
    if (a.stem == r || b.stem == r) {  // the branches of a node fan out to one x, so they cannot cross
      const double corner = a.stem == r ? b.x - b.shortest_branch / 4 : a.x + a.shortest_branch / 4;
      return {.x = {a.x, corner, b.x}, .y = {a.y, a.stem == r ? a.y : b.y, b.y}};
    }
    a.loops = b.loops = std::max(a.loops, b.loops) + 1;
    const double bow = -0.6 * pitch_ * static_cast<double>(a.loops);
    const double inset = a.x == b.x ? bow : (b.x - a.x) / 4;
    return {.x = {a.x, a.x + inset, b.x - inset, b.x}, .y = {a.y, a.y + bow, b.y + bow, b.y}};
  }

 private:
  struct Node {
    std::vector<std::size_t> reaches;  ///< those with no path
    bool outlet = true;
    bool pinned = false;
    bool reached = false;
    std::size_t stem = none;  ///< the reach that leads to the root
    std::size_t parent = none;
    std::size_t rows = 0;   ///< that it and its branches take
    std::size_t row = 0;    ///< above its parent's
    std::size_t loops = 0;  ///< bows drawn here so far
    double shortest_branch = std::numeric_limits<double>::infinity();
    double x = 0;
    double y = 0;
  };

  void pin(std::size_t n, double x, double y) {
    if (nodes_[n].pinned) return;
    nodes_[n].pinned = true;
    nodes_[n].x = x;
    nodes_[n].y = y;
    reach(n);
  }

  void reach(std::size_t n) {
    nodes_[n].reached = true;
    order_.push_back(n);
  }

  /// Whether the flow runs from a node towards its root.
  bool upstream(std::size_t n) const { return reaches_[nodes_[n].stem].nodes[0] == n; }

  /// Breadth first, giving each new node its x.
  void grow() {
    for (; grown_ < order_.size(); ++grown_) {
      const std::size_t n = order_[grown_];
      for (const std::size_t r : nodes_[n].reaches) {
        const std::size_t next = reaches_[r].nodes[reaches_[r].nodes[0] == n ? 1 : 0];
        if (nodes_[next].reached) continue;
        reach(next);
        nodes_[next].stem = r;
        nodes_[next].parent = n;
        nodes_[next].x = nodes_[n].x + (upstream(next) ? -lengths_[r] : lengths_[r]);
        nodes_[n].shortest_branch = std::min(nodes_[n].shortest_branch, lengths_[r]);
      }
    }
  }

  void count_rows() {
    for (std::size_t i = order_.size(); i-- > 0;) {
      const std::size_t n = order_[i];
      Node& node = nodes_[n];
      for (const std::size_t r : node.reaches) {
        for (const std::size_t end : reaches_[r].nodes) {
          Node& branch = nodes_[end];
          if (branch.stem != r || branch.parent != n) continue;
          const bool row_is_taken = node.pinned || (node.stem != none && upstream(n) != upstream(end));
          branch.row = std::max<std::size_t>(node.rows, row_is_taken ? 1 : 0);
          node.rows = branch.row + branch.rows;
        }
      }
      node.rows = std::max<std::size_t>(node.rows, 1);
    }
  }

  void place() {
    double left = std::numeric_limits<double>::infinity();
    double right = -left;
    double rows = 1;
    for (const Node& node : nodes_) {
      if (!node.reaches.empty()) {
        left = std::min(left, node.x);
        right = std::max(right, node.x);
      }
      if (node.parent == none && !node.reaches.empty()) rows += static_cast<double>(node.rows);
    }
    // At most as tall as it is wide.
    pitch_ =
        std::max(right - left, *std::min_element(lengths_.begin(), lengths_.end())) / std::max(rows, 8.0);

    // Trees with no mapped node stack up: from the origin, or else above the map.
    double shift = -left;
    double free_y = 0;
    bool first_pin = true;
    for (const std::size_t n : order_) {
      const Node& node = nodes_[n];
      if (!node.pinned) break;
      const double above = node.y + pitch_ * static_cast<double>(node.rows + 1);
      shift = first_pin ? node.x : std::max(shift, node.x);
      free_y = first_pin ? above : std::max(free_y, above);
      first_pin = false;
    }
    double tree_shift = 0;  // the pinned trees come first in the order, then each free tree whole
    for (const std::size_t n : order_) {
      Node& node = nodes_[n];
      if (node.parent != none) {
        node.y = nodes_[node.parent].y + pitch_ * static_cast<double>(node.row);
      } else if (!node.pinned) {
        node.y = free_y;
        free_y += pitch_ * static_cast<double>(node.rows + 1);
        tree_shift = shift;
      }
      node.x += tree_shift;
    }
  }

  std::span<const ReachLine> reaches_;
  std::vector<double> lengths_;
  std::vector<Node> nodes_;
  std::vector<std::size_t> order_;  ///< parents before their branches
  std::size_t grown_ = 0;
  double pitch_ = 0;  ///< from row to row
};

}  // namespace

MapLayout lay_out(const NetworkPoints& points, std::span<const ReachLine> reaches, double metre) {
  MapLayout layout;
  if (reaches.empty()) return layout;
  Diagram diagram(points, reaches, metre);
  for (std::size_t r = 0; r < reaches.size(); ++r) {
    layout.schematic.push_back(!has_path(reaches[r]));
    spread(points.along(r), layout.schematic.back() ? diagram.line(r) : reaches[r], layout);
  }
  return layout;
}

}  // namespace thalweg
