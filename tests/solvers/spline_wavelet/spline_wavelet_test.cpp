#include "solvers/spline_wavelet/spline_wavelet.hpp"

#include <gtest/gtest.h>

#include <random>

#include "solvers/semi_implicit/semi_implicit.hpp"
#include "support/channels.hpp"
#include "support/errors.hpp"

namespace thalweg::test::spline_wavelet_tests {
namespace {

Trial start(Case description) { return {make_spline_wavelet, std::move(description)}; }

double distance(const std::vector<double>& a, const std::vector<double>& b) {
  return std::transform_reduce(
      a.begin(), a.end(), b.begin(), 0.0, [](double x, double y) { return std::max(x, y); },
      [](double x, double y) { return std::abs(x - y); });
}

std::vector<double> gauged(const Trial& trial, Quantity quantity) {
  return trial.read(Site::station, quantity);
}

class SplineWavelet : public testing::TestWithParam<int> {
 protected:
  /// A flume with a hundred stations along it.
  static Case reach(const Prism& prism, int spline_level, double step, Boundary head, Boundary tail) {
    Case description = flume(prism, prism.length / 1000, step, std::move(head), std::move(tail));
    description.solver.order = GetParam();
    description.solver.level = spline_level;
    for (int i = 0; i < 100; ++i)
      description.stations.push_back({std::to_string(i), "head-tail", prism.length * (i + 0.5) / 100});
    return description;
  }

  static Case gate_closure(const Prism& prism, double depth, double discharge, double step = 0.002) {
    Case description = reach(prism, 6, step, level("head", constant(prism.top + depth)), wall("tail"));
    description.initial.water = {.depth = constant(depth), .discharge = constant(discharge)};
    return description;
  }

  /// A flood meets a tide in a trapezoid with a sill, two roughnesses and two laterals.
  static Case estuary() {
    Case description =
        reach({4000, 20, 1.5}, 6, 30, inflow("head", {.x = {0, 3000, 9000}, .y = {30, 90, 40}}),
              {.at = "tail", .level = constant(3), .tide = {{7200, 0.6, 90}}});
    description.reaches[0].bed = {.x = {0, 1500, 2000, 2500, 4000}, .y = {1, 0.4, 0.9, 0.2, -0.5}};
    description.reaches[0].manning = {.x = {0, 2800}, .y = {0.035, 0.02}};
    description.laterals = {{.id = "rain", .reach = "head-tail", .discharge = constant(2)},
                            {.id = "pump",
                             .reach = "head-tail",
                             .chainage = 1000,
                             .discharge = {.x = {0, 2000, 2000}, .y = {6, 6, -4}}}};
    return description;
  }
};

INSTANTIATE_TEST_SUITE_P(Order, SplineWavelet, testing::Values(2, 3, 4), testing::PrintToStringParamName());

/// The bore that stops a flow 5.79 m deep in the paper's flume, from the jump conditions.
struct Bore {
  Bore(double side_slope, double discharge) {
    const auto area = [=](double h) { return h * (6.1 + side_slope * h); };
    const auto moment = [=](double h) { return h * h * (3.05 + side_slope * h / 3); };
    const auto imbalance = [&](double h) {
      return g * (moment(h) - moment(5.79)) -
             discharge * discharge * (1 / area(5.79) + 1 / (area(h) - area(5.79)));
    };
    height = bisect(imbalance, 5.8, 20) - 5.79;
    speed = discharge / (area(5.79 + height) - area(5.79));
  }

  double error(const Trial& trial) const {
    const auto exact = [&](double x) { return x > 20 - speed * trial.time ? 5.79 + height : 5.79; };
    return trial.mean_error(Quantity::depth, exact) / height;
  }
  double overshoot(const Trial& trial) const {
    const auto [lowest, highest] = std::ranges::minmax(gauged(trial, Quantity::depth));
    return std::max(highest - 5.79 - height, 5.79 - lowest) / height;
  }

  double height;
  double speed;
};

TEST_P(SplineWavelet, GivesTheExactBoreOfExample63OnlyWithTheViscosity) {
  const Bore bore(0, 126);
  Case description = gate_closure({20, 6.1}, 5.79, 126);
  Trial damped = start(description);
  EXPECT_LT(bore.error(damped.run_until(0.5)), 0.02);
  EXPECT_LT(bore.overshoot(damped), 0.005);
  EXPECT_NEAR(damped.depths().back(), 8.8002, 0.02);
  EXPECT_EQ(damped.steps, 250);

  description.solver.shock_viscosity = false;
  Trial ringing = start(description);
  EXPECT_GT(bore.overshoot(ringing.run_until(0.5)), 0.1);
  EXPECT_LT(ringing.volume_error(), 1e-14);
}

TEST_P(SplineWavelet, GivesTheExactBoreForAnyFlowAndStep) {
  std::mt19937 random(GetParam());
  const auto draw = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  };
  for (int i = 0; i < 8; ++i) {
    const double side_slope = i % 2 * draw(0, 1);
    const double discharge = draw(20, 220);
    SCOPED_TRACE(discharge);
    Case description = gate_closure({20, 6.1, side_slope}, 5.79, discharge, std::pow(10, draw(-2.3, 0)));
    if (i == 0) description.time = {.duration = 100};
    const Bore bore(side_slope, discharge);
    Trial trial = start(description);
    EXPECT_LT(bore.error(trial.run_until(1.5)), 0.03);
    EXPECT_LT(bore.overshoot(trial), 0.03);
    EXPECT_LT(trial.volume_error(), 1e-14);
  }
}

TEST_P(SplineWavelet, AgreesWithTheSemiImplicitMethodOnExample64) {
  // As printed, and with slope and roughness exchanged.
  for (const auto& [slope, manning] : {std::pair(0.04, 0.00008), {0.00008, 0.04}}) {
    Case description = gate_closure({20, 6.1, 0, 20 * slope, 0, manning}, 6.5949, 126);
    const std::vector<double> ours = gauged(start(description).run_until(0.3), Quantity::depth);
    description.time.step = 0.0005;
    const std::vector<double> fine =
        gauged(Trial(make_semi_implicit, description).run_until(0.3), Quantity::depth);
    for (std::size_t i = 0; i < ours.size(); ++i) {
      if (i >= 80 && i <= 96) continue;  // the front is at station 88
      EXPECT_NEAR(ours[i], fine[i], 0.03) << i;
    }
  }
}

/// A hump that moves right as a simple wave: u - 2c is constant, and each depth travels at u + c.
struct SimpleWave {
  static double depth(double x) { return 2 + 0.05 * std::exp(-std::pow((x - 400) / 90, 2)); }
  static double speed(double x) { return 3 * std::sqrt(g * depth(x)) - 2 * std::sqrt(2 * g); }

  static Case fill(Case description) {
    auto& [surface, unused, flow] = description.initial.water;
    for (int i = 0; i <= 100000; ++i) {
      const double x = 0.01 * i;
      surface.x.push_back(x);
      surface.y.push_back(depth(x));
      flow.y.push_back(10 * depth(x) * (speed(x) - std::sqrt(g * depth(x))));
    }
    flow.x = surface.x;
    return description;
  }
  static double error(const Case& description) {
    const std::vector<double> found = gauged(start(description).run_until(10), Quantity::depth);
    std::vector<double> exact;
    for (const Station& station : description.stations) {
      const auto miss = [&](double x) { return x + 10 * speed(x) - station.chainage.value_or(0); };
      exact.push_back(depth(bisect(miss, -1000, 1000)));
    }
    return distance(found, exact);
  }
};

TEST_P(SplineWavelet, ConvergesAtItsOrderInSpaceAndAtTheSecondInTime) {
  const auto wave = [](int spline_level, double step) {
    return SimpleWave::fill(reach({}, spline_level, step, wall("head"), wall("tail")));
  };
  const auto levels = [&](double step) { return start(wave(6, step)).run_until(20).levels(); };
  const double in_space = std::log2(SimpleWave::error(wave(6, 0.02)) / SimpleWave::error(wave(7, 0.01)));
  const double in_time = std::log2(distance(levels(1), levels(0.5)) / distance(levels(0.5), levels(0.25)));
  RecordProperty("in_space", std::to_string(in_space));
  RecordProperty("in_time", std::to_string(in_time));
  EXPECT_GT(in_space, GetParam() - 0.1);
  EXPECT_NEAR(in_time, 2, 0.1);
}

TEST_P(SplineWavelet, HasNoViscosityOnASmoothWave) {
  Case description = SimpleWave::fill(reach({}, 6, 1, wall("head"), wall("tail")));
  const std::vector<double> with = start(description).run_until(40).levels();
  description.solver.shock_viscosity = false;
  EXPECT_EQ(with, start(description).run_until(40).levels());
}

TEST_P(SplineWavelet, KeepsStillWaterStillOverStepsAndSlopes) {
  Case description = reach({1000, 8, 2, 0, 0, 0.03}, 5, 20, level("head", constant(3.3)), wall("tail"));
  description.reaches[0].bed = {.x = {0, 310, 310, 600, 640, 1000}, .y = {0, 1, 2.9, 2, -4, 1}};
  description.initial.water.level = constant(3.3);
  Trial trial = start(description);
  const std::vector<double> before = trial.levels();
  EXPECT_EQ(trial.run_until(2000).levels(), before);
  EXPECT_EQ(trial.discharges(), std::vector<double>(before.size()));
}

TEST_P(SplineWavelet, FindsNormalFlowBehindEveryOutletAndAfterANewRoughness) {
  Prism prism{3000, 12, 1, 3, 0, 0.03};
  const double depth = normal_depth(prism, 40);
  for (const Boundary& outlet : {level("tail", constant(depth)),
                                 {.at = "tail", .rating = {.x = {0, 80}, .y = {depth - 1, depth + 1}}},
                                 {.at = "tail", .normal_depth = 0.001}}) {
    Trial trial = start(reach(prism, 5, 200, inflow("head", constant(40)), outlet));
    EXPECT_LT(trial.run_until(2000).mean_error(Quantity::depth, [&](double) { return depth; }), 1e-8);
    EXPECT_NEAR(trial.entered[1], -40 * 2000, 1e-3);
    if (!outlet.normal_depth) continue;
    prism.manning = 0.04;
    trial.description.reaches[0].manning = constant(prism.manning);
    trial.solver->update_roughness(trial.description, 0);
    EXPECT_NEAR(trial.run_until(40000).depths()[9], normal_depth(prism, 40), 1e-6);
    EXPECT_LT(trial.volume_error(), 1e-14);
  }
}

TEST_P(SplineWavelet, StaysSteadyBetweenTwoLevels) {
  const Prism prism{500, 10, 0, 1, 0, 0.02};
  const double depth = normal_depth(prism, 50);
  Trial trial =
      start(reach(prism, 6, 0.5, level("head", constant(1 + depth)), level("tail", constant(depth))));
  EXPECT_LT(trial.run_until(400).mean_error(Quantity::discharge, [](double) { return 50; }), 1e-6);
}

TEST_P(SplineWavelet, RoutesAFloodAgainstATideWithExactVolumes) {
  Trial trial = start(estuary());
  EXPECT_NEAR(trial.discharges().back(), 38, 1e-3);
  Case fine = estuary();
  fine.time.step = 5;
  Trial other(make_semi_implicit, fine);
  EXPECT_LT(distance(gauged(trial.run_until(9000), Quantity::water_level),
                     gauged(other.run_until(9000), Quantity::water_level)),
            0.01);
  EXPECT_LT(trial.volume_error(), 1e-14);
  EXPECT_LT(distance(trial.entered, {570000, trial.entered[1], 18000, -16000}), 1e-7);
  EXPECT_NEAR(trial.entered[1] / other.entered[1], 1, 1e-3);
}

TEST_P(SplineWavelet, BreaksADamOnAWetBed) {
  Case description = reach({}, 8, 1, wall("head"), wall("tail"));
  description.initial.water.level = {.x = {0, 437, 437, 1000}, .y = {10, 10, 1, 1}};
  Trial trial = start(description);
  EXPECT_NEAR(trial.initial_storage, 10 * (4370 + 563), 1e-8);
  EXPECT_NEAR(gauged(trial.run_until(30), Quantity::depth)[62], 3.9618, 0.02);  // Stoker's plateau
}

TEST_P(SplineWavelet, DoesNotDependOnTheDirectionOfTheReach) {
  const Case plain = gate_closure({20, 6.1, 1, 0.5, 0, 0.02}, 5, 100, 0.01);
  Case turned = plain;
  std::swap(turned.reaches[0].from, turned.reaches[0].to);
  std::ranges::reverse(turned.reaches[0].bed.y);
  turned.initial.water.discharge = constant(-100);
  std::vector<double> levels = start(turned).run_until(3).levels();
  std::ranges::reverse(levels);
  EXPECT_LT(distance(start(plain).run_until(3).levels(), levels), 1e-8);
}

TEST_P(SplineWavelet, RestartsAndClonesToTheSameBits) {
  for (const auto& [description, time] :
       {std::pair(estuary(), 1990.0), {gate_closure({20, 6.1}, 5, 99, 1), 0.5}}) {
    Trial first = start(description);
    State state;
    first.run_until(time).solver->save(state);
    Trial second = start(description);
    second.solver->restore(state);
    second.time = time;
    first.solver = first.solver->clone();
    EXPECT_EQ(first.run_until(2 * time).levels(), second.run_until(2 * time).levels());
  }
}

TEST_P(SplineWavelet, ReadsBackWhatIsWritten) {
  Trial trial = start(estuary());
  for (const Quantity quantity : {Quantity::water_level, Quantity::depth, Quantity::discharge}) {
    std::vector<double> values = trial.read(Site::network, quantity);
    values[20] += 0.1;
    trial.solver->write({Site::network, quantity}, values);
    EXPECT_LT(distance(trial.read(Site::network, quantity), values), 1e-12);
  }
  const std::vector<double> before = trial.depths();
  const std::vector<double> none(before.size());
  EXPECT_THAT([&] { trial.solver->write({Site::network, Quantity::depth}, none); }, Refuses("network.depth"));
  EXPECT_EQ(trial.depths(), before);
}

TEST_P(SplineWavelet, NamesWhatItCannotDoAndTheMethodThatCan) {
  const auto starting = [](const std::function<void(Case&)>& change) {
    return [=] {
      Case description = gate_closure({20, 6.1}, 1, 0, 0.1);
      change(description);
      start(description).run_until(100);
    };
  };
  EXPECT_THAT(starting([](Case& c) {
                c.reaches.push_back(prismatic("tail", "sea", {}));
                c.boundaries[1].at = "sea";
              }),
              Refuses("second reach, 'tail-sea'", "beam-warming"));
  EXPECT_THAT(starting([](Case& c) {
                c.structures = {{"mill", "weir", "head-tail", 5, 1}};
              }),
              Refuses("structure 'mill'", "beam-warming"));
  EXPECT_THAT(starting([](Case& c) { c.initial.water.depth = constant(0); }),
              Refuses("cannot start", "dry at reach 'head-tail', chainage 0", "semi-implicit"));
  EXPECT_THAT(starting([](Case& c) {
                c.boundaries[0].level = {.x = {0, 5}, .y = {1, 0.1}};
              }),
              Refuses(" s spline-wavelet", "supercritical", "chainage 0", "semi-implicit"));
  EXPECT_THAT(starting([](Case& c) {
                c.boundaries[0] = wall("head");
                c.laterals = {{.id = "drain", .reach = "head-tail", .discharge = constant(-2)}};
              }),
              Refuses("at 60.9", "dry at", "semi-implicit"));
}

}  // namespace
}  // namespace thalweg::test::spline_wavelet_tests
