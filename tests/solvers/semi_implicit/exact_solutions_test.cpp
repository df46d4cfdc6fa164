#include <gtest/gtest.h>

#include <numbers>

#include "solvers/semi_implicit/start.hpp"
#include "support/channels.hpp"
#include "support/errors.hpp"

namespace thalweg::test {
namespace {

using std::numbers::pi;

Case uniform_flow(const Prism& prism, double discharge, double spacing, double step) {
  return flume(prism, spacing, step, inflow("head", constant(discharge)),
               {.at = "tail", .normal_depth = (prism.top - prism.foot) / prism.length});
}

Case dam_break(double behind, double ahead, double spacing) {
  Case description = flume({.length = 2000}, spacing, spacing / 25, wall("head"), wall("tail"));
  description.initial.water.level = {.x = {0, 1000, 1000, 2000}, .y = {behind, behind, ahead, ahead}};
  return description;
}

TEST(SteadyFlow, IsNormalOnMildAndSteepSlopesAndStaysSo) {
  for (const double slope : {1e-4, 2e-3, 0.05}) {
    for (const double discharge : {0.01, 200.0}) {
      const Prism prism{.length = 5000, .width = 8, .side_slope = 1.5, .top = 5000 * slope, .manning = 0.025};
      Trial trial = start(uniform_flow(prism, discharge, 50, 3600));
      const double depth = normal_depth(prism, discharge);
      EXPECT_LT(trial.mean_error(Quantity::depth, [&](double) { return depth; }), 1e-8)
          << slope << " " << discharge;
      trial.run_until(36000);
      EXPECT_LT(trial.mean_error(Quantity::discharge, [&](double) { return discharge; }), 1e-7 * discharge);
      EXPECT_EQ(trial.steps, 10);
    }
  }
}

TEST(SteadyFlow, ConvergesToTheBackwaterCurve) {
  const Prism prism{.length = 8000, .width = 20, .top = 4, .manning = 0.03};
  const auto slope = [&](double h) {  // dh/dx = (S0 - Sf) / (1 - Fr^2)
    const double friction = std::pow(0.03 * 50 / (20 * h), 2) / std::pow(20 * h / (20 + 2 * h), 4.0 / 3);
    return (5e-4 - friction) / (1 - 50 * 50 / (g * 400 * h * h * h));
  };
  double head = 5;
  for (int metre = 0; metre < 8000; ++metre) head -= slope(head - 0.5 * slope(head));
  const auto error = [&](double spacing) {
    return std::abs(
        start(flume(prism, spacing, 600, inflow("head", constant(50)), level("tail", constant(5))))
            .depths()[0] -
        head);
  };
  EXPECT_LT(error(400), 4e-3);
  EXPECT_LT(error(25), error(400) / 8);
}

TEST(SteadyFlow, PassesCriticalDepthAtAFreeOverfall) {
  const Prism prism{.length = 3000, .top = 3, .manning = 0.03};
  const Trial trial = start(flume(prism, 10, 600, inflow("head", constant(20)), level("tail", constant(-5))));
  EXPECT_NEAR(trial.depths().back(), std::cbrt(4 / g), 1e-6);
  EXPECT_NEAR(trial.depths().front(), normal_depth(prism, 20), 2e-3);
}

TEST(SteadyFlow, FindsTheDischargeBetweenTwoLevels) {
  const Prism prism{.length = 4000, .top = 4, .manning = 0.03};
  const double depth = normal_depth(prism, 15);
  const Trial trial =
      start(flume(prism, 100, 600, level("head", constant(4 + depth)), level("tail", constant(depth))));
  EXPECT_NEAR(trial.read(Site::boundary, Quantity::discharge)[0], 15, 1e-6);
}

TEST(SteadyFlow, NeedsAWayOut) {
  EXPECT_THAT([] { start(flume({}, 100, 60, inflow("head", constant(1)), wall("tail"))); },
              Refuses("head-tail", "way out"));
}

TEST(SteadyFlow, LosesTheHeadOfAShortRoughZoneOrWarns) {
  Case description =
      flume({.manning = 0.02}, 100, 600, inflow("head", constant(5)), level("tail", constant(5)));
  description.reaches[0].manning = {.x = {0, 430, 440}, .y = {0.02, 0.4, 0.02}};
  const double loss = (990 * 0.02 * 0.02 + 10 * 0.4 * 0.4) * 0.01 / std::pow(2.5, 4.0 / 3);
  EXPECT_THAT(start(description).log.warnings(), testing::ElementsAre(testing::HasSubstr("zones too short")));
  description.network.roughness_average = "friction";
  EXPECT_NEAR(start(description).levels()[0] - 5, loss, 0.01 * loss);
  description.network.roughness_average = "conveyance";
  description.solver.spacing = 0.1;
  EXPECT_NEAR(start(description).levels()[0] - 5, loss, 0.02 * loss);
}

TEST(SteadyFlow, ConservesMomentumUnderLateralInflow) {
  Case description = flume({.length = 100}, 1, 60, wall("head"), level("tail", constant(2)));
  description.reaches[0].manning = constant(1e-3);
  description.laterals = {{.id = "side", .reach = "head-tail", .discharge = constant(30)}};
  const Trial trial = start(description);  // g h^2 / 2 + q^2 / h is the same at both ends
  EXPECT_NEAR(trial.levels()[0], std::sqrt(4 + 2 * 4.5 / g), 0.005);
  EXPECT_LT(trial.mean_error(Quantity::discharge, [](double x) { return 0.3 * x; }), 1e-6);
}

TEST(SteadyFlow, LosesItsCoefficientsOfVelocityHeadInAThroat) {
  Case description = flume({}, 2, 60, inflow("head", constant(30)), level("tail", constant(3)));
  Reach& reach =
      description.reaches[0] = {.id = "throat", .from = "head", .to = "tail", .manning = constant(1e-3)};
  for (const auto& [x, width] :
       {std::pair(0.0, 20.0), {200, 20}, {400, 10}, {600, 10}, {800, 20}, {1000, 20}}) {
    reach.sections.push_back({x, {{0, 9}, {0, 0}, {width, 0}, {width, 9}}});
  }
  const double lossless = start(description).levels()[0];
  description.network.contraction_loss = 0.1;
  description.network.expansion_loss = 0.3;
  EXPECT_NEAR(lossless, 3, 1e-3);
  EXPECT_NEAR(start(description).levels()[0] - lossless, 0.4 * (1 - 0.25) / (2 * g), 1e-3);
}

TEST(Weirs, HoldTheHeadOfTheirLawFreeOrDrowned) {
  for (const double tail : {0.5, 2.9}) {
    Case description =
        flume({.manning = 0.001}, 50, 600, inflow("head", constant(12)), level("tail", constant(tail)));
    description.structures = {
        {.id = "w", .type = "weir", .reach = "head-tail", .chainage = 510, .crest = 2, .coefficient = 0.4}};
    const Trial trial = start(description);
    const auto excess = [&](double h) {
      const double ratio = std::max(tail - 2, 0.0) / h;
      return 0.4 * 10 * std::sqrt(2 * g) * std::pow(h, 1.5) * std::pow(1 - std::pow(ratio, 1.5), 0.385) - 12;
    };
    EXPECT_NEAR(trial.levels()[0], 2 + bisect(excess, std::max(tail - 2, 1e-3), 5), 1e-3);
    EXPECT_NEAR(trial.read(Site::structure, Quantity::discharge)[0], 12, 1e-6);
  }
}

TEST(Weirs, LetTwoPoolsEqualiseWithoutChatter) {
  Case description = flume({.manning = 0.03}, 50, 120, wall("head"), wall("tail"));
  description.structures = {{.id = "w", .type = "weir", .reach = "head-tail", .chainage = 500, .crest = 1}};
  description.initial.water.level = {.x = {0, 500, 500, 1000}, .y = {2, 2, 3, 3}};
  Trial trial = start(description);
  EXPECT_LT(trial.run_until(24000).mean_error(Quantity::water_level, [](double) { return 2.5; }), 1e-4);
  EXPECT_LT(trial.steps, 300);
}

TEST(DamBreak, OnADryBedConvergesToRitter) {
  const auto error = [](double spacing) {
    const double c = std::sqrt(g * 10);
    return start(dam_break(10, 0, spacing)).run_until(40).mean_error(Quantity::depth, [&](double x) {
      return std::pow(std::clamp(2 * c - (x - 1000) / 40, 0.0, 3 * c), 2) / (9 * g);
    });
  };
  EXPECT_LT(error(10), 0.09);
  EXPECT_LT(error(2.5), 0.5 * error(10));
}

TEST(DamBreak, OnAWetBedMakesStokersBore) {
  const auto mismatch = [](double h) {
    return 2 * (std::sqrt(g * 10) - std::sqrt(g * h)) - (h - 2) * std::sqrt(g * (h + 2) / (4 * h));
  };
  const double depth = bisect(mismatch, 2, 10);
  const double front = 1000 + 50 * std::sqrt(g * depth * (depth + 2) / 4);
  Trial trial = start(dam_break(10, 2, 4));
  const std::vector<double> depths = trial.run_until(50).depths();
  const auto beyond = std::ranges::find_if(depths, [&](double h) { return h < 0.5 * (depth + 2); });
  EXPECT_NEAR(depths[300], depth, 0.02);
  EXPECT_NEAR(trial.chainages()[static_cast<std::size_t>(beyond - depths.begin())], front, 8);
  EXPECT_LT(*std::max_element(depths.begin() + 300, depths.end()), depth + 0.1 * (depth - 2));
}

TEST(DamBreak, HardlyNoticesANodeInItsWay) {
  Case split = dam_break(10, 0, 5);
  split.reaches = {prismatic("head", "middle", {.length = 1200}),
                   prismatic("middle", "tail", {.length = 800})};
  split.reaches[1].initial.depth = constant(0);
  std::vector<double> depths = start(split).run_until(40).depths();
  depths.erase(depths.begin() + 240);
  EXPECT_LT(
      start(dam_break(10, 0, 5))
          .run_until(40)
          .mean_error(Quantity::depth, [&](double x) { return depths[static_cast<std::size_t>(x / 5)]; }),
      0.005);
}

TEST(Waves, AreOfSecondOrderWithThetaAHalf) {
  const auto error = [](int cells) {
    const double period = 2000 / std::sqrt(g * 10);
    Case description = flume({}, 1000.0 / cells, period / (4 * cells), wall("head"), wall("tail"));
    description.solver.theta = 0.5;
    Series& surface = description.initial.water.level;
    for (int i = 0; i <= cells; ++i) {
      surface.x.push_back(1000.0 * i / cells);
      surface.y.push_back(10 + 1e-5 * std::cos(pi * i / cells));
    }
    return start(description).run_until(1.25 * period).mean_error(Quantity::water_level, [](double) {
      return 10;
    });
  };
  EXPECT_GT(std::log2(error(20) / error(40)), 1.9);
}

TEST(Waves, WetAndDryThackersBowl) {
  // A plane surface rocks in a parabolic bed  z = x^2 / a^2,  at  omega = sqrt(2 g) / a.
  const auto surface = [](double x, double shift) { return 1 + shift * (2 * (x - 200) - shift) / 1e4; };
  Case description = flume({.length = 400}, 1, 0.2, wall("head"), wall("tail"));
  description.reaches[0].bed = {};
  for (int x = 0; x <= 400; ++x) {
    description.reaches[0].bed.x.push_back(x);
    description.reaches[0].bed.y.push_back((x - 200) * (x - 200) / 1e4);
  }
  description.initial.water.level = {.x = {0, 400}, .y = {surface(0, 20), surface(400, 20)}};
  Trial trial = start(description);
  trial.run_until(pi * 100 / std::sqrt(2 * g));
  EXPECT_LT(trial.mean_error(
                Quantity::depth,
                [&](double x) { return std::max(surface(x, -20) - (x - 200) * (x - 200) / 1e4, 0.0); }),
            0.005);
  EXPECT_LT(trial.volume_error(), 1e-14);
}

TEST(SteepReach, CarriesAFloodOverATrickleAtACourantNumberOfAHundred) {
  const Prism prism{.length = 3000, .width = 5, .top = 150, .manning = 0.04};
  Case description = uniform_flow(prism, 0, 10, 600);
  description.boundaries[0].discharge = {.x = {0, 21600, 43200, 86400}, .y = {0.001, 10, 0.001, 0.001}};
  Trial trial = start(description);
  const int steps_of_the_front = trial.run_until(7200).steps;
  EXPECT_NEAR(trial.run_until(21600).depths()[10], normal_depth(prism, 10), 0.01);
  EXPECT_NEAR(trial.run_until(86400).depths()[200], normal_depth(prism, 0.001), 1e-5);
  EXPECT_LT(trial.steps - steps_of_the_front, 1.3 * (86400 - 7200) / 600);
}

TEST(Withdrawal, TakesWhatThereIsAndSaysSo) {
  Case description = flume({.top = 1, .manning = 0.03}, 50, 300, wall("head"), inflow("tail", constant(-1)));
  description.initial.water.level = constant(0.8);
  Trial trial = start(description);
  EXPECT_NEAR(trial.run_until(600).entered[1], -600, 1e-9);
  EXPECT_TRUE(trial.log.warnings().empty());
  EXPECT_NEAR(trial.run_until(4e5).entered[1], -trial.initial_storage, 2);
  EXPECT_THAT(trial.log.warnings(),
              testing::ElementsAre(testing::HasSubstr("withdrawal at boundary 'tail'")));
}

TEST(Forcing, ThatJumpsDoesNotRing) {
  Trial trial = start(uniform_flow({.length = 2000, .top = 2, .manning = 0.03}, 10, 100, 900));
  trial.description.boundaries[0].discharge = constant(12);
  for (int step = 1; step < 12; ++step)
    EXPECT_LT(std::ranges::max(trial.run_until(900 * step).discharges()), 12.05);
  EXPECT_NEAR(trial.discharges().back(), 12, 0.01);
}

TEST(Forcing, IsNotSteppedOverWhenNoStepIsGiven) {
  Case description = flume({.manning = 0.03}, 50, 0, wall("head"),
                           level("tail", {.x = {0, 5000, 5010, 5020, 1e6}, .y = {2, 2, 3, 2, 2}}));
  description.time = {.duration = 1e6};
  EXPECT_GT(start(description).run_until(6000).gross_inflow, 300);
}

}  // namespace
}  // namespace thalweg::test
