#include "numerics/rbf/mirrored_derivative.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "numerics/mirror_transform.hpp"
#include "numerics/rbf/differentiation.hpp"

namespace thalweg {
namespace {

double mode_angle(std::size_t mode, std::size_t cells) {
  return std::numbers::pi * static_cast<double>(mode) / static_cast<double>(cells);
}

/// The points and their images stand on a circle, and distances are its chords. Both  A = phi(r_ij)  and
/// B = d phi / dx  are then circulant, and the eigenvalues of  D = B / A  are the ratios of their transforms.
double differentiate_on_circle(const RadialKernel& kernel, double shape, std::span<double> wavenumbers) {
  const std::size_t cells = wavenumbers.size() - 1;
  const double radius = 1 / mode_angle(1, cells);
  std::vector<double> values(cells + 1);
  std::vector<double> slopes(cells + 1);
  for (std::size_t i = 0; i <= cells; ++i) {
    const double angle = mode_angle(i, cells);
    const Radial phi = kernel.at(2 * radius * std::sin(angle / 2), shape);
    values[i] = phi.value;
    slopes[i] = phi.slope_over_r * radius * std::sin(angle);
  }
  MirrorTransform(cells).to_modes(values, slopes);
  for (std::size_t k = 1; k < cells; ++k) wavenumbers[k] = -slopes[k] / values[k];
  for (double& value : values) value = std::abs(value);
  const auto [least, most] = std::ranges::minmax(values);
  return least > 0 ? most / least : std::numeric_limits<double>::infinity();
}

/// A polyharmonic kernel grows too fast for that, but its transform is known, |k|^-(power + 1), and Poisson's
/// formula makes the wavenumber the mean of a mode's aliases with those weights.
void differentiate_by_aliases(int power, std::span<double> wavenumbers) {
  const std::size_t cells = wavenumbers.size() - 1;
  constexpr int aliases = 200;
  for (std::size_t k = 1; k < cells; ++k) {
    double moment = 0;
    double total = 0;
    for (int m = -aliases; m <= aliases; ++m) {
      const double alias = mode_angle(k, cells) + 2 * std::numbers::pi * m;
      double weight = 1 / std::abs(alias);
      for (int i = 0; i < power; ++i) weight /= std::abs(alias);
      moment += weight * alias;
      total += weight;
    }
    wavenumbers[k] = moment / total;
  }
}

/// Polynomials make a stencil exact for long waves, and give a polyharmonic kernel its order.
double differentiate_on_stencil(const RadialKernel& kernel, double shape, std::size_t stencil,
                                std::span<double> wavenumbers) {
  const std::size_t cells = wavenumbers.size() - 1;
  const std::size_t arm = stencil / 2;
  std::vector<Centre> centres(stencil);
  for (std::size_t j = 0; j < stencil; ++j) centres[j].x = static_cast<double>(j) - static_cast<double>(arm);
  const int degree = kernel.has_shape() ? 2 : std::clamp(static_cast<int>(arm), 2, 8);
  const RbfInterpolant interpolant(centres, {kernel, shape, degree});
  if (!std::isfinite(interpolant.condition())) return interpolant.condition();
  const DenseMatrix weights = interpolant.weights({.x = 1}, std::span(centres).subspan(arm, 1));
  for (std::size_t k = 1; k < cells; ++k) {
    for (std::size_t j = 1; j <= arm; ++j)
      wavenumbers[k] += (weights(0, arm + j) - weights(0, arm - j)) * std::sin(mode_angle(k * j, cells));
  }
  return interpolant.condition();
}

}  // namespace

MirroredDerivative::MirroredDerivative(const RadialKernel& kernel, double shape, std::size_t cells,
                                       std::size_t stencil)
    : wavenumbers(cells + 1) {
  if (stencil > 0) {
    condition = differentiate_on_stencil(kernel, shape, stencil, wavenumbers);
  } else if (kernel.has_shape()) {
    condition = differentiate_on_circle(kernel, shape, wavenumbers);
  } else {
    differentiate_by_aliases(kernel.power, wavenumbers);
  }
}

double MirroredDerivative::long_wave_error() const {
  const std::size_t cells = wavenumbers.size() - 1;
  if (!std::isfinite(wavenumbers[1])) return std::numeric_limits<double>::infinity();
  double worst = 0;
  for (std::size_t k = 1; k <= std::max<std::size_t>(cells / 8, 1); ++k)
    worst = std::max(worst, std::abs(wavenumbers[k] / mode_angle(k, cells) - 1));
  return worst;
}

}  // namespace thalweg
