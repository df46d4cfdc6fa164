#include "solvers/rbf_serre/rbf_serre.hpp"

#include <gtest/gtest.h>

#include <numbers>
#include <random>

#include "support/channels.hpp"
#include "support/errors.hpp"

namespace thalweg::test::rbf_serre_tests {
namespace {

Trial start(Case description) { return {make_rbf_serre, std::move(description)}; }

Case tank(double length, double depth, int cells, std::vector<SolitaryWave> waves = {}) {
  Case description = flume({length, 2, 0, -depth, -depth}, length / cells, 1, wall("head"), wall("tail"));
  description.time.step.reset();
  description.initial.water.level = constant(0);
  description.initial.solitary = std::move(waves);
  return description;
}

double total(const Trial& trial, Quantity quantity) {
  double value = 0;
  trial.solver->read({Site::total, quantity}, {&value, 1});
  return value;
}

struct Soliton {
  double amplitude, depth, gravity, length, shape;

  Case on(int cells) const {
    Case description = tank(length, depth, cells, {{amplitude, length / 2, 1}});
    description.physics.gravity = gravity;
    description.solver.tolerance = 1e-14;
    for (int i = 0; i < 30; ++i)
      description.stations.push_back({std::to_string(i), "head-tail", length * (0.45 + i / 211.0)});
    return description;
  }

  /// The largest error at 2 s in the level and the discharge, at the points and between them, over the wave's
  /// own.
  double error(const Case& description) const {
    Trial trial = start(description);
    trial.run_until(2);
    const double c = std::sqrt(gravity * (depth + amplitude));
    const double kappa = std::sqrt(3 * amplitude / (depth + amplitude)) / depth;
    double worst = 0;
    for (const Site site : {Site::network, Site::station}) {
      const std::vector<double> levels = trial.read(site, Quantity::water_level);
      const std::vector<double> flows = trial.read(site, Quantity::discharge);
      for (std::size_t i = 0; i < levels.size(); ++i) {
        const double x =
            site == Site::network ? trial.chainages()[i] : description.stations[i].chainage.value_or(0);
        const double exact = amplitude / std::pow(std::cosh(kappa * (x - length / 2 - 2 * c) / 2), 2);
        worst = std::max({worst, std::abs(levels[i] - exact), std::abs(flows[i] / (2 * c) - exact)});
      }
    }
    return worst / amplitude;
  }
};

constexpr double paper_gravity = 1 / (0.45 * 0.45 * 0.5);
constexpr Soliton low{0.025, 0.5, paper_gravity, 100, 2};

TEST(RbfSerre, ConvergesSpectrallyOnThePapersSolitaryWaves) {
  for (const Soliton& wave : {Soliton{0.1, 0.5, paper_gravity, 60, 2}, low, Soliton{0.05, 1, 1, 200, 1}}) {
    const double coarse = wave.error(wave.on(50));
    const double middle = wave.error(wave.on(100));
    const double fine = wave.error(wave.on(200));
    EXPECT_GT(coarse / middle, 10);
    EXPECT_GT(middle / fine, 10 * coarse / middle) << "the order keeps rising";
    Case description = wave.on(400);
    description.solver.shape = wave.shape;
    EXPECT_LT(wave.error(description), 2e-12);
  }
}

TEST(RbfSerre, WiderStencilsAreMoreAccurate) {
  Case description = low.on(400);
  description.solver.tolerance = 1e-11;
  description.solver.shape = 1;
  double previous = 0.1;
  for (const int stencil : {5, 9, 13, 21, 31}) {
    description.solver.stencil = stencil;
    const double error = low.error(description);
    EXPECT_LT(error, previous / 2) << stencil;
    previous = error;
  }
  EXPECT_LT(previous, 1e-6);
}

TEST(RbfSerre, EveryKernelCarriesAWave) {
  for (const char* kernel : {"gaussian", "multiquadric", "inverse-multiquadric", "inverse-quadratic", "cubic",
                             "quartic", "quintic", "thin-plate", "wendland-2", "wendland-4", "wendland-6"}) {
    for (const int stencil : {0, 15}) {
      Case description = low.on(300);
      description.solver.tolerance = 1e-7;
      description.solver.kernel = kernel;
      description.solver.stencil = stencil;
      EXPECT_LT(low.error(description), 3e-3) << kernel << " " << stencil;
    }
  }
}

TEST(RbfSerre, AWallReflectsLikeAnEqualWaveAndRunsUpAsTheoryHasIt) {
  const double a = 0.1;
  Case description = tank(60, 1, 120, {{a, 30, 1}});
  description.stations = {{"wall", "head-tail", 60}, {"near", "head-tail", 59.3}};
  Trial walled = start(description);
  double highest = 0;
  for (int i = 0; i < 40; ++i) highest = std::max(highest, walled.run_until(8.5 + 0.04 * i).levels().back());
  EXPECT_NEAR(highest, 2 * a + a * a / 2 + a * a * a / 2, 3e-4);

  description.reaches = tank(120, 1, 240).reaches;
  description.initial.solitary.push_back({a, 90, -1});
  Trial pair = start(description);
  pair.run_until(walled.time);
  for (const Quantity quantity : {Quantity::water_level, Quantity::discharge}) {
    EXPECT_THAT(walled.read(Site::station, quantity),
                testing::Pointwise(testing::DoubleNear(1e-6), pair.read(Site::station, quantity)));
  }
}

TEST(RbfSerre, KeepsItsInvariants) {
  const double a = 0.4;
  const double d = 2;
  Trial trial = start(tank(200, d, 300, {{a, 100, -1}}));
  const double area = 2 * a / SolitaryWave{a}.wavenumber(d);
  const double c = std::sqrt(g * (d + a));
  EXPECT_NEAR(total(trial, Quantity::mass), 2 * (200 * d + area), 1e-9);
  // The wave's energy by the midpoint rule, less what its volume holds when spread out.
  double exact = -0.5 * g * area * area / 200;
  const auto h = [&](double x) { return d + SolitaryWave{a}.elevation(x, d); };
  for (int i = -1000; i < 1000; ++i) {
    const double x = 0.1 * (i + 0.5);
    const double slope = c * d * (1 / h(x - 1e-4) - 1 / h(x + 1e-4)) / 2e-4;
    exact += 0.05 * (std::pow(h(x) - d, 2) * (g + c * c / h(x)) + std::pow(h(x), 3) * slope * slope / 3);
  }
  const double energy = total(trial, Quantity::energy);
  EXPECT_NEAR(energy / (2 * exact), 1, 1e-8);
  EXPECT_NEAR(total(trial.run_until(4), Quantity::momentum), -2 * c * area, 1e-7);
  EXPECT_GT(total(trial.run_until(28), Quantity::momentum), 1.9 * c * area) << "the wall has turned it";
  EXPECT_NEAR(total(trial, Quantity::energy) / energy, 1, 1e-8);
  EXPECT_LT(trial.volume_error(), 1e-15);
  EXPECT_THAT(trial.log.warnings(), testing::IsEmpty());
}

TEST(RbfSerre, LowWavesHaveTheLinearPhaseSpeed) {
  for (const int mode : {1, 4, 12, 24}) {
    const double k = mode * std::numbers::pi / 20;
    Trial trial = start(tank(20, 1, 60));
    std::vector<double> levels;
    for (const double x : trial.chainages()) levels.push_back(1e-7 * std::cos(k * x));
    trial.solver->write({Site::network, Quantity::water_level}, levels);
    trial.description.solver.tolerance = 1e-14;
    const double frequency = k * std::sqrt(g / (1 + k * k / 3));
    EXPECT_NEAR(trial.run_until(2.5 * std::numbers::pi / frequency).levels()[0] / 1e-7, 0, 1e-5) << mode;
    EXPECT_NEAR(trial.run_until(3 * std::numbers::pi / frequency).levels()[0] / 1e-7, -1, 1e-5) << mode;
  }
}

TEST(RbfSerre, RoughWaterKeepsItsVolumeAndEnergyAndIsReported) {
  std::mt19937 random(5);
  std::uniform_real_distribution<double> share(0, 1);
  for (int run = 0; run < 6; ++run) {
    const double depth = std::pow(10, 4 * share(random) - 2);
    Case description = tank(30 * depth, depth, 20 + 7 * run);
    description.solver.stencil = run % 2 == 0 ? 0 : 9;
    Trial trial = start(description);
    std::vector<double> depths = trial.depths();
    for (double& value : depths) value *= 0.9 + 0.2 * share(random);
    trial.solver->write({Site::network, Quantity::depth}, depths);
    const double mass = total(trial, Quantity::mass);
    const double energy = total(trial, Quantity::energy);
    trial.run_until(20 * std::sqrt(depth / g));
    EXPECT_NEAR(total(trial, Quantity::mass) / mass, 1, 1e-15);
    EXPECT_NEAR(total(trial, Quantity::energy) / energy, 1, 1e-7);
    EXPECT_THAT(trial.log.warnings(), testing::ElementsAre(testing::HasSubstr("too fine")));
  }
}

TEST(RbfSerre, StillWaterStaysStill) {
  Trial trial = start(tank(7, 0.3, 30));
  trial.run_until(20);
  EXPECT_THAT(trial.levels(), testing::Each(testing::DoubleNear(0, 1e-15)));
  EXPECT_THAT(trial.discharges(), testing::Each(testing::DoubleNear(0, 1e-15)));
}

TEST(RbfSerre, RefusesBadShapesWithARangeThatWorks) {
  Case description = low.on(400);
  description.solver.tolerance = 1e-8;
  for (const int stencil : {0, 21}) {
    description.solver.stencil = stencil;
    description.solver.shape = 0.3;
    std::string message;
    try {
      start(description);
    } catch (const Error& error) {
      message = error.what();
    }
    ASSERT_THAT(message, testing::HasSubstr("too small"));
    const std::size_t range = message.find("works from ");
    for (const std::size_t place : {range + 11, message.find(" to ", range) + 4}) {
      description.solver.shape = std::stod(message.substr(place));
      EXPECT_LT(low.error(description), 0.05) << message;
    }
  }
  description.solver.stencil = 0;
  description.solver.shape = 1;
  EXPECT_THAT([&] { start(description); }, Refuses("too small"));
  for (const double shape : {8.0, 1e300}) {
    description.solver.shape = shape;
    EXPECT_THAT([&] { start(description); }, Refuses("too large", "works from"));
  }
}

TEST(RbfSerre, RefusesWhatItCannotDo) {
  const auto with = [](void (*change)(Case&)) {
    Case description = tank(10, 1, 20);
    change(description);
    return [=] { start(description); };
  };
  EXPECT_THAT(with([](Case& c) { c.reaches[0].bed.y[1] = -2; }), Refuses("not flat", "green-naghdi"));
  EXPECT_THAT(with([](Case& c) { c.reaches[0].manning = constant(0.01); }),
              Refuses("friction", "green-naghdi"));
  EXPECT_THAT(with([](Case& c) { c.reaches[0].shape.side_slope = 1; }), Refuses("sides", "semi-implicit"));
  EXPECT_THAT(with([](Case& c) { c.boundaries[1] = level("tail", constant(0)); }),
              Refuses("open end at 'tail'"));
  EXPECT_THAT(with([](Case& c) { c.initial.water.level = constant(-1); }), Refuses("dry", "green-naghdi"));
  EXPECT_THAT(with([](Case& c) { c.initial.water = {}; }), Refuses("initial.level"));
  EXPECT_THAT(with([](Case& c) { c.solver.stencil = 1; }), Refuses("solver.stencil"));

  Trial trial = start(tank(10, 1, 20));
  const std::vector<double> before = trial.depths();
  EXPECT_THAT(
      [&] {
        trial.solver->write({Site::network, Quantity::depth}, std::vector(before.size(), 0.0));
      },
      Refuses("needs water"));
  trial.description.boundaries[0].discharge = constant(1);
  EXPECT_THAT([&] { trial.run_until(1); }, Refuses("open end at 'head'"));
  EXPECT_EQ(trial.depths(), before);
}

TEST(RbfSerre, ClonesAndRestartsGiveTheSameBits) {
  const Case description = tank(40, 1, 100, {{0.2, 12, 1}, {0.1, 30, -1}});
  Trial original = start(description);
  original.run_until(1);
  Trial cloned = start(description);
  cloned.solver = original.solver->clone();
  Trial restored = start(tank(40, 3, 100));
  restored.solver = make_rbf_serre(description, connect(description), restored.log);
  State state;
  original.solver->save(state);
  restored.solver->restore(state);
  restored.solver->write({Site::network, Quantity::water_level}, restored.levels());
  restored.solver->write({Site::network, Quantity::discharge}, restored.discharges());
  original.run_until(3);
  for (Trial* trial : {&cloned, &restored}) {
    trial->time = 1;
    EXPECT_EQ(trial->run_until(3).levels(), original.levels());
    EXPECT_EQ(trial->discharges(), original.discharges());
  }
}

}  // namespace
}  // namespace thalweg::test::rbf_serre_tests
