#include "numerics/splines/wavelet_level.hpp"

#include <numeric>

#include "core/error.hpp"
#include "numerics/splines/chui_quak.hpp"
#include "numerics/splines/cox_de_boor.hpp"

namespace thalweg {

WaveletLevel::WaveletLevel(const SplineSpace& fine, FixedEnds ends)
    : fine_(fine), coarse_(fine.order(), fine.level() - 1) {
  if (coarse_.level() < least_wavelet_level(fine.order())) {
    fail(Status::internal, "there are no wavelets of order {} at level {}", fine.order(), coarse_.level());
  }
  add_coarse_splines();
  add_wavelets(ends);
  factorize();
}

void WaveletLevel::add_mask(std::size_t first, std::span<const double> weights) {
  for (; weights.front() == 0; ++first) weights = weights.subspan(1);
  while (weights.back() == 0) weights = weights.first(weights.size() - 1);
  firsts_.push_back(first);
  weights_.insert(weights_.end(), weights.begin(), weights.end());
  starts_.push_back(weights_.size());
}

/// Knot insertion by the Oslo algorithm: the recurrence of the coarse B-splines, run on the fine knots.
void WaveletLevel::add_coarse_splines() {
  const int m = fine_.order();
  const Knots fine_knots{1 << fine_.level()};
  const Knots coarse_knots{1 << coarse_.level()};
  for (int spline = 0; spline < static_cast<int>(coarse_.size()); ++spline) {
    const int first = std::max(0, 2 * spline + 1 - m);
    const int last = std::min(2 * spline + 1, static_cast<int>(fine_.size()) - 1);
    std::array<double, most_spline_order + 1> weights{};
    for (int i = first; i <= last; ++i) {
      const int k = i + 1 - m;
      const int interval = std::max(k, 0) / 2;
      std::array<double, most_spline_order> b{1};
      for (int r = 1; r < m; ++r) raise_order(coarse_knots, interval, r, fine_knots[k + r] / 2, b);
      if (spline >= interval && spline < interval + m) weights[i - first] = b[spline - interval];
    }
    add_mask(first, weights);
  }
}

void WaveletLevel::add_wavelets(FixedEnds ends) {
  const int m = fine_.order();
  static constexpr std::array one{1.0};
  const auto at_end = [&](int index, bool fixed) {
    std::vector<double> wavelet = chui_quak_wavelet(m, index);
    const double end_value = fixed ? wavelet[0] : 0;
    const std::span<const double> end_spline = ends.by_fine_spline ? one : mask(0).weights;
    for (std::size_t i = 0; i < end_spline.size(); ++i) wavelet[i] -= end_value * end_spline[i];
    return wavelet;
  };
  for (int index = 0; index < m - 1; ++index) add_mask(0, at_end(index, ends.left));
  const std::vector<double> inner = chui_quak_wavelet(m, m - 1);
  for (std::size_t i = 0; i + 2 * (m - std::size_t{1}) < wavelets(); ++i) add_mask(2 * i, inner);
  for (int index = m - 2; index >= 0; --index) {
    std::vector<double> mirrored = at_end(index, ends.right);
    std::ranges::reverse(mirrored);
    add_mask(fine_.size() - mirrored.size(), mirrored);
  }
}

void WaveletLevel::factorize() {
  const std::size_t size = fine_.size();
  std::vector<std::size_t> entries(size);
  std::iota(entries.begin(), entries.end(), 0);
  std::ranges::inplace_merge(entries, entries.end() - std::ptrdiff_t(wavelets()), {}, [&](std::size_t entry) {
    return entry < coarse_.size() ? coarse_.position(entry) : position(entry - coarse_.size());
  });
  std::size_t reach = 0;
  for (std::size_t column = 0; column < size; ++column) {
    const auto [first, weights] = mask(entries[column]);
    const std::size_t last = first + weights.size() - 1;
    reach = std::max({reach, column - std::min(column, first), last - std::min(column, last)});
  }
  factors_ = BandMatrix(size, reach);
  swaps_.resize(size);
  for (std::size_t column = 0; column < size; ++column) {
    const auto [first, weights] = mask(entries[column]);
    for (std::size_t i = 0; i < weights.size(); ++i) factors_(first + i, column) = weights[i];
    swaps_[entries[column]] = column;
  }
  if (!factors_.factorize()) fail(Status::internal, "the wavelets are not a basis");
  // Follow each value through the exchanges made before its turn.
  for (std::size_t entry = 0; entry < size; ++entry) {
    entries[swaps_[entry]] = entries[entry];
    swaps_[entries[entry]] = swaps_[entry];
  }
}

double WaveletLevel::position(std::size_t wavelet) const {
  return (static_cast<double>(wavelet) + 0.5) / static_cast<double>(wavelets());
}

WaveletLevel::Mask WaveletLevel::mask(std::size_t entry) const {
  return {firsts_[entry], std::span(weights_).subspan(starts_[entry], starts_[entry + 1] - starts_[entry])};
}

std::span<double> WaveletLevel::decompose(std::span<const double> spline, std::span<double> split) const {
  std::copy_n(spline.begin(), fine_.size(), split.begin());
  factors_.solve(split);
  for (std::size_t entry = 0; entry < swaps_.size(); ++entry) std::swap(split[entry], split[swaps_[entry]]);
  return split.subspan(coarse_.size(), wavelets());
}

void WaveletLevel::reconstruct(std::span<const double> split, std::span<double> spline) const {
  std::fill_n(spline.begin(), fine_.size(), 0.0);
  for (std::size_t entry = 0; entry < fine_.size(); ++entry) {
    const auto [first, weights] = mask(entry);
    for (std::size_t i = 0; i < weights.size(); ++i) spline[first + i] += weights[i] * split[entry];
  }
}

void WaveletLevel::gather(std::span<const double> moments, std::span<double> split) const {
  for (std::size_t entry = 0; entry < fine_.size(); ++entry) {
    const auto [first, weights] = mask(entry);
    split[entry] = std::inner_product(weights.begin(), weights.end(), &moments[first], 0.0);
  }
}

}  // namespace thalweg
