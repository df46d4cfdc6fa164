#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <numbers>
#include <random>

#include "numerics/dormand_prince.hpp"
#include "numerics/rbf/differentiation.hpp"
#include "numerics/rbf/mirrored_derivative.hpp"
#include "support/errors.hpp"

namespace thalweg::test {
namespace {

constexpr auto partials = std::to_array<Partial>({{0, 0}, {1, 0}, {0, 1}, {2, 0}, {1, 1}, {0, 2}});

/// A jittered grid on a unit square far from the origin.
std::vector<Centre> scatter(int side) {
  std::mt19937 random(3);
  std::uniform_real_distribution<double> jitter(0.2, 0.8);
  std::vector<Centre> centres;
  for (int i = 0; i < side; ++i) {
    for (int j = 0; j < side; ++j)
      centres.push_back({1000 + (i + jitter(random)) / side, (j + jitter(random)) / side});
  }
  return centres;
}

/// Derivatives of  sin(2 x) exp(y).
std::vector<double> smooth(std::span<const Centre> places, Partial partial = {}) {
  std::vector<double> values;
  for (const auto [x, y] : places)
    values.push_back(std::pow(2, partial.x) * std::sin(2 * x + partial.x * std::numbers::pi / 2) *
                     std::exp(y));
  return values;
}

double mean_distance(const std::vector<double>& a, const std::vector<double>& b) {
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) sum += std::abs(a[i] - b[i]);
  return sum / static_cast<double>(a.size());
}

TEST(Dense, SolvesAcrossTilesAndEstimatesTheCondition) {
  std::mt19937 random(1);
  std::normal_distribution<double> normal;
  for (const std::size_t n : {1U, 64U, 150U}) {
    DenseMatrix matrix(n, n);
    std::generate_n(matrix.data(), n * n, [&] { return normal(random); });
    std::vector<double> solution(n * 70);
    std::ranges::generate(solution, [&] { return normal(random); });
    DenseMatrix sides(n, 70);
    multiply(matrix, solution, {sides.data(), solution.size()});
    double last = 0;
    for (std::size_t j = 0; j < n; ++j) last += matrix(n - 1, j) * solution[69 * n + j];
    EXPECT_NEAR(sides(n - 1, 69), last, 1e-12);
    DenseLu(matrix).solve(sides);
    EXPECT_LT(mean_distance(solution, {sides.data(), sides.data() + solution.size()}), 1e-11);
  }
  DenseMatrix hilbert(4, 4);
  EXPECT_TRUE(std::isinf(DenseLu(hilbert).condition()));
  for (std::size_t i = 0; i < 4; ++i) {
    for (std::size_t j = 0; j < 4; ++j) hilbert(i, j) = 1 / static_cast<double>(i + j + 1);
  }
  EXPECT_NEAR(DenseLu(hilbert).condition(), 28375, 1);
}

TEST(Rbf, KernelsAgreeWithTheirDerivatives) {
  for (const char* name : {"gaussian", "multiquadric", "inverse-multiquadric", "inverse-quadratic", "cubic",
                           "quartic", "quintic", "thin-plate", "wendland-2", "wendland-4", "wendland-6"}) {
    const auto phi = [&](double r) { return RadialKernel::named(name).at(r, 0.7); };
    const double h = 1e-4;
    for (const double r : {0.2, 0.9, 1.7}) {
      EXPECT_NEAR(phi(r).slope_over_r * r, (phi(r + h).value - phi(r - h).value) / (2 * h), 1e-6) << name;
      EXPECT_NEAR(phi(r).curvature, (phi(r + h).value - 2 * phi(r).value + phi(r - h).value) / (h * h), 1e-5)
          << name;
    }
  }
}

TEST(Rbf, DifferentiatesGloballyInTwoDimensionsWithAnAutomaticShape) {
  const std::vector<Centre> centres = scatter(10);
  const std::vector<Centre> places{{1000.5, 0.5}, {1000.31, 0.72}, centres[44]};
  for (const char* name : {"gaussian", "multiquadric"}) {
    const auto with = [&](double shape) {
      return RbfInterpolant(centres, {RadialKernel::named(name), shape, 1, 2});
    };
    const RbfInterpolant chosen =
        with(flattest_shape([&](double shape) { return with(shape).condition(); }, 1e12, 0.1));
    EXPECT_NEAR(std::log10(chosen.condition()), 11.9, 0.1);
    for (const Partial partial : partials) {
      std::vector<double> found(places.size());
      multiply(chosen.weights(partial, places), smooth(centres), found);
      EXPECT_LT(mean_distance(found, smooth(places, partial)), 2e-5 * std::pow(20, partial.x + partial.y))
          << name;
    }
  }
}

TEST(Rbf, LocalDerivativesHaveTheOrderOfTheirPolynomials) {
  const auto error = [](int side, Partial partial) {
    const std::vector<Centre> centres = scatter(side);
    const LocalDerivatives local(centres, nearest_stencils(centres, 20),
                                 {RadialKernel::named("cubic"), 1, 3, 2}, {&partial, 1});
    std::vector<double> found(centres.size());
    local.apply(0, smooth(centres), found);
    return mean_distance(found, smooth(centres, partial));
  };
  for (const Partial partial : std::span(partials).subspan(1))
    EXPECT_GT(std::log2(error(10, partial) / error(20, partial)), 3.7 - partial.x - partial.y);
}

TEST(Rbf, RefusesPointsThatCannotInterpolate) {
  const std::vector<Centre> twice{{0}, {0}, {1}};
  const RbfInterpolant singular(twice, {RadialKernel::named("gaussian")});
  EXPECT_THAT([&] { singular.weights({1}, twice); }, Refuses("points repeat"));
  EXPECT_THAT(
      [&] {
        RbfInterpolant(twice, {RadialKernel::named("quintic"), 1, 2, 2});
      },
      Refuses("need 6 points"));
}

TEST(Rbf, TheMirroredDerivativeIsARowOfALongGlobalMatrix) {
  std::vector<Centre> line;
  for (int i = -80; i <= 80; ++i) line.push_back({1.0 * i});
  for (const char* name : {"gaussian", "inverse-quadratic", "cubic", "quartic", "thin-plate", "wendland-4"}) {
    const RadialKernel& kernel = RadialKernel::named(name);
    const DenseMatrix row = RbfInterpolant(line, {kernel, 0.5}).weights({1}, std::span(line).subspan(80, 1));
    const MirroredDerivative mirrored(kernel, 0.5, 1000, 0);
    for (const std::size_t mode : {100U, 500U, 900U}) {
      double wavenumber = 0;
      for (std::size_t j = 0; j < line.size(); ++j)
        wavenumber += row(0, j) * std::sin(std::numbers::pi * static_cast<double>(mode) * line[j].x / 1000);
      EXPECT_NEAR(mirrored.wavenumbers[mode], wavenumber, 1e-4) << name;
    }
  }
  const double condition = MirroredDerivative(RadialKernel::named("gaussian"), 0.5, 1000, 0).condition;
  EXPECT_NEAR(condition / std::exp(std::numbers::pi * std::numbers::pi), 0.5, 1e-3);
}

TEST(DormandPrince, HasOrderEight) {
  const auto error = [](int steps) {
    DormandPrince stepper(1);
    std::array y{1.0};
    const double dt = 4.0 / steps;
    for (int i = 0; i < steps; ++i) {
      stepper.step(std::array{y[0]}, dt, y,
                   [&](double share, std::span<const double> at, std::span<double> rate) {
                     rate[0] = at[0] * std::cos((i + share) * dt);
                     return true;
                   });
    }
    return std::abs(y[0] - std::exp(std::sin(4.0)));
  };
  EXPECT_GT(std::log2(error(4) / error(16)) / 2, 7.5);
}

}  // namespace
}  // namespace thalweg::test
