#include "numerics/mirror_transform.hpp"

#include <algorithm>
#include <complex>
#include <unsupported/Eigen/FFT>
#include <vector>

namespace thalweg {

struct MirrorTransform::Plan {
  Eigen::FFT<double> fft{{}, Eigen::FFT<double>::HalfSpectrum};
  std::vector<double> period;  ///< the sum of the two functions, there and back
  std::vector<std::complex<double>> modes;

  void forward() { fft.fwd(modes.data(), period.data(), std::ssize(period)); }
  void back() { fft.inv(period.data(), modes.data(), std::ssize(period)); }
};

std::size_t MirrorTransform::quick_size(std::size_t least) {
  for (std::size_t half = std::max<std::size_t>((least + 1) / 2, 1);; ++half) {
    std::size_t rest = half;
    for (const std::size_t prime : {2U, 3U, 5U}) {
      while (rest % prime == 0) rest /= prime;
    }
    if (rest == 1) return 2 * half;
  }
}

MirrorTransform::MirrorTransform(std::size_t cells) : cells_(cells), plan_(std::make_unique<Plan>()) {
  plan_->period.resize(2 * cells);
  plan_->modes.resize(cells + 1);
  // Eigen makes its tables at the first use.
  plan_->forward();
  plan_->back();
}

MirrorTransform::~MirrorTransform() = default;

void MirrorTransform::to_modes(std::span<double> even, std::span<double> odd) {
  std::vector<double>& period = plan_->period;
  period[0] = even[0];
  period[cells_] = even[cells_];
  for (std::size_t i = 1; i < cells_; ++i) {
    period[i] = even[i] + odd[i];
    period[2 * cells_ - i] = even[i] - odd[i];
  }
  plan_->forward();
  for (std::size_t k = 0; k <= cells_; ++k) {
    even[k] = plan_->modes[k].real();
    odd[k] = -plan_->modes[k].imag();
  }
}

void MirrorTransform::to_points(std::span<double> even, std::span<double> odd) {
  for (std::size_t k = 0; k <= cells_; ++k) plan_->modes[k] = {even[k], -odd[k]};
  plan_->back();
  const std::vector<double>& period = plan_->period;
  even[0] = period[0];
  even[cells_] = period[cells_];
  odd[0] = odd[cells_] = 0;
  for (std::size_t i = 1; i < cells_; ++i) {
    even[i] = 0.5 * (period[i] + period[2 * cells_ - i]);
    odd[i] = 0.5 * (period[i] - period[2 * cells_ - i]);
  }
}

}  // namespace thalweg
