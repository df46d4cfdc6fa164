#pragma once

#include <memory>

#include "solvers/green_naghdi/mesh.hpp"

namespace thalweg::green_naghdi {

/// Chooses the active cells from the multiwavelet details of level, discharge and bed. It visits only the
/// active cells and the nodes above them, and remembers nothing from call to call.
class Adaptation {
 public:
  /// Waves cross under half a finest cell in a step, and prediction looks at least two cells ahead.
  static constexpr int steps_between = 4;

  Adaptation(std::shared_ptr<const Terrain> terrain, double threshold, double gravity);

  /// With no threshold, it gives the finest grid.
  void adapt(Mesh& mesh);
  void refine_fully(Mesh& mesh) { rebuild(mesh, true); }

 private:
  struct Node {
    Water water;
    bool split = false;  ///< its halves hold water of their own
  };

  void rebuild(Mesh& mesh, bool fully);
  void analyse(const Mesh& mesh, std::size_t& next, std::size_t node, int level);
  void mark_faces(const Mesh& mesh);
  void descend(Mesh& mesh, std::size_t node, int level, bool fully);
  void halve(std::size_t node);
  bool shoals(std::size_t node) const;
  /// The size of a change in level and discharge, over the threshold  2^(level - levels) epsilon.
  double significance(double surface, double flow, int level) const {
    return std::max(surface * per_height_, flow * per_flow_) *
           static_cast<double>(terrain_->tree.span(level));
  }

  std::shared_ptr<const Terrain> terrain_;
  double threshold_;
  double gravity_;
  double per_height_ = 0;
  double per_flow_ = 0;
  std::vector<Node> nodes_;
  SplitSet splits_;
};

}  // namespace thalweg::green_naghdi
