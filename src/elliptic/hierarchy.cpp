#include "elliptic/hierarchy.hpp"

namespace thalweg::elliptic {

WaveletTransform wavelets_on(const Axes& axes, std::array<FixedEnds, 2> ends, bool by_fine_spline) {
  std::vector<WaveletTransform::Direction> directions;
  int least_level = std::numeric_limits<int>::max();
  for (int axis = 0; axis < 2; ++axis) {
    const std::optional<SplineSpace>& splines = axes[axis].splines;
    if (!splines) continue;
    ends[axis].by_fine_spline = by_fine_spline;
    directions.push_back({*splines, ends[axis]});
    least_level = std::min(least_level, splines->level());
  }
  return {directions, std::max(0, least_level - coarsest_level(axes[0].order()))};
}

Hierarchy::Hierarchy(const Axes& axes, const Boundary& boundary)
    : trial(wavelets_on(axes, boundary.ends(), false)) {
  const auto on_held_side = [&](const Axes& splines, int i, int k) {
    const auto& [x, y] = boundary.ends();
    return (x.left && i == 0) || (x.right && i == splines[0].size() - 1) || (y.left && k == 0) ||
           (y.right && k == splines[1].size() - 1);
  };
  const auto at_step = [&](int step) { return Axes{axes[0].coarsened(step), axes[1].coarsened(step)}; };
  // A coarse B-spline is held if any of the fine ones that make it is. Their weights are positive.
  Grid held = 1 - boundary.free().array();
  for (int step = 0; step <= trial.steps(); ++step) {
    const bool coarsest = step == trial.steps();
    Level level{.axes = at_step(step)};
    const Axes coarse = at_step(coarsest ? step : step + 1);
    level.free = (held.topLeftCorner(level.axes[0].size(), level.axes[1].size()).array() == 0).cast<double>();
    for (int k = 0; k < level.free.cols(); ++k) {
      for (int i = 0; i < level.free.rows(); ++i) {
        const Eigen::Index entry = i + k * held.rows();
        const bool is_wavelet = i >= coarse[0].size() || k >= coarse[1].size();
        if ((coarsest || is_wavelet) && !on_held_side(coarse, i, k)) level.basis.push_back(entry);
        if (level.free(i, k) != 0 && on_held_side(level.axes, i, k)) level.trace.push_back(entry);
      }
    }
    levels.push_back(std::move(level));
    if (!coarsest) trial.gather(step, flat(held));
  }
}

}  // namespace thalweg::elliptic
