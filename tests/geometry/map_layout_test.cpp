#include "geometry/map_layout.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <map>
#include <random>
#include <set>

namespace thalweg {
namespace {

using testing::ElementsAre;

/// Three points on each reach.
NetworkPoints points_on(const std::vector<double>& lengths) {
  NetworkPoints points;
  for (const double length : lengths) {
    points.chainage.insert(points.chainage.end(), {100, 100 + length / 2, 100 + length});
    points.first.push_back(points.size());
  }
  return points;
}

TEST(MapLayout, SpreadsPointsAlongAPathInProportionToChainage) {
  const std::vector<ReachLine> reaches{{{0, 1}, {0, 0, 0, 30}, {0, 10, 10, 10}}};
  const MapLayout layout = lay_out(points_on({1000}), reaches);
  EXPECT_THAT(layout.x, ElementsAre(0, 10, 30));
  EXPECT_THAT(layout.y, ElementsAre(0, 10, 10));
  EXPECT_THAT(layout.schematic, ElementsAre(false));
}

TEST(MapLayout, DrawsAChainOfReachesStraightAndToScale) {
  const std::vector<ReachLine> reaches{{{0, 1}}, {{1, 2}}};
  const MapLayout layout = lay_out(points_on({1000, 400}), reaches);
  EXPECT_THAT(layout.x, ElementsAre(0, 500, 1000, 1000, 1200, 1400));
  EXPECT_THAT(layout.y, testing::Each(0));
  EXPECT_THAT(layout.schematic, ElementsAre(true, true));
}

TEST(MapLayout, JoinsReachesAtTheirNodesAndKeepsThemApartElsewhere) {
  std::mt19937 random(2);
  std::uniform_real_distribution<double> uniform(100, 5000);
  for (int trial = 0; trial < 300; ++trial) {
    const std::size_t nodes = 2 + random() % 12;
    std::vector<ReachLine> reaches;
    for (std::size_t n = 1; n < nodes; ++n) {
      if (n == 1 || random() % 8 != 0) reaches.push_back({{n, random() % n}});
      if (random() % 4 == 0) std::swap(reaches.back().nodes[0], reaches.back().nodes[1]);
    }
    for (std::size_t loops = random() % 3; loops > 0; --loops)
      reaches.push_back({{random() % nodes, random() % nodes}});
    if (trial % 3 == 0) reaches[0] = {reaches[0].nodes, {5e5, 5.1e5}, {6e6, 6.1e6}};
    std::vector<double> lengths(reaches.size());
    for (double& length : lengths) length = uniform(random);

    const MapLayout layout = lay_out(points_on(lengths), reaches);
    std::map<std::size_t, std::pair<double, double>> node_places;
    std::set<std::pair<double, double>> places;
    for (std::size_t r = 0; r < reaches.size(); ++r) {
      for (const std::size_t end : {0, 1}) {
        const std::pair here(layout.x[3 * r + 2 * end], layout.y[3 * r + 2 * end]);
        const auto known = node_places.emplace(reaches[r].nodes[end], here).first->second;
        ASSERT_LT(std::hypot(known.first - here.first, known.second - here.second), 1e-6) << trial;
        places.insert(known);
      }
      places.emplace(layout.x[3 * r + 1], layout.y[3 * r + 1]);
    }
    ASSERT_EQ(places.size(), node_places.size() + reaches.size()) << trial;
  }
}

TEST(MapLayout, NeedsNoDeepStackForALongChain) {
  constexpr std::size_t count = 200'000;
  std::vector<ReachLine> reaches;
  for (std::size_t r = 0; r < count; ++r) reaches.push_back({{r, r + 1}});
  EXPECT_EQ(lay_out(points_on(std::vector<double>(count, 10)), reaches).x.back(), 10 * count);
}

}  // namespace
}  // namespace thalweg
