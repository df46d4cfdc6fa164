#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "numerics/splines/gauss.hpp"
#include "numerics/splines/wavelet_level.hpp"

namespace thalweg {
namespace {

std::vector<double> noise(std::size_t size) {
  std::mt19937 random(4);
  std::vector<double> values(size);
  for (double& value : values) value = std::uniform_real_distribution(-1.0, 1.0)(random);
  return values;
}

std::vector<double> split_function(const WaveletLevel& step, std::size_t entry) {
  std::vector<double> split(step.fine().size());
  std::vector<double> spline(split.size());
  split[entry] = 1;
  step.reconstruct(split, spline);
  return spline;
}

TEST(Gauss, IsExactToItsDegree) {
  for (int count = 1; count <= 6; ++count) {
    for (int degree = 0; degree < 2 * count; ++degree) {
      double sum = 0;
      for (const auto [x, weight] : gauss_rule(count)) sum += weight * std::pow(x, degree);
      EXPECT_NEAR(sum, 1.0 / (degree + 1), 2e-15) << count;
    }
  }
}

class Splines : public testing::TestWithParam<int> {
 protected:
  const int m = GetParam();
};
INSTANTIATE_TEST_SUITE_P(Order, Splines, testing::Values(2, 3, 4));

TEST_P(Splines, ReproduceALineAndItsSlope) {
  const SplineSpace space(m, 3);
  for (const double x : {0.0, 0.03, 0.25, 0.61, 0.99, 1.0}) {
    const SplineBasis basis = space.at(x);
    double value = 0;
    double slope = 0;
    for (int i = 0; i < m; ++i) {
      value += (2 + 3 * space.position(basis.first + i)) * basis.value[i];
      slope += (2 + 3 * space.position(basis.first + i)) * basis.slope[i];
    }
    EXPECT_NEAR(value, 2 + 3 * x, 1e-14);
    EXPECT_NEAR(slope, 3, 1e-13);
  }
}

TEST_P(Splines, WaveletsAreSemiOrthogonalWithPeakOne) {
  for (int j = least_wavelet_level(m); j <= 4; ++j) {
    const WaveletLevel step(SplineSpace(m, j + 1));
    for (std::size_t w = 0; w < step.wavelets(); ++w) {
      const auto wavelet = split_function(step, step.coarse().size() + w);
      std::vector<double> products(step.coarse().size());
      for (int cell = 0; cell < 2 << j; ++cell) {
        for (const auto [fraction, weight] : gauss_rule(m)) {
          const double x = (cell + fraction) / (2 << j);
          const SplineBasis b = step.coarse().at(x);
          for (int i = 0; i < m; ++i)
            products[b.first + i] += weight * b.value[i] * step.fine().value(wavelet, x);
        }
      }
      for (const double product : products) EXPECT_NEAR(product, 0, 1e-12) << j << " " << w;
      double peak = 0;
      for (int i = 0; i <= 2048; ++i) peak = std::max(peak, std::abs(step.fine().value(wavelet, i / 2048.0)));
      EXPECT_NEAR(peak, 1, 1e-3);
    }
  }
}

TEST_P(Splines, WaveletsVanishAtFixedEndsAlone) {
  const WaveletLevel step(SplineSpace(m, 5), {.left = true});
  for (std::size_t entry = 1; entry < step.fine().size(); ++entry) {
    EXPECT_EQ(step.fine().value(split_function(step, entry), 0), 0);
  }
  EXPECT_NEAR(step.fine().value(split_function(step, step.fine().size() - 1), 1), 1, 1e-12);
}

TEST_P(Splines, OneStepInvertsAndKeepsTheCoarseFunction) {
  for (const FixedEnds ends : {FixedEnds{}, {true, false}, {false, true}, {true, true}}) {
    for (const int level : {least_wavelet_level(m) + 1, 9}) {
      const WaveletLevel step(SplineSpace(m, level), ends);
      auto split = noise(step.fine().size());
      auto spline = split;
      auto again = split;
      step.reconstruct(split, spline);
      step.decompose(spline, again);
      for (std::size_t i = 0; i < split.size(); ++i) EXPECT_NEAR(again[i], split[i], 1e-12);
      std::fill_n(split.rbegin(), step.wavelets(), 0.0);
      step.reconstruct(split, spline);
      for (const double x : {0.0, 0.001, 0.4, 0.998, 1.0}) {
        EXPECT_NEAR(step.fine().value(spline, x), step.coarse().value(split, x), 1e-12);
      }
    }
  }
}

}  // namespace
}  // namespace thalweg
