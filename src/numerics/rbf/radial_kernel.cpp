#include "numerics/rbf/radial_kernel.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/error.hpp"

namespace thalweg {
namespace radial {
namespace {

Radial gaussian(double s) {
  const double e = std::exp(-s * s);
  return {e, -2 * e, (4 * s * s - 2) * e};
}

/// (1 + s^2)^(Halves / 2)
template <int Halves>
Radial quadric(double s) {
  const double base = 1 + s * s;
  const double value = std::pow(base, 0.5 * Halves);
  const double slope = Halves * value / base;
  return {value, slope, slope * (1 + (Halves - 2) * s * s / base)};
}

template <int Power>
Radial odd_power(double s) {
  const double lower = std::pow(s, Power - 2);
  return {lower * s * s, Power * lower, Power * (Power - 1) * lower};
}

/// s^Power log s. An even power alone is a polynomial, whose matrix is singular.
template <int Power>
Radial even_power(double s) {
  if (s == 0) return {};
  const double lower = std::pow(s, Power - 2);
  const double log = std::log(s);
  return {lower * s * s * log, lower * (Power * log + 1),
          lower * (Power * (Power - 1) * log + 2 * Power - 1)};
}

// Wendland's functions for up to three dimensions, with 2, 4 and 6 continuous derivatives.
Radial wendland_2(double s) {
  const double t = std::max(1 - s, 0.0);
  return {t * t * t * t * (4 * s + 1), -20 * t * t * t, 20 * t * t * (4 * s - 1)};
}

Radial wendland_4(double s) {
  const double t = std::max(1 - s, 0.0);
  const double t4 = std::pow(t, 4);
  return {t4 * t * t * ((35 * s + 18) * s + 3), -56 * t4 * t * (5 * s + 1), 56 * t4 * ((35 * s - 4) * s - 1)};
}

Radial wendland_6(double s) {
  const double t = std::max(1 - s, 0.0);
  const double t6 = std::pow(t, 6);
  return {t6 * t * t * (((32 * s + 25) * s + 8) * s + 1), -22 * t6 * t * ((16 * s + 7) * s + 1),
          22 * t6 * (((160 * s + 15) * s - 6) * s - 1)};
}

constexpr auto kernels = std::to_array<RadialKernel>({
    {"gaussian", gaussian},
    {"multiquadric", quadric<1>},
    {"inverse-multiquadric", quadric<-1>},
    {"inverse-quadratic", quadric<-2>},
    {"cubic", odd_power<3>, 3},
    {"quartic", even_power<4>, 4},
    {"quintic", odd_power<5>, 5},
    {"thin-plate", even_power<2>, 2},
    {"wendland-2", wendland_2},
    {"wendland-4", wendland_4},
    {"wendland-6", wendland_6},
});

}  // namespace
}  // namespace radial

const RadialKernel& RadialKernel::named(std::string_view name) {
  for (const RadialKernel& kernel : radial::kernels) {
    if (kernel.name == name) return kernel;
  }
  fail(Status::argument, "there is no kernel '{}'", name);
}

double flattest_shape(const std::function<double(double)>& condition, double limit, double spacing) {
  return last_working_shape([&](double shape) { return condition(shape) <= limit; }, 10 / spacing,
                            1e-5 / spacing);
}

double last_working_shape(const std::function<bool(double)>& works, double good, double bad) {
  for (int halving = 0; halving < 14; ++halving) {
    const double middle = std::sqrt(good * bad);
    (works(middle) ? good : bad) = middle;
  }
  return good;
}

}  // namespace thalweg
