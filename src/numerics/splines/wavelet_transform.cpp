#include "numerics/splines/wavelet_transform.hpp"

namespace thalweg {

WaveletTransform::WaveletTransform(std::span<const Direction> directions, int steps) {
  for (std::size_t axis = 0; axis < directions.size(); ++axis) {
    const auto& [space, ends] = directions[axis];
    for (int step = 0; step < steps; ++step) {
      levels_.at(axis).emplace_back(SplineSpace(space.order(), space.level() - step), ends);
    }
  }
}

template <typename Operation>
void WaveletTransform::sweep(int step, std::span<double> values, Operation operation) const {
  const std::array<std::size_t, 2> stride{1, level(0, 0).fine().size()};
  for (int axis = 0; axis < 2 && !levels_[axis].empty(); ++axis) {
    const int across = 1 - axis;
    const std::size_t lines = levels_[across].empty() ? 1 : level(across, step).fine().size();
    std::vector<double> from(level(axis, step).fine().size());
    std::vector<double> to(from.size());
    for (std::size_t line = 0; line < lines; ++line) {
      const std::span<double> start = values.subspan(line * stride[across]);
      for (std::size_t i = 0; i < from.size(); ++i) from[i] = start[i * stride[axis]];
      (level(axis, step).*operation)(from, to);
      for (std::size_t i = 0; i < to.size(); ++i) start[i * stride[axis]] = to[i];
    }
  }
}

void WaveletTransform::reconstruct(int step, std::span<double> values) const {
  sweep(step, values, &WaveletLevel::reconstruct);
}

void WaveletTransform::gather(int step, std::span<double> values) const {
  sweep(step, values, &WaveletLevel::gather);
}

void WaveletTransform::decompose(std::span<double> values) const {
  for (int step = 0; step < steps(); ++step) sweep(step, values, &WaveletLevel::decompose);
}

void WaveletTransform::reconstruct(std::span<double> values) const {
  for (int step = steps() - 1; step >= 0; --step) reconstruct(step, values);
}

void WaveletTransform::gather(std::span<double> values) const {
  for (int step = 0; step < steps(); ++step) gather(step, values);
}

}  // namespace thalweg
