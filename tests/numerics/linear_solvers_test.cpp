#include <gtest/gtest.h>

#include <random>
#include <vector>

#include "numerics/compensated_sum.hpp"
#include "numerics/graph_system.hpp"
#include "numerics/pentadiagonal.hpp"
#include "numerics/root.hpp"

namespace thalweg {
namespace {

std::vector<double> random_values(std::size_t count, std::mt19937_64& random) {
  std::vector<double> values(count);
  for (double& value : values) value = std::uniform_real_distribution(-1.0, 1.0)(random);
  return values;
}

TEST(Pentadiagonal, RecoversChosenSolutionsOfTwoSystemsOfAnySizes) {
  std::mt19937_64 random(1);
  for (std::size_t n = 1; n < 30; ++n) {
    const std::size_t split = n % 4 == 0 ? n / 2 : random() % (n + 1);
    std::array<std::vector<double>, 5> bands;
    std::array<std::vector<double>, 3> wanted;
    std::array<std::vector<double>, 3> sides;
    for (auto& band : bands) band = random_values(n, random);
    for (double& pivot : bands[2]) pivot += 5;
    for (std::size_t s = 0; s < 3; ++s) {
      wanted[s] = random_values(n, random);
      sides[s].resize(n);
      for (std::size_t i = 0; i < n; ++i) {
        for (std::size_t k = 0; k < 5; ++k) {
          if (i + k >= 2 && i + k - 2 < n && (i < split) == (i + k - 2 < split))
            sides[s][i] += bands[k][i] * wanted[s][i + k - 2];
        }
      }
    }
    solve({{bands[0].data(), bands[1].data(), bands[2].data(), bands[3].data(), bands[4].data()},
           {sides[0].data(), sides[1].data(), sides[2].data()}},
          {0, split}, {split, n});
    for (std::size_t s = 0; s < 3; ++s) {
      for (std::size_t i = 0; i < n; ++i) EXPECT_NEAR(sides[s][i], wanted[s][i], 1e-13);
    }
  }
}

TEST(GraphSystem, RecoversChosenSolutionsOnGraphsWithLoops) {
  std::mt19937_64 random(2);
  for (std::size_t n = 1; n < 60; ++n) {
    std::vector<GraphSystem::Edge> edges;
    for (std::size_t e = 0; e < 3 * n / 2; ++e) edges.push_back({random() % n, random() % n});
    GraphSystem system(n, edges);
    const std::vector<double> wanted = random_values(n, random);
    std::vector<double> side(n);
    const auto add = [&](std::size_t row, std::size_t column, double value) {
      system[system.slot(row, column)] += value;
      side[row] += value * wanted[column];
    };
    for (std::size_t i = 0; i < n; ++i) add(i, i, 0.1);
    for (const auto& [a, b] : edges) {
      for (const auto& [row, column] : {std::pair(a, b), {b, a}}) {
        add(row, row, 1);
        add(row, column, random_values(1, random)[0]);
      }
    }
    system.solve(side);
    for (std::size_t i = 0; i < n; ++i) EXPECT_NEAR(side[i], wanted[i], 1e-12);
  }
}

TEST(RisingRoot, FindsRootsFarFromItsGuess) {
  EXPECT_NEAR(rising_root([](double x) { return x * x * x - 1e9; }, 0, 1, 1e-12), 1000, 1e-8);
  EXPECT_NEAR(rising_root([](double x) { return std::sqrt(x) - 1e-3; }, 0, 1, 1e-12), 1e-6, 1e-17);
  EXPECT_EQ(rising_root([](double x) { return x; }, 2, 1, 1e-12), 2);
}

TEST(CompensatedSum, KeepsWhatPlainAdditionLoses) {
  CompensatedSum sum;
  for (const double term : {1.0, 1e100, 1.0, -1e100}) sum.add(term);
  EXPECT_EQ(sum.value(), 2);
}

}  // namespace
}  // namespace thalweg
