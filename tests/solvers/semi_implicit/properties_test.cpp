#include <gmock/gmock.h>

#include "solvers/semi_implicit/start.hpp"
#include "solvers/step_control.hpp"
#include "support/errors.hpp"
#include "support/random_works.hpp"

namespace thalweg::test {
namespace {

#ifdef THALWEG_SANITIZE
constexpr std::uint64_t networks = 60;  // each takes twenty times as long
#else
constexpr std::uint64_t networks = 300;
#endif

Case plain_network(std::uint64_t seed) { return RandomNetwork(seed).description; }

void expect_sound_runs(std::uint64_t first_seed, std::uint64_t count,
                       Case (*make)(std::uint64_t) = plain_network) {
  for (std::uint64_t seed = first_seed; seed < first_seed + count; ++seed) {
    SCOPED_TRACE(seed);
    Trial trial = start(make(seed));
    State state;
    for (int part = 1; part <= 4; ++part) {
      trial.run_until(RandomNetwork::duration * part / 4).solver->save(state);
      ASSERT_THAT(state.arrays().at("volume"), testing::Each(testing::Ge(0)));
      ASSERT_THAT(state.arrays().at("node_volume"), testing::Each(testing::Ge(0)));
      ASSERT_THAT(trial.depths(), testing::Each(testing::Ge(0)));
    }
    ASSERT_LT(trial.volume_error(), 1e-12);
  }
}

TEST(RandomNetworks, RunWithExactVolumeAndNoNegativeDepth) { expect_sound_runs(0, networks); }
TEST(RandomNetworks, WetADeadEndBehindFillingBanks) { expect_sound_runs(2148, 1); }
TEST(SlowRandomNetworks, RunWithExactVolumeAndNoNegativeDepth) { expect_sound_runs(300, 3000); }

TEST(RandomWorks, RunInRivers) { expect_sound_runs(0, networks / 20, RandomWorks::river); }
TEST(RandomWorks, PassAPointThatAWithdrawalKeepsDry) {
  for (const std::uint64_t seed : {360, 1553, 1794})
    EXPECT_LT(start(RandomWorks::river(seed)).run_until(RandomNetwork::duration).steps, 2000) << seed;
}
TEST(RandomWorks, RunInSewers) { expect_sound_runs(0, networks / 60, RandomWorks::sewer); }

TEST(RandomWorks, SettleWhereAPoolDrainsToItsSill) { expect_sound_runs(3113, 1, RandomWorks::river); }
TEST(RandomWorks, SettleWhereFastWaterEntersOverAWettingBank) {
  expect_sound_runs(7300, 1, RandomWorks::river);
}

/// Ten thousand in all, in blocks that can run side by side.
using Campaign = testing::TestWithParam<std::uint64_t>;
INSTANTIATE_TEST_SUITE_P(Slow, Campaign, testing::Range<std::uint64_t>(0, 20));
TEST_P(Campaign, OfRivers) { expect_sound_runs(450 * GetParam(), 450, RandomWorks::river); }
TEST_P(Campaign, OfSewers) { expect_sound_runs(50 * GetParam(), 50, RandomWorks::sewer); }

TEST(RandomWorks, KeepStillWaterStillToTheBit) {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    Case description = seed % 2 == 0 ? RandomWorks::river(seed) : RandomWorks::sewer(seed);
    description.laterals.clear();
    for (Structure& structure : description.structures) {
      if (structure.type == "pump") structure.setting = constant(0);
    }
    for (Boundary& boundary : description.boundaries) boundary = level(boundary.at, constant(2.1));
    for (Storage& storage : description.storages) storage.initial_level.reset();
    description.initial.water = {.level = constant(2.1)};
    Trial trial = start(description);
    const std::array before{trial.levels(), trial.read(Site::storage, Quantity::water_level)};
    EXPECT_EQ(trial.run_until(RandomNetwork::duration).levels(), before[0]) << seed;
    EXPECT_EQ(trial.read(Site::storage, Quantity::water_level), before[1]) << seed;
    EXPECT_THAT(trial.read(Site::structure, Quantity::discharge), testing::Each(0)) << seed;
  }
}

/// The largest differences of level and of velocity between a network and its raised mirror image.
std::array<double, 2> asymmetry(std::uint64_t seed) {
  Trial plain = start(RandomNetwork(seed).description);
  Trial turned = start(RandomNetwork(seed, 500, true).description);
  const std::array levels{plain.run_until(3600).levels(), turned.run_until(3600).levels()};
  const std::array speeds{plain.read(Site::network, Quantity::velocity),
                          turned.read(Site::network, Quantity::velocity)};
  const std::vector<std::size_t>& first = plain.solver->points().first;
  std::array<double, 2> largest{};
  for (std::size_t r = 0; r + 1 < first.size(); ++r) {
    for (std::size_t i = first[r]; i < first[r + 1]; ++i) {
      const std::size_t mirrored = first[r] + first[r + 1] - 1 - i;
      largest[0] = std::max(largest[0], std::abs(levels[0][i] + 500 - levels[1][mirrored]));
      largest[1] = std::max(largest[1], std::abs(speeds[0][i] + speeds[1][mirrored]));
    }
  }
  return largest;
}

// Now and then rounding tips a decision, such as whether to repeat a step. The runs then differ as two step
// lengths do.
TEST(RandomNetworks, DoNotDependOnTheDatumOrTheDirectionOfReaches) {
  int tipped = 0;
  for (std::uint64_t seed = 0; seed < networks / 3; ++seed) {
    const auto [of_level, of_velocity] = asymmetry(seed);
    tipped += of_level > 1e-6 || of_velocity > 1e-4 ? 1 : 0;
    EXPECT_LT(of_level, 0.01) << seed;
  }
  EXPECT_LE(tipped, 3);
}

TEST(RandomNetworks, KeepStillWaterStillToTheBit) {
  for (std::uint64_t seed = 0; seed < 50; ++seed) {
    Case description = RandomNetwork(seed, 123.4).description;
    description.laterals.clear();
    for (Boundary& boundary : description.boundaries) boundary = wall(boundary.at);
    description.boundaries.back() = level(description.boundaries.back().at, constant(125.1));
    description.initial.water = {.level = constant(125.1)};
    Trial trial = start(description);
    const std::vector<double> before = trial.levels();
    EXPECT_EQ(trial.run_until(RandomNetwork::duration).levels(), before) << seed;
    EXPECT_THAT(trial.discharges(), testing::Each(0)) << seed;
  }
}

TEST(RandomNetworks, GoOnFromASavedStateWithTheSameBits) {
  for (std::uint64_t seed = 0; seed < 52; ++seed) {
    const auto make = seed < 40 ? plain_network : seed < 46 ? RandomWorks::river : RandomWorks::sewer;
    Trial unbroken = start(make(seed));
    Trial resumed = start(make(seed));
    State state;
    unbroken.run_until(3000).solver->save(state);
    resumed.solver->restore(state);
    resumed.time = 3000;
    EXPECT_EQ(resumed.discharges(), unbroken.discharges()) << seed;
    EXPECT_EQ(resumed.run_until(6000).levels(), unbroken.run_until(6000).levels()) << seed;
    EXPECT_EQ(resumed.read(Site::structure, Quantity::discharge),
              unbroken.read(Site::structure, Quantity::discharge));
  }
}

TEST(StepControl, GivesUpACrawlButNotASpellOfShortSteps) {
  const auto stuck_at = [](double end_of_spell) -> std::optional<std::size_t> {
    StepControl control;
    std::optional<std::size_t> place;
    for (double time = 0; time < 600 && !place;) {
      const auto attempt = [&](double end) {
        const bool converged = time > end_of_spell || end - time < 1e-3;
        return Verdict{converged, converged ? 2 : 0.3, {StepLimit::Cause::convergence, 7}};
      };
      time = control.step({time, 600, 300}, attempt, [&](std::size_t point, double /*dt*/) { place = point; })
                 .time;
    }
    return place;
  };
  EXPECT_EQ(stuck_at(1), std::nullopt);
  EXPECT_EQ(stuck_at(100), 7);
}

TEST(Threads, DoNotChangeTheBits) {
  Case description = RandomNetwork(2).description;
  for (Reach& reach : description.reaches) reach.spacing = (reach.end() - reach.start()) / 4000;
  description.initial.water = {.depth = constant(1)};
  Trial alone = start(description);
  description.solver.threads = 2;
  ASSERT_GT(alone.solver->cells(), 10000);
  EXPECT_EQ(start(description).run_until(0.05).levels(), alone.run_until(0.05).levels());
}

}  // namespace
}  // namespace thalweg::test
