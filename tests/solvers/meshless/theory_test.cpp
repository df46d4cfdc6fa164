#include <complex>

#include "solvers/meshless/basins.hpp"

namespace thalweg::test::meshless_tests {
namespace {

/// By the number of zones.
class MeshlessTheory : public testing::TestWithParam<int> {};
INSTANTIATE_TEST_SUITE_P(Zones, MeshlessTheory, testing::Values(0, 1, 3));

TEST_P(MeshlessTheory, WindSetsTheSurfaceUpAgainstTheShore) {
  Case description = box_basin(5000, 2000, 2, 10, 4);
  description.physics.wind = steady_wind(20, 0);
  description.physics.wind_drag = 0.002;
  description.basin.linear_friction = Scatter::constant(0.003);
  Trial trial = start_meshless(description, GetParam());
  trial.run_until(12000);
  // g H dH/dx = stress,  so H^2 is linear in x; the volume fixes its constant.
  const double slope = 2 * 1.225 / 1025 * 0.002 * 400 / g;
  const double first = bisect(
      [&](double c) {
        return (std::pow(c + slope * 5000, 1.5) - std::pow(c, 1.5)) / (1.5 * slope) - 2 * 5000;
      },
      1, 5);
  EXPECT_LT(worst_error(trial, Quantity::depth, [&](MapPoint p) { return std::sqrt(first + slope * p.x); }),
            1e-3);  // of 0.24 m from end to end
  EXPECT_LT(trial.volume_error(), 1e-14);
}

TEST_P(MeshlessTheory, TheSurfaceIsAnInverseBarometer) {
  Case description = box_basin(5000, 2000, 10, 10, 4);
  description.physics.air_pressure =
      weather_of({}, Values{0, 5000}, Values{0, 2000}, Values{99000, 101000, 99500, 101500}, 1);
  description.basin.linear_friction = Scatter::constant(0.008);
  Trial trial = start_meshless(description, GetParam());
  trial.run_until(5000);
  const auto exact = [](MapPoint p) { return -(0.4 * (p.x - 2500) + 0.25 * (p.y - 1000)) / (1025 * g); };
  EXPECT_LT(worst_error(trial, Quantity::water_level, exact), 3e-4);  // of 0.25 m
}

TEST_P(MeshlessTheory, AKelvinWaveRunsWithTheCoastOnItsRight) {
  constexpr double f = 1e-4;
  const double c = std::sqrt(g * 10);
  Case description = box_basin(600e3, 100e3, 10, 36, 6);
  description.physics.coriolis = f;
  description.physics.equations = "linear";
  const auto wave = [&](double crest, double scale) -> Surface {
    return [=](MapPoint p) { return scale * std::exp(-p.y * f / c - std::pow((p.x - crest) / 80e3, 2)); };
  };
  Trial trial = start_meshless(description, GetParam());
  set_field(trial, Quantity::water_level, wave(200e3, 1));
  set_field(trial, Quantity::velocity_x, wave(200e3, g / c));
  trial.run_until(200e3 / c);
  const double allowed = GetParam() == 0 ? 0.03 : 0.06;
  EXPECT_LT(worst_error(trial, Quantity::water_level, wave(400e3, 1)), allowed);
  EXPECT_LT(worst_error(trial, Quantity::velocity_y, flat(0)), allowed * g / c);
}

/// Steady flow over a flat bed:  (1 - F^2) dH/dx = -r u / g.
TEST(MeshlessRiver, FollowsTheBackwaterCurveOfEachFrictionLaw) {
  struct Law {
    Scatter Basin::*key;
    double value;
    std::function<double(double, double)> rate;
  };
  const Law laws[]{
      {&Basin::linear_friction, 1e-3, [](double, double) { return 1e-3; }},
      {&Basin::drag, 3e-3, [](double u, double h) { return 3e-3 * u / h; }},
      {&Basin::chezy, 50, [](double u, double h) { return g * u / (2500 * h); }},
      {&Basin::manning, 0.025, [](double u, double h) { return g * 625e-6 * u / std::pow(h, 4.0 / 3); }}};
  for (const Law& law : laws) {
    Case description = box_basin(2000, 300, 2, 16, 3);
    description.basin.linear_friction = {};
    description.basin.*law.key = Scatter::constant(law.value);
    description.boundaries = {inflow("west", {.x = {0, 2000, 1e8}, .y = {0, 600, 600}}),
                              level("east", constant(0))};
    Trial trial = start_meshless(description, 0);
    trial.run_until(12000);
    const auto depth = [&](MapPoint p) {
      double h = 2;
      for (int k = 0; k < 400; ++k)
        h += (2000 - p.x) / 400 * law.rate(2 / h, h) * 2 / h / (g - 4 / (h * h * h));
      return h;
    };
    EXPECT_LT(worst_error(trial, Quantity::depth, depth), 0.02 * (depth({}) - 2)) << law.value;
    EXPECT_NEAR(trial.entered[0], 600 * 11000, 1e-6);
    EXPECT_NEAR(trial.read(Site::boundary, Quantity::discharge)[1], -600, 3);
    EXPECT_LT(trial.volume_error(), 1e-13);
  }
}

/// Lynch and Gray (1978): a tide in a quarter annulus whose depth grows as r^2. The relative error in the
/// level at stations over one tide.
double annulus_error(NodeIndex rings, int zones) {
  constexpr double inner = 60960;
  constexpr double ratio = 2.5;
  constexpr double period = 44712;
  constexpr double friction = 1e-4;
  const auto polar = [](double s, double t) {
    const double r = inner * (1 + (ratio - 1) * s);
    return MapPoint{r * std::cos(t * pi / 2), r * std::sin(t * pi / 2)};
  };
  Case description = mapped_basin(rings, 3 * rings / 2, 0.2, polar, [](MapPoint p) {
    return -3.048 * (p.x * p.x + p.y * p.y) / (inner * inner);
  });
  description.physics.equations = "linear";
  description.basin.linear_friction = Scatter::constant(friction);
  description.boundaries = {{.at = "east", .tide = {{period, 0.3, 0}}, .ramp = period}};
  for (int k = 0; k < 40; ++k)
    add_station(description, polar(0.02 + 0.024 * k, std::fmod(0.1 + 0.618 * k, 1.0)));
  Trial trial = start_meshless(description, zones);

  using Complex = std::complex<double>;
  const double omega = 2 * pi / period;
  const Complex root =
      std::sqrt(1.0 - Complex(omega * omega, -omega * friction) * inner * inner / (g * 3.048));
  const auto shape = [&](double r) {
    return (1.0 + root) * std::pow(r, root - 1.0) - (1.0 - root) * std::pow(r, -root - 1.0);
  };
  double error = 0;
  double size = 0;
  for (int eighth = 0; eighth < 8; ++eighth) {
    const Values levels =
        trial.run_until(period * (6 + eighth / 8.0)).read(Site::station, Quantity::water_level);
    for (std::size_t k = 0; k < levels.size(); ++k) {
      const double r = 1 + (ratio - 1) * (0.02 + 0.024 * static_cast<double>(k));
      const double exact = (shape(r) / shape(ratio) * std::polar(0.3, omega * trial.time)).real();
      error += std::pow(levels[k] - exact, 2);
      size += exact * exact;
    }
  }
  EXPECT_LT(trial.volume_error(), 1e-13);
  return std::sqrt(error / size);
}

TEST(SlowMeshless, ConvergesAtSecondOrderOnTheAnnulus) {
  for (const auto& [rings, coarse_zones, fine_zones] : {std::tuple(16U, 0, 0), {12U, 5, 18}, {8U, 1, 1}}) {
    const double coarse = annulus_error(rings, coarse_zones);
    const double fine = annulus_error(2 * rings, fine_zones);
    const double order = fine_zones == 1 ? 1.5 : 1.8;  // the global method falls short of second order
    EXPECT_GT(std::log2(coarse / fine), order) << fine_zones << " zones: " << coarse << " then " << fine;
  }
}

TEST(MeshlessPublished, ReproducesThePapersStandingTide) {
  constexpr double length = 872e3;
  constexpr double omega = 2 * pi / 43200;
  const double k = omega / std::sqrt(g * 20);
  const auto shape = [&](double x) { return std::cos(k * (length - x)) / std::cos(k * length); };
  Case description = box_basin(length, 50e3, 20, 40, 4, 0);
  description.time.step = 30;
  description.physics.equations = "linear";
  description.solver.formulation = "published";
  description.boundaries = {{.at = "west", .tide = {{43200, 1, 0}}}};
  add_station(description, {length / 2, 25e3});
  for (const int zones : {1, 4}) {
    Trial trial = start_meshless(description, zones);
    set_field(trial, Quantity::water_level, [&](MapPoint p) { return shape(p.x); });
    double sum = 0;
    for (int record = 1; record <= 70; ++record) {
      const double found = trial.run_until(600 * record).read(Site::station, Quantity::water_level)[0];
      sum += std::pow(found - shape(length / 2) * std::cos(omega * trial.time), 2);
    }
    EXPECT_LT(std::sqrt(sum / 70), 0.02) << zones;
  }
}

TEST(MeshlessStations, AreExactOnAQuadratic) {
  Case description = box_basin(1000, 800, 5, 8, 6);
  const std::vector<MapPoint> places{{0, 0}, {333, 421}, {1000, 130}, {17, 790}};
  for (const MapPoint place : places) add_station(description, place);
  Trial trial = start_meshless(description, 0);
  const auto surface = [](MapPoint p) { return 1e-6 * (p.x * p.x - 2 * p.x * p.y) + 1e-3 * p.y; };
  set_field(trial, Quantity::water_level, surface);
  const Values depths = trial.read(Site::station, Quantity::depth);
  for (std::size_t k = 0; k < places.size(); ++k) EXPECT_NEAR(depths[k], 5 + surface(places[k]), 1e-11);
}

}  // namespace
}  // namespace thalweg::test::meshless_tests
