#include "solvers/beam_warming/beam_warming.hpp"

#include <gtest/gtest.h>

#include "solvers/semi_implicit/semi_implicit.hpp"
#include "support/errors.hpp"
#include "support/random_network.hpp"

namespace thalweg::test::beam_warming_tests {
namespace {

Trial start(Case description) { return {make_beam_warming, std::move(description)}; }

double largest_difference(const std::vector<double>& a, const std::vector<double>& b) {
  double largest = 0;
  for (std::size_t i = 0; i < a.size(); ++i) largest = std::max(largest, std::abs(a[i] - b[i]));
  return largest;
}

/// A tidal river with a surveyed reach, a loop, a weir, a lateral and a rated side outlet, wet throughout.
Case delta(bool mirrored = false) {
  Case description{.time = {.step = 120}, .solver = {.spacing = 100}};
  Reach upper{.id = "upper",
              .from = "spring",
              .to = "fork",
              .manning = constant(0.03),
              .overbank_manning = constant(0.06)};
  for (const auto& [x, bed, width] : {std::array{0.0, 2.0, 30.0}, {1500, 1.2, 22}, {3000, 1, 35}}) {
    upper.sections.push_back({x,
                              {{-80, bed + 8, false},
                               {-70, bed + 2.5, false},
                               {0, bed + 3},
                               {4, bed},
                               {width, bed + 0.3},
                               {width + 4, bed + 9}}});
  }
  description.reaches = {upper, prismatic("fork", "join", {2000, 15, 1, 1, 0, 0.025}),
                         mirrored ? prismatic("join", "fork", {3500, 12, 0, 0, 1, 0.03})
                                  : prismatic("fork", "join", {3500, 12, 0, 1, 0, 0.03}),
                         prismatic("join", "sea", {2000, 40, 2, 0, -1, 0.025}),
                         prismatic("join", "marsh", {1000, 5, 0, 0, 0, 0.04})};
  description.reaches[2].id = "long";
  description.structures = {
      {.id = "mill", .type = "weir", .reach = "fork-join", .chainage = 700, .crest = 1.6}};
  description.laterals = {{.id = "runoff", .reach = "upper", .discharge = constant(3)}};
  description.boundaries = {inflow("spring", {.x = {0, 10800, 21600}, .y = {30, 140, 40}}),
                            {.at = "sea", .level = constant(2), .tide = {{21600, 0.7, 90}}},
                            {.at = "marsh", .rating = {.x = {0, 2, 10}, .y = {0, 2, 4}}}};
  return description;
}

TEST(BeamWarming, GivesTheExactBoreInAnyCanalWithoutOvershoot) {
  for (const auto& [side_slope, discharge] : {std::pair(0.0, 126.0), {0, 20}, {0, 220}, {1.5, 200}}) {
    SCOPED_TRACE(discharge);
    const auto area = [m = side_slope](double h) { return (6.1 + m * h) * h; };
    const auto thrust = [m = side_slope](double h) { return g * h * h * (6.1 / 2 + m * h / 3); };
    const auto speed = [&, q = discharge](double h) { return q / (area(h) - area(5.79)); };
    const double depth = bisect(
        [&, q = discharge](double h) { return thrust(h) - thrust(5.79) - q * q / area(5.79) - q * speed(h); },
        5.8, 20);
    Case description = flume({.length = 2000, .width = 6.1, .side_slope = side_slope}, 10, 0.9,
                             level("head", constant(5.79)), wall("tail"));
    description.initial.water = {.level = constant(5.79), .discharge = constant(discharge)};
    Trial trial = start(description);
    const double front = 2000 - 90 * speed(depth);
    EXPECT_LT(
        trial.run_until(90).mean_error(Quantity::depth, [&](double x) { return x > front ? depth : 5.79; }),
        0.008 * (depth - 5.79));
    EXPECT_LT(std::ranges::max(trial.depths()), depth + 0.01 * (depth - 5.79));
    EXPECT_LT(trial.volume_error(), 1e-14);
  }
}

TEST(BeamWarming, IsOfSecondOrderOnASmoothNonlinearWave) {
  // A simple wave keeps u - 2c, and each depth travels at u + c.
  const auto hump = [](double x) { return 2 + 0.1 * std::exp(-std::pow((x - 300) / 70, 2)); };
  const auto velocity = [](double h) { return 2 * (std::sqrt(g * h) - std::sqrt(g * 2)); };
  const auto error = [&](int cells) {
    Case description = flume({}, 1000.0 / cells, 160.0 / cells, wall("head"), wall("tail"));
    InitialWater& water = description.initial.water;
    for (int i = 0; i <= 8 * cells; ++i) {
      const double x = 125.0 * i / cells;
      water.level.x.push_back(x);
      water.level.y.push_back(hump(x));
      water.discharge.y.push_back(10 * hump(x) * velocity(hump(x)));
    }
    water.discharge.x = water.level.x;
    return start(description).run_until(60).mean_error(Quantity::depth, [&](double x) {
      return hump(bisect(
          [&](double from) { return from + 60 * (velocity(hump(from)) + std::sqrt(g * hump(from))) - x; },
          -500, 1000));
    });
  };
  EXPECT_GT(std::log2(error(800) / error(1600)), 1.9);
}

TEST(BeamWarming, OpensADamBreakThroughCriticalFlow) {
  Case description = flume({.length = 2000}, 5, 0.2, wall("head"), wall("tail"));
  description.initial.water.level = {.x = {0, 1000, 1000, 2000}, .y = {10, 10, 0.3, 0.3}};
  const auto sonic_error = [&](double spacing) {  // at the dam the depth is 4/9 of that behind it
    description.solver.spacing = spacing;
    description.time.step = spacing / 25;
    return std::abs(start(description).run_until(40).depths()[static_cast<std::size_t>(1000 / spacing)] -
                    40.0 / 9);
  };
  EXPECT_LT(sonic_error(5), 0.07);
  EXPECT_LT(sonic_error(1.25), 0.4 * sonic_error(5));
}

TEST(BeamWarming, FindsNormalFlowOnMildAndSteepSlopes) {
  for (const double slope : {2e-4, 3e-3, 0.04}) {
    const Prism prism{.length = 2000, .width = 8, .side_slope = 1.5, .top = 2000 * slope, .manning = 0.025};
    Trial trial =
        start(flume(prism, 20, 600, inflow("head", constant(30)), {.at = "tail", .normal_depth = slope}));
    EXPECT_LT(
        trial.run_until(3600).mean_error(Quantity::depth, [&](double) { return normal_depth(prism, 30); }),
        1e-7)
        << slope;
  }
}

TEST(BeamWarming, PassesCriticalDepthAtAFreeOverfall) {
  const Trial trial = start(flume({.length = 3000, .top = 3, .manning = 0.03}, 10, 600,
                                  inflow("head", constant(20)), level("tail", constant(-5))));
  EXPECT_NEAR(trial.depths().back(), std::cbrt(4 / g), 1e-3);
}

TEST(BeamWarming, KeepsStillWaterStillToTheBit) {
  Case description = delta();
  description.laterals.clear();
  description.boundaries = {wall("spring"), level("sea", constant(5.1)), wall("marsh")};
  description.initial.water.level = constant(5.1);
  Trial trial = start(description);
  EXPECT_THAT(trial.run_until(7200).levels(), testing::Each(5.1));
  EXPECT_THAT(trial.discharges(), testing::Each(0));
}

TEST(BeamWarming, HoldsASteadyDischargeOverSurveyedSections) {
  Case description = delta();
  description.laterals.clear();
  description.boundaries = {inflow("spring", constant(120)), level("sea", constant(2)), wall("marsh")};
  const std::vector<double> discharges = start(description).run_until(7200).discharges();
  EXPECT_THAT(std::span(discharges).first(31), testing::Each(testing::DoubleNear(120, 1e-8)));
}

TEST(BeamWarming, AgreesWithTheSemiImplicitMethodOnANetwork) {
  Case fine = delta();
  fine.solver.spacing = 20;
  Trial ours = start(fine);
  Trial other(make_semi_implicit, fine);
  for (int hour = 0; hour <= 6; ++hour) {
    EXPECT_LT(largest_difference(ours.run_until(3600 * hour).levels(), other.run_until(3600 * hour).levels()),
              0.03)
        << hour;
    EXPECT_NEAR(ours.read(Site::structure, Quantity::discharge)[0],
                other.read(Site::structure, Quantity::discharge)[0], 0.6);
  }
  EXPECT_LT(ours.volume_error(), 1e-14);
  EXPECT_LT(ours.steps, 1.2 * 180);
}

TEST(BeamWarming, DoesNotDependOnTheDirectionOfAReach) {
  Trial plain = start(delta());
  std::vector<double> turned = start(delta(true)).run_until(14400).levels();
  const std::vector<std::size_t>& first = plain.solver->points().first;
  std::ranges::reverse(std::span(turned).subspan(first[2], first[3] - first[2]));
  EXPECT_LT(largest_difference(plain.run_until(14400).levels(), turned), 1e-9);
}

TEST(BeamWarming, GoesOnFromACloneOrAStateWithTheSameBits) {
  Trial unbroken = start(delta());
  Trial resumed = start(delta());
  State state;
  unbroken.run_until(5000).solver->save(state);
  resumed.solver->restore(state);
  resumed.solver = resumed.solver->clone();
  resumed.time = 5000;
  EXPECT_EQ(resumed.run_until(12000).discharges(), unbroken.run_until(12000).discharges());
}

TEST(BeamWarming, GivesOneAnswerWithEveryLinearSolver) {
  const std::vector<double> direct = start(delta()).run_until(7200).levels();
  for (const auto& [solver, transfer] :
       {std::pair("gauss-seidel", "scheme"), {"multigrid", "scheme"}, {"multigrid", "standard"}}) {
    Case description = delta();
    description.solver.linear_solver = solver;
    description.solver.transfer = transfer;
    Trial trial = start(description);
    EXPECT_LT(largest_difference(trial.run_until(7200).levels(), direct), 1e-6) << solver << " " << transfer;
    EXPECT_LT(trial.volume_error(), 1e-14);
  }
}

TEST(BeamWarming, SaysWhereABedIsOrRunsDryAndWhatToUse) {
  Case description = flume({.top = 2, .manning = 0.03}, 20, 10, wall("head"), level("tail", constant(0.5)));
  description.initial.water.level = constant(1);
  EXPECT_THAT([&] { start(description); },
              Refuses("starts dry", "reach 'head-tail', chainage 0", "semi-implicit"));
  description.initial.water = {.depth = constant(0.5)};
  EXPECT_THAT([&] { start(description).run_until(86400); },
              Refuses("dry", "reach 'head-tail', chainage 0", "semi-implicit"));
}

TEST(BeamWarming, RunsAnyRandomNetworkExactlyOrSaysWhyNot) {
  int finished = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    Case description = RandomNetwork(seed).description;
    description.initial.water = {.level = constant(8)};
    description.boundaries.front() = {.at = "n0", .level = constant(8), .tide = {{7200, 1, 90}}};
    try {
      EXPECT_LT(start(description).run_until(3600).volume_error(), 1e-12) << seed;
      ++finished;
    } catch (const Error& error) {
      EXPECT_THAT(error.what(),
                  testing::AllOf(testing::HasSubstr("chainage"), testing::HasSubstr("semi-implicit")))
          << seed;
    }
  }
  EXPECT_GT(finished, 30);
}

}  // namespace
}  // namespace thalweg::test::beam_warming_tests
