#include "core/series.hpp"

#include <gtest/gtest.h>

namespace thalweg {
namespace {

Series ramp_then_jump() { return {.x = {0, 10, 10, 20}, .y = {0, 5, 1, 1}}; }

TEST(Series, HasAValueOnEachSideOfAJump) {
  EXPECT_EQ(ramp_then_jump().at(4), 2);
  EXPECT_EQ(ramp_then_jump().before(10), 5);
  EXPECT_EQ(ramp_then_jump().at(10), 1);
}

TEST(Series, AveragesExactlyAcrossItsPoints) {
  EXPECT_DOUBLE_EQ(ramp_then_jump().mean(4, 14), (6 * 3.5 + 4 * 1) / 10);
  EXPECT_DOUBLE_EQ(ramp_then_jump().mean(8, 10), 4.5);
}

TEST(Series, CoversOnlyItsOwnRangeUnlessConstant) {
  EXPECT_TRUE(ramp_then_jump().covers(0, 20));
  EXPECT_FALSE(ramp_then_jump().covers(0, 20.001));
  EXPECT_FALSE(ramp_then_jump().covers(-1, 5));
  EXPECT_TRUE(Series::constant(3).covers(-1e9, 1e9));
  EXPECT_FALSE(Series().covers(0, 0));
}

TEST(Series, ZonesHoldFromTheirStartOn) {
  const Series zones{.x = {0, 100}, .y = {3, 4}};
  EXPECT_EQ(zones.zone_at(99), 3);
  EXPECT_EQ(zones.zone_at(500), 4);
  EXPECT_DOUBLE_EQ(zones.zone_mean(50, 150), 3.5);
  EXPECT_DOUBLE_EQ(zones.zone_mean_square(50, 150), 12.5);
}

TEST(Series, DatedSeriesFollowTheStart) {
  Series dated{.x = {0, 60}, .y = {1, 2}, .epoch = 1000, .gaps = {{0, 60}}};
  dated.count_from(1030);
  EXPECT_EQ(dated.at(0), 1.5);
  EXPECT_EQ(dated.gaps[0].to, 30);
}

}  // namespace
}  // namespace thalweg
