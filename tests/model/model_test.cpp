#include "model/model.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "case/items.hpp"
#include "model/live_changes.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"

namespace thalweg {
namespace {

TEST(Schedule, VisitsEachMultipleOnceAndThenTheEnd) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 500; ++trial) {
    const int tenths = 1 + static_cast<int>(random() % 999);
    const int count = 1 + static_cast<int>(random() % 300);
    const int spare = trial % 2 == 0 ? 0 : static_cast<int>(random() % tenths);
    const Schedule stops{.interval = tenths / 10.0, .end = (count * tenths + spare) / 10.0};
    int visited = 0;
    for (double time = 0; time < stops.end; ++visited) {
      const double next = stops.stop_after(time);
      ASSERT_GT(next - time, 0.09);
      ASSERT_EQ(stops.stop_after(std::nextafter(time, 1e9) * (time > 0)), next);
      ASSERT_EQ(stops.stop_after(std::nextafter(time, 0)), next);
      time = next;
    }
    ASSERT_EQ(visited, count + (spare > 0 ? 1 : 0));
  }
}

TEST(Schedule, KnowsAStopHoweverItWasAddedUp) {
  const Schedule stops{.interval = 0.1, .end = 1e5};
  double sum = 0;
  for (int k = 1; k < 1'000'000; ++k) {
    sum += 0.1;
    if (k % 997 == 0) {
      ASSERT_EQ(stops.stop_at(sum), k * 0.1);
    }
  }
  EXPECT_FALSE(stops.stop_at(0.300001));
}

TEST(Schedule, TheDefaultIntervalIsRoundAndShortensNoStep) {
  EXPECT_EQ(default_interval(86400, {}), 900);
  EXPECT_EQ(default_interval(20, {}), 0.2);
  EXPECT_EQ(default_interval(365 * 86400, {}), 5 * 86400);
  EXPECT_EQ(default_interval(3600, 600), 600);
  EXPECT_EQ(default_interval(86400, 400), 800);
  for (int k = 0; k < 100; ++k) {
    const double duration = 1e-3 * std::pow(1.35, k);
    EXPECT_NEAR(std::log(duration / default_interval(duration, {}) / 100), 0, std::log(1.8)) << duration;
  }
}

TEST(Balance, TheErrorIsRelativeToAllTheWaterSupplied) {
  Balance balance{.initial = 100, .items = std::vector<Account>(2)};
  balance.items[0].enter(70);
  balance.items[0].enter(-10);
  balance.items[1].enter(-40);
  balance.set_fields.enter(30);
  EXPECT_EQ(balance.relative_error(150), 0);
  EXPECT_EQ(balance.relative_error(152), 0.01);
  EXPECT_EQ(Balance().relative_error(0), 0);
  EXPECT_EQ(Balance().relative_error(5), 1);
}

TEST(Balance, AMillionSmallVolumesAreNotLostBesideALargeOne) {
  Account account;
  account.enter(1e17);
  for (int i = 0; i < 1'000'000; ++i) account.enter(1);
  account.enter(-1e17);
  EXPECT_EQ(account.net(), 1e6);
}

TEST(LiveChanges, EveryLiveOptionOfEveryItemCanBeStored) {
  Case description;
  for (const Scope scope : item_scopes) add_item(description, scope, "one");
  State state;
  save_live_changes(description, description, state);
  EXPECT_FALSE(has_live_changes(state));
}

TEST(Model, AFailedRunGoesBackToItsStartOrItsLastRecord) {
  const test::Scratch scratch;
  Model model(test::source_path("tests/capi/data/fork.toml"));
  model.initialize();
  const auto fail_after = [](double time) {
    return
        [time](double reached) { return reached <= time ? true : throw Error(Status::solver, "no further"); };
  };
  const auto levels = [](const Model& of) {
    std::vector<double> values(of.fields().find("network.water_level").size);
    of.fields().read(of.simulation(), "network.water_level", values);
    return values;
  };
  Model unbroken(model);
  const std::string summary = model.summary();
  EXPECT_THAT([&] { model.run_until(7200, fail_after(2000)); }, test::Refuses("no further"));
  EXPECT_EQ(model.summary(), summary);

  model.open_results(scratch.folder());
  EXPECT_THAT([&] { model.run_until(7200, fail_after(1800)); }, test::Refuses("no further"));
  EXPECT_EQ(model.time(), 1800);
  const std::string peak_then = "\"time\": 1800.0";  // the flood is still rising
  EXPECT_THAT(model.summary(), testing::HasSubstr(peak_then));

  model.run_until(7200);
  unbroken.run_until(7200);
  EXPECT_EQ(levels(model), levels(unbroken));
  EXPECT_EQ(model.simulation().statistics().steps, unbroken.simulation().statistics().steps);
}

}  // namespace
}  // namespace thalweg
