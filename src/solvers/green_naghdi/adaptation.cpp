#include "solvers/green_naghdi/adaptation.hpp"

namespace thalweg::green_naghdi {
namespace {

/// From one level to the next, smooth details fall fourfold and the threshold doubles.
constexpr double steepening = 8;

}  // namespace

Adaptation::Adaptation(std::shared_ptr<const Terrain> terrain, double threshold, double gravity)
    : terrain_(std::move(terrain)),
      threshold_(threshold),
      gravity_(gravity),
      nodes_(terrain_->tree.size()),
      splits_(terrain_->tree) {}

void Adaptation::adapt(Mesh& mesh) { rebuild(mesh, threshold_ == 0); }

void Adaptation::rebuild(Mesh& mesh, bool fully) {
  const DyadicTree& tree = terrain_->tree;
  if (fully && mesh.count == tree.finest_cells()) return;
  const double depth = std::max(mesh.greatest_depth(), dry_depth);
  per_height_ = fully ? 0 : 1 / (threshold_ * depth);
  per_flow_ = per_height_ / std::sqrt(gravity_ * depth);

  std::size_t next = 0;
  for (std::size_t root = tree.first(0); root < tree.first(1); ++root) analyse(mesh, next, root, 0);
  mark_faces(mesh);
  mesh.count = 0;
  for (std::size_t root = tree.first(0); root < tree.first(1); ++root) descend(mesh, root, 0, fully);
}

/// Decomposition, thresholding and prediction under one node. `next` is the first active cell there.
void Adaptation::analyse(const Mesh& mesh, std::size_t& next, std::size_t node, int level) {
  if (mesh.cells[next].node == node) {
    nodes_[node] = {mesh.water[next++], false};
    return;
  }
  analyse(mesh, next, 2 * node, level + 1);
  analyse(mesh, next, 2 * node + 1, level + 1);
  const Water& left = nodes_[2 * node].water;
  const Water& right = nodes_[2 * node + 1].water;
  const TwoScales surface = decompose({left.depth + terrain_->nodes[2 * node].bed.mean, left.tilt},
                                      {right.depth + terrain_->nodes[2 * node + 1].bed.mean, right.tilt});
  const TwoScales flow = decompose(left.flow, right.flow);
  nodes_[node] = {{0.5 * (left.depth + right.depth), surface.coarse.slope, flow.coarse}, true};
  if (std::max(left.depth, right.depth) <= dry_depth) return;

  const double size = significance(surface.details.size(), flow.details.size(), level);
  if (size > 1) splits_.add_around(node, level);
  if (size > steepening) {
    splits_.add(2 * node);
    splits_.add(2 * node + 1);
  }
}

/// What no detail shows: forcing about to enter at an end, a shore, and a jump that lies on a face.
void Adaptation::mark_faces(const Mesh& mesh) {
  const DyadicTree& tree = terrain_->tree;
  splits_.add_around(tree.finest_cells(), tree.levels, 2);
  splits_.add_around(tree.size() - 1, tree.levels, 2);
  for (std::size_t i = 1; i < mesh.count; ++i) {
    const Water& left = mesh.water[i - 1];
    const Water& right = mesh.water[i];
    if ((left.depth > dry_depth) != (right.depth > dry_depth)) {
      splits_.add_around(tree.finest_cells() + terrain_->start(mesh.cells[i]), tree.levels, 4);
    } else if (left.depth > dry_depth) {
      const double surface = mesh.cells[i].surface(right).left() - mesh.cells[i - 1].surface(left).right();
      const double flow = right.flow.left() - left.flow.right();
      for (const Cell* cell : {&mesh.cells[i - 1], &mesh.cells[i]}) {
        if (significance(std::abs(surface), std::abs(flow), cell->level) > steepening)
          splits_.add(cell->node);
      }
    }
  }
}

/// Whether a node holds water that may not cover all the bed under it.
bool Adaptation::shoals(std::size_t node) const {
  const Water& water = nodes_[node].water;
  const Terrain::Node& ground = terrain_->nodes[node];
  return water.depth > dry_depth &&
         (water.depth <= std::abs(ground.bed.slope) ||
          0.5 * water.depth < std::abs(water.tilt - ground.bed.slope) + ground.relief);
}

/// The halves continue the level and the discharge, as far as their depths allow.
void Adaptation::halve(std::size_t node) {
  const Water& whole = nodes_[node].water;
  const double step = terrain_->nodes[2 * node + 1].bed.mean - terrain_->nodes[2 * node].bed.mean;
  const double gain = std::clamp(0.5 * (whole.tilt - step), -whole.depth, whole.depth);
  std::array<Line, 2> flows = reconstruct(whole.flow);
  if (std::abs(gain) > 0.5 * whole.depth)
    flows = reconstruct({whole.flow.mean, 2 * whole.flow.mean * gain / whole.depth});
  nodes_[2 * node] = {{whole.depth - gain, 0.5 * whole.tilt, flows[0]}, false};
  nodes_[2 * node + 1] = {{whole.depth + gain, 0.5 * whole.tilt, flows[1]}, false};
}

void Adaptation::descend(Mesh& mesh, std::size_t node, int level, bool fully) {
  if (level < terrain_->tree.levels &&
      (splits_.take(node) || fully || terrain_->nodes[node].detail * per_height_ > 1 || shoals(node))) {
    if (!nodes_[node].split) halve(node);
    descend(mesh, 2 * node, level + 1, fully);
    descend(mesh, 2 * node + 1, level + 1, fully);
    return;
  }
  const Cell cell = terrain_->cell(node, level);
  cell.make_positive(nodes_[node].water);
  mesh.add(cell, nodes_[node].water);
}

}  // namespace thalweg::green_naghdi
