#include "solvers/green_naghdi/green_naghdi.hpp"

#include <gtest/gtest.h>

#include <numbers>
#include <random>

#include "numerics/multiwavelet.hpp"
#include "support/channels.hpp"
#include "support/errors.hpp"

namespace thalweg::test::green_naghdi_tests {
namespace {

using std::numbers::pi;

Trial start(Case description) { return {make_green_naghdi, std::move(description)}; }

/// Still water at level 0, 1 m deep and 1 m wide, between walls.
Case tank(double length, int base_cells, int levels, double threshold = 0) {
  Case description = flume({length, 1, 0, -1, -1}, 1, 10, wall("head"), wall("tail"));
  description.solver.base_cells = base_cells;
  description.solver.levels = levels;
  description.solver.threshold = threshold;
  description.initial.water.level = constant(0);
  return description;
}

Case with_wave(Case description, SolitaryWave wave) {
  description.initial.solitary.push_back(wave);
  return description;
}

Series sampled(double end, int pieces, const std::function<double(double)>& f) {
  Series series;
  for (int i = 0; i <= pieces; ++i) {
    series.x.push_back(end * i / pieces);
    series.y.push_back(f(series.x.back()));
  }
  return series;
}

double largest(const std::vector<double>& values) {
  return std::abs(std::ranges::max(values, {}, [](double value) { return std::abs(value); }));
}

double relative_l2(const std::vector<double>& values, const std::vector<double>& reference) {
  double error = 0;
  double size = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    error += std::pow(values[i] - reference[i], 2);
    size += std::pow(reference[i], 2);
  }
  return std::sqrt(error / size);
}

Case solitary(int levels, double threshold = 0) {
  return with_wave(tank(80, 2, levels, threshold), {0.2, 30});
}

/// In discharge, at a time.
double solitary_error(Case description, double time = 5) {
  Trial trial = start(std::move(description));
  const double celerity = std::sqrt(g * 1.2);
  std::vector<double> exact;
  for (const double x : trial.chainages())
    exact.push_back(0.2 * celerity / std::pow(std::cosh(std::sqrt(0.125) * (x - 30 - time * celerity)), 2));
  return relative_l2(trial.run_until(time).discharges(), exact);
}

Case beach(double amplitude, double threshold) {
  Case description = with_wave(tank(60, 4, 7, threshold), {amplitude, 14});
  description.reaches[0].bed = {.x = {0, 24, 60}, .y = {-1, -1, 36 / 19.85 - 1}};
  return description;
}

/// The highest wet level at or beyond the first shoreline.
double run_up(Trial& trial, double duration) {
  const std::vector<double> bed = trial.read(Site::network, Quantity::bed_level);
  double highest = 0;
  while (trial.time < duration) {
    const std::vector<double> depths = trial.run_until(trial.time + 0.25).depths();
    for (std::size_t i = 0; i < bed.size(); ++i) {
      if (bed[i] > 0 && depths[i] > 1e-3) highest = std::max(highest, bed[i] + depths[i]);
    }
  }
  return highest;
}

TEST(Multiwavelets, AreOrthonormalAndSeeNoLine) {
  const Line left{0.3, -1.1};
  const Line right{2, 0.7};
  const auto square = [](Line line) { return line.mean * line.mean + line.slope * line.slope / 3; };
  const auto [coarse, details] = decompose(left, right);
  EXPECT_NEAR(square(coarse) + details.even * details.even + details.odd * details.odd,
              (square(left) + square(right)) / 2, 1e-14);
  const auto [first, second] = reconstruct(coarse, details);
  EXPECT_LT(relative_l2({first.mean, first.slope, second.mean, second.slope}, {0.3, -1.1, 2, 0.7}), 1e-15);
  EXPECT_EQ(decompose(Line::between(1, 2), Line::between(2, 3)).details.size(), 0);
}

TEST(GreenNaghdi, ConvergesAtSecondOrderOrBetter) {
  const auto error = [](int levels) {
    return solitary_error(with_wave(tank(160, 4, levels), {0.2, 30}), 30);
  };
  const std::array errors{error(5), error(6), error(7)};
  EXPECT_GT(errors[0] / errors[1], 4);
  EXPECT_GT(errors[1] / errors[2], 4);
  EXPECT_LT(errors[2], 0.01);
}

TEST(GreenNaghdi, ConstantDiagonalOperatorHasItsErrorFloor) {
  Case description = solitary(8);
  description.solver.dispersion = "constant-diagonal";
  EXPECT_NEAR(solitary_error(description), 7.8e-3, 6e-4);
}

TEST(GreenNaghdi, ZeroThresholdIsTheUniformSolverAndASmallOneStaysNearIt) {
  const std::vector<double> uniform = start(with_wave(tank(80, 256, 0), {0.2, 30})).run_until(5).discharges();
  EXPECT_EQ(start(solitary(7)).run_until(5).discharges(), uniform);
  Trial adaptive = start(solitary(7, 1e-4));
  EXPECT_LT(relative_l2(adaptive.run_until(5).discharges(), uniform), 0.005);
  EXPECT_LT(adaptive.solver->cells(), 128);
  EXPECT_LT(adaptive.volume_error(), 1e-14);
  const std::vector<double> levels = adaptive.read(Site::network, Quantity::refinement_level);
  EXPECT_EQ(levels[151], 7);  // the crest
  EXPECT_LT(levels[230], 5);
}

TEST(GreenNaghdi, KeepsWaterStillAroundAnIsland) {
  for (const double threshold : {0.0, 1e-3}) {
    for (const char* dispersion : {"classical", "constant-diagonal", "none"}) {
      Case description = tank(50, 3, 6, threshold);
      description.solver.dispersion = dispersion;
      description.reaches[0].bed = {.x = {0, 8, 8, 15, 23.3, 26, 37, 50},
                                    .y = {-1, -1, -0.7, -0.9, 0.4, 0.3, -1.2, -1}};
      description.boundaries = {level("head", constant(0)), {.at = "tail", .absorbing = true}};
      Trial trial = start(description);
      const std::vector<double> before = trial.levels();
      EXPECT_LT(largest(trial.run_until(5).discharges()), 1e-12) << dispersion << threshold;
      EXPECT_LT(relative_l2(trial.levels(), before), 1e-12);
      EXPECT_EQ(trial.solver->cells() < 192, threshold > 0);
    }
  }
}

TEST(GreenNaghdi, StandingWavesHaveTheLinearPhaseSpeed) {
  for (const double alpha : {1.0, 1.159}) {
    for (const double k : {0.5, 2.0}) {
      Case description = tank(pi / k, 1, 6);
      description.solver.alpha = alpha;
      description.initial.water.level =
          sampled(pi / k, 512, [=](double x) { return 1e-5 * std::cos(k * x); });
      const double frequency = k * std::sqrt(g * (1 + (alpha - 1) * k * k / 3) / (1 + alpha * k * k / 3));
      // The level passes through zero, so what is left is the error in phase.
      const double phase = 4.5 * pi;
      EXPECT_LT(largest(start(description).run_until(phase / frequency).levels()) / 1e-5 / phase, 1e-3)
          << alpha << k;
    }
  }
}

TEST(GreenNaghdi, ConservesEnergyOverABump) {
  Case description = with_wave(tank(60, 4, 8), {0.15, 18});
  description.reaches[0].bed =
      sampled(60, 1024, [](double x) { return 0.4 * std::exp(-std::pow((x - 33) / 1.5, 2)) - 1; });
  Trial trial = start(description);
  const auto energy = [&] {
    const std::vector<double> h = trial.depths();
    const std::vector<double> u = trial.read(Site::network, Quantity::velocity);
    const std::vector<double> z = trial.read(Site::network, Quantity::bed_level);
    const double dx = trial.chainages()[1];
    double sum = 0;
    for (std::size_t i = 1; i + 1 < h.size(); ++i) {
      const double stretch = h[i] * (u[i + 1] - u[i - 1]) / (2 * dx);
      const double climb = u[i] * (z[i + 1] - z[i - 1]) / (2 * dx);
      sum += g * std::pow(h[i] + z[i], 2) +
             h[i] * (u[i] * u[i] + stretch * stretch / 3 - stretch * climb + climb * climb);
    }
    return sum;
  };
  const double before = energy();
  for (const double time : {4.0, 4.5, 5.0}) {
    trial.run_until(time);
    EXPECT_NEAR(energy() / before, 1, 3e-4) << time;
  }
}

TEST(GreenNaghdi, LowWaveRunsUpAsSynolakisLawSays) {
  Case description = with_wave(tank(80, 4, 8, 1e-4), {0.0185, 31.66});
  description.reaches[0].bed = {.x = {0, 50.15, 80}, .y = {-1, -1, 10 / 19.85}};
  Trial trial = start(description);
  EXPECT_NEAR(run_up(trial, 20), 2.831 * std::sqrt(19.85) * std::pow(0.0185, 1.25), 0.006);
}

TEST(GreenNaghdi, BreakingWaveRunsUpAndDownABeach) {
  for (const double threshold : {0.0, 1e-3}) {
    Case description = beach(0.3, threshold);
    description.reaches[0].manning = constant(0.01);
    Trial trial = start(description);
    const double height = run_up(trial, 28);
    EXPECT_GT(height, 0.35);
    EXPECT_LT(height, 0.65);
    EXPECT_LT(trial.depths()[420], 2e-3);  // 0.27 m above the still level
    EXPECT_LT(largest(trial.discharges()), 0.6);
    EXPECT_LT(trial.volume_error(), 1e-13);
    EXPECT_LT(trial.steps, 5000);
  }
}

TEST(GreenNaghdi, WithoutDispersionADamBreaksAsRitterFound) {
  for (const double threshold : {0.0, 1e-3}) {
    Case description = tank(40, 2, 8, threshold);
    description.solver.dispersion = "none";
    description.initial.water.level = {.x = {0, 20, 20, 40}, .y = {0, 0, -1, -1}};
    const auto exact = [](double x) {
      return std::pow(std::clamp((2 - (x - 20) / 2 / std::sqrt(g)) / 3, 0.0, 1.0), 2);
    };
    EXPECT_LT(start(description).run_until(2).mean_error(Quantity::depth, exact), 1e-3);
  }
}

TEST(GreenNaghdi, BreakingBoreLeavesStokersLevelBehindIt) {
  Case description = tank(100, 5, 7, 1e-4);
  description.initial.water.level = {.x = {0, 40, 40, 100}, .y = {0.8, 0.8, 0, 0}};
  const double depth = bisect(
      [](double h) { return 2 * (std::sqrt(1.8) - std::sqrt(h)) - (h - 1) * std::sqrt((h + 1) / (2 * h)); },
      1, 1.8);
  const std::vector<double> depths = start(description).run_until(10).depths();
  // The collapse sheds smooth waves of about 2 cm.
  for (std::size_t i = 400; i < 490; ++i) ASSERT_NEAR(depths[i], depth, 0.03) << i;
}

TEST(GreenNaghdi, WavesLeaveThroughAbsorbingEnds) {
  for (const double direction : {-1.0, 1.0}) {
    Case description = with_wave(tank(60, 2, 7), {0.1, 30, direction});
    description.boundaries = {{.at = "head", .absorbing = true}, {.at = "tail", .absorbing = true}};
    Trial trial = start(description);
    EXPECT_LT(largest(trial.run_until(18).levels()), 0.003);
    EXPECT_NEAR(trial.entered[direction > 0 ? 1 : 0], -0.2 / std::sqrt(0.3 / 4.4), 0.01);
    EXPECT_LT(trial.volume_error(), 1e-13);
  }
}

TEST(GreenNaghdi, IncidentWavesArriveAtTheirHeight) {
  Case description = tank(80, 2, 7);
  description.boundaries[0] = {
      .at = "head", .incident_level = sampled(30, 600, [](double t) { return 0.002 * std::sin(2 * t); })};
  description.stations = {{"gauge", "head-tail", 8}};
  Trial trial = start(description);
  double height = 0;
  for (trial.run_until(18); trial.time < 25;)
    height = std::max(height,
                      largest(trial.run_until(trial.time + 0.05).read(Site::station, Quantity::water_level)));
  EXPECT_NEAR(height, 0.002, 6e-5);
}

TEST(GreenNaghdi, SuddenInflowMakesAnUndularBoreFromEitherEnd) {
  const double rise = bisect([](double a) { return a * std::sqrt(g * (1 + a) * (2 + a) / 2) - 0.3; }, 0, 1);
  for (const std::size_t side : {0U, 1U}) {
    Case description = tank(80, 2, 7);
    description.boundaries[side].discharge = constant(0.3);
    Trial trial = start(description);
    const std::vector<double> levels = trial.run_until(20).levels();
    EXPECT_NEAR(levels[side * 256], rise, 0.1 * rise);
    EXPECT_GT(largest(levels), 1.3 * rise);
    EXPECT_LT(largest(levels), 2 * rise);
    EXPECT_NEAR(trial.entered[side], 6, 1e-12);
  }
}

TEST(GreenNaghdi, FillsADryRiverToItsNormalDepthAndTakesANewRoughness) {
  Prism prism{500, 10, 0, 1, 0, 0.03};
  Case description =
      flume(prism, 8, 10, inflow("head", constant(10)), level("tail", constant(normal_depth(prism, 10))));
  description.solver.threshold = 1e-4;
  description.initial.water.depth = constant(0);
  Trial trial = start(description);
  EXPECT_NEAR(trial.run_until(2500).depths()[20], normal_depth(prism, 10), 1e-3);
  EXPECT_NEAR(trial.read(Site::boundary, Quantity::discharge)[1], -10, 0.01);
  trial.description.reaches[0].manning = constant(prism.manning = 0.04);
  trial.solver->update_roughness(trial.description, 0);
  EXPECT_NEAR(trial.run_until(5000).depths()[5], normal_depth(prism, 10), 0.01);
  EXPECT_LT(trial.volume_error(), 1e-13);
}

TEST(GreenNaghdi, RandomCoastsKeepTheirVolumeAndRestartToTheSameBits) {
  for (unsigned seed = 0; seed < 8; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const auto any = [&](double low, double high) {
      return std::uniform_real_distribution(low, high)(random);
    };
    Case description =
        with_wave(tank(40, 2, 6, seed % 3 == 0 ? 0 : std::pow(10, any(-5, -2))), {any(0.05, 0.5), 5});
    description.reaches[0].bed = sampled(40, 10, [&](double x) { return x < 10 ? -1 : any(-1.5, 0.3); });
    description.reaches[0].manning = constant(seed % 2 == 0 ? 0 : 0.02);
    description.solver.alpha = any(1, 1.2);
    const std::array<Boundary, 4> tails{inflow("tail", {.x = {0, 10}, .y = {0.4, -0.4}}),
                                        {.at = "tail", .level = constant(0), .tide = {{7, 0.3, 90}}},
                                        {.at = "tail", .absorbing = true},
                                        wall("tail")};
    description.boundaries[1] = tails[seed / 2 % 4];
    Trial trial = start(description);
    State state;
    trial.run_until(4).solver->save(state);
    Trial restarted = start(description);
    restarted.solver->restore(state);
    Trial cloned = start(description);
    cloned.solver = trial.solver->clone();
    restarted.time = cloned.time = 4;
    const std::vector<double> discharges = trial.run_until(10).discharges();
    EXPECT_EQ(restarted.run_until(10).discharges(), discharges);
    EXPECT_EQ(cloned.run_until(10).discharges(), discharges);
    EXPECT_LT(trial.volume_error(), 1e-13);
    EXPECT_LT(largest(discharges), 3);
    EXPECT_LT(trial.steps, 2000);
  }
}

TEST(GreenNaghdi, RipplesDoNotGrowOnACurrent) {
  for (const double discharge : {-0.9, -0.2, 0.9}) {
    Case description = tank(32, 1, 6);
    description.boundaries = {{.at = "head", .absorbing = true}, {.at = "tail", .absorbing = true}};
    description.initial.water = {
        .level = sampled(32, 64, [](double x) { return 1e-4 * std::sin(x * x) * std::sin(pi * x / 32); }),
        .discharge = constant(discharge)};
    EXPECT_LT(largest(start(description).run_until(100).levels()), 5e-5) << discharge;
    description.solver.threshold = 1e-5;
    EXPECT_LT(largest(start(description).run_until(100).levels()), 5e-5) << discharge;
  }
}

TEST(GreenNaghdi, TakesWrittenWater) {
  Trial trial = start(tank(80, 2, 7, 1e-4));
  const Trial source = start(solitary(7));
  trial.solver->write({Site::network, Quantity::water_level}, source.levels());
  trial.solver->write({Site::network, Quantity::discharge}, source.discharges());
  EXPECT_LT(relative_l2(trial.levels(), source.levels()), 1e-13);
  EXPECT_LT(relative_l2(trial.run_until(2).discharges(), start(solitary(7)).run_until(2).discharges()), 0.01);
  EXPECT_THAT(
      [&] {
        trial.solver->write({Site::network, Quantity::depth}, std::vector<double>(257, -1));
      },
      Refuses("negative"));
}

TEST(GreenNaghdi, RefusesByNameWhatItCannotDo) {
  const auto changed = [](const std::function<void(Case&)>& change) {
    return [=] {
      Case description = tank(10, 1, 4);
      change(description);
      start(description);
    };
  };
  EXPECT_THAT(changed([](Case& c) { c.reaches.push_back(prismatic("tail", "sea", {})); }),
              Refuses("second reach", "tail-sea"));
  EXPECT_THAT(changed([](Case& c) { c.reaches[0].shape.side_slope = 1; }), Refuses("sloping sides"));
  EXPECT_THAT(changed([](Case& c) {
                c.structures = {{"sill", "weir", "head-tail", 5, 0}};
              }),
              Refuses("sill"));
  EXPECT_THAT(changed([](Case& c) { c.laterals = {{"rain", "head-tail"}}; }), Refuses("rain"));
  EXPECT_THAT(changed([](Case& c) { c.boundaries[1] = {.at = "tail", .normal_depth = 0.01}; }),
              Refuses("normal depth"));
  EXPECT_THAT(changed([](Case& c) { c.solver.base_cells = 1e6; }), Refuses("solver.levels"));
  EXPECT_THAT(changed([](Case& c) {
                c.initial.steady = true;
                c.boundaries[0].discharge = constant(1);
              }),
              Refuses("steady start with flow"));
  EXPECT_THAT(changed([](Case& c) {
                c.initial.water.level = constant(-2);
                c.initial.solitary = {{0.1, 5}};
              }),
              Refuses("no water under its crest"));
}

}  // namespace
}  // namespace thalweg::test::green_naghdi_tests
