// Finite volumes against exact solutions.

#include "solvers/finite_volume/plains.hpp"

namespace thalweg::test::finite_volume_tests {
namespace {

using FloodTheory = Tiled;
INSTANTIATE_TEST_SUITE_P(On, FloodTheory, tilings, name_of_tiling);
INSTANTIATE_TEST_SUITE_P(Slow, FloodTheory, more_tilings, name_of_tiling);

TEST_P(FloodTheory, WaterStaysStillAroundIslands) {
  const Surface islands = [](MapPoint p) { return 2 * std::sin(p.x / 9) * std::cos(p.y / 7) - 0.5; };
  for (const int order : {1, 2}) {
    Case description = lay({.bed = islands, .grading = 2}, GetParam());
    description.solver.order = order;
    description.physics.coriolis = 1e-4;
    Trial trial = start_at(description, flat(0.3));
    const Values before = in_faces(trial, Quantity::depth);
    ASSERT_GT(std::ranges::count(before, 0), 50);
    trial.run_until(100);
    EXPECT_THAT(in_faces(trial, Quantity::depth), testing::Pointwise(testing::DoubleNear(1e-12), before));
    EXPECT_LT(noted("speed", errors_of(trial, Quantity::velocity_x, flat(0)).worst), 1e-12);
    EXPECT_LT(errors_of(trial, Quantity::velocity_y, flat(0)).worst, 1e-12);
  }
}

/// Thacker (1981): a plane surface that circles in a paraboloid.
TEST_P(FloodTheory, APlaneCirclesInThackersBowl) {
  const double omega = std::sqrt(2 * g * 0.1);
  const Surface bowl = [](MapPoint p) { return 0.1 * ((p.x - 2) * (p.x - 2) + (p.y - 2) * (p.y - 2) - 1); };
  const Surface plane = [](MapPoint p) { return 0.05 * (2 * (p.x - 2) - 0.5); };
  const auto error = [&](NodeIndex cells) {
    Trial trial = start_at(lay({4, 4, cells, cells, bowl}, GetParam()), plane);
    set_field(trial, Quantity::velocity_y, flat(0.5 * omega));
    trial.run_until(2 * pi / omega);
    EXPECT_LT(trial.volume_error(), 1e-13);
    return errors_of(trial, Quantity::depth, [&](MapPoint p) { return std::max(plane(p) - bowl(p), 0.0); })
        .mean;
  };
  const double fine = noted("error", error(50));
  EXPECT_LT(fine, 8e-4);
  EXPECT_GT(noted("ratio", error(25) / fine), 2.2);
}

/// Stoker's solution, which is Ritter's on a dry bed, for a depth of 1 m behind the dam.
double after_dam_break(double ahead, double speed) {
  const double c = std::sqrt(g);
  const auto mismatch = [&](double h) {
    return 2 * (c - std::sqrt(g * h)) - (h - ahead) * std::sqrt(g * (h + ahead) / (2 * h * ahead));
  };
  const double middle = ahead > 0 ? bisect(mismatch, ahead, 1) : 0;
  const double u = 2 * (c - std::sqrt(g * middle));
  if (speed < u - std::sqrt(g * middle)) return std::min(std::pow(2 * c - speed, 2) / (9 * g), 1.0);
  return ahead > 0 && speed < middle * u / (middle - ahead) ? middle : ahead;
}

TEST_P(FloodTheory, DamsBreakOntoWetAndDryBeds) {
  for (const double ahead : {0.0, 0.1}) {
    for (const int order : {1, 2}) {
      Case description = lay({100, 2, 200, 4}, GetParam());
      description.solver.order = order;
      Trial trial = start_at(description, [&](MapPoint p) { return p.x < 50 ? 1 : ahead; });
      trial.run_until(6);
      const Errors errors = errors_of(trial, Quantity::depth,
                                      [&](MapPoint p) { return after_dam_break(ahead, (p.x - 50) / 6); });
      EXPECT_LT(noted(fmt::format("error_{}_{}", ahead, order), errors.mean), order == 1 ? 8e-3 : 2e-3);
      EXPECT_LT(std::ranges::max(in_faces(trial, Quantity::max_depth)), 1.015);
      EXPECT_LT(std::ranges::max(in_faces(trial, Quantity::max_speed)), 2 * std::sqrt(g));
      EXPECT_LT(trial.volume_error(), 1e-14);
    }
  }
}

TEST_P(FloodTheory, TheFloodsRecordFollowsRitter) {
  Case description = lay({100, 2, 200, 4}, GetParam());
  description.output.flood_depth = 0.1;
  Trial trial = start_at(description, [&](MapPoint p) { return p.x < 50 ? 1 : 0; });
  trial.run_until(6);
  const double speed = 2 * std::sqrt(g) - 3 * std::sqrt(g * 0.1);  // of that depth
  const Values arrival = in_faces(trial, Quantity::arrival_time);
  const Values duration = in_faces(trial, Quantity::flood_duration);
  const Values deepest = in_faces(trial, Quantity::max_depth);
  for (std::size_t i = 0; i < arrival.size(); ++i) {
    const double x = trial.solver->basin_places()[i].x - 50;
    if (x > 6.5 * speed) {
      EXPECT_EQ(arrival[i], -1);
      EXPECT_EQ(duration[i], 0);
    } else if (x < 5.5 * speed) {
      EXPECT_NEAR(arrival[i], std::max(x, 0.0) / speed, 0.25);
      EXPECT_NEAR(duration[i], 6 - arrival[i], 1e-9);
      EXPECT_NEAR(deepest[i], x < 0 ? 1 : after_dam_break(0, x / 6), 0.03);
    }
  }
}

/// The sheet is a hundred times thinner than the fall across a cell. At equilibrium q = r x, at its normal
/// depth.
TEST_P(FloodTheory, RainRunsOffASlope) {
  constexpr double slope = 0.05;
  constexpr double rain = 2e-5;
  for (const int order : {1, 2}) {
    Case description = lay({200, 20, 40, 4, [](MapPoint p) { return 100 - slope * p.x; }}, GetParam());
    description.solver.order = order;
    roughen(description, 0.03);
    description.physics.rain = steady({rain});
    description.boundaries = {{.at = "east", .normal_depth = slope}};
    Trial trial = start_dry(description);
    const auto outflow = [&] { return -trial.read(Site::boundary, Quantity::discharge)[0] / 20; };
    const double rising = std::sqrt(slope) / 0.03 * std::pow(rain * 300, 5.0 / 3);
    trial.run_until(300);
    EXPECT_NEAR(noted(fmt::format("rising_{}", order), outflow() / rising), 1, order == 1 ? 0.4 : 0.1);
    trial.run_until(2000);
    EXPECT_NEAR(outflow() / (rain * 200), 1, 1e-3);
    const Surface normal = [&](MapPoint p) { return std::pow(rain * p.x * 0.03 / std::sqrt(slope), 0.6); };
    EXPECT_LT(noted(fmt::format("depth_{}", order),
                    errors_of(trial, Quantity::depth, normal).mean / normal({100, 0})),
              order == 1 ? 0.25 : 0.05);
    EXPECT_NEAR(trial.entered.back(), rain * 4000 * 2000, 1e-9);
    EXPECT_LT(trial.volume_error(), 1e-13);
  }
}

/// A vortex whose slope balances its turning,  g dh/dr = v^2 / r,  and which a current carries along.
TEST_P(FloodTheory, ConvergesAtItsOrder) {
  const auto error = [&](NodeIndex cells, int order) {
    const auto bell = [](MapPoint p) {
      return std::exp((1 - (p.x - 5) * (p.x - 5) - (p.y - 5) * (p.y - 5)) / 2);
    };
    const Surface depth = [&](MapPoint p) { return 1 - bell(p) * bell(p) / (2 * g); };
    Case description = lay({10, 10, cells, cells}, GetParam());
    description.solver.order = order;
    description.boundaries = {inflow("west", constant(5)), level("east", constant(1))};
    Trial trial = start_at(description, depth);
    set_field(trial, Quantity::velocity_x, [&](MapPoint p) { return 0.5 - (p.y - 5) * bell(p); });
    set_field(trial, Quantity::velocity_y, [&](MapPoint p) { return (p.x - 5) * bell(p); });
    trial.run_until(0.5);
    return errors_of(trial, Quantity::velocity_y,
                     [&](MapPoint p) {
                       return (p.x - 5.25) * bell({p.x - 0.25, p.y});
                     })
        .mean;
  };
  EXPECT_GT(noted("second", std::log2(error(32, 2) / error(64, 2))), 1.8);
  EXPECT_GT(noted("first", std::log2(error(32, 1) / error(64, 1))), 0.75);
}

TEST_P(FloodTheory, ASeicheIsNotDamped) {
  for (const double grading : {0.0, 3.0}) {
    const Surface mode = [](MapPoint p) { return 0.01 * std::cos(pi * p.x / 1e4); };
    Trial trial = start_at(lay({1e4, 1e3, 40, 4, flat(-10), 0.2, grading}, GetParam()), mode);
    trial.run_until(5 * 2e4 / std::sqrt(g * 10));
    EXPECT_LT(
        noted(fmt::format("error_{}", grading), errors_of(trial, Quantity::water_level, mode).worst / 0.01),
        0.05);
  }
}

/// At a Froude number of 0.005, a plain Riemann flux would smear it away.
TEST_P(FloodTheory, ASlowEddyLasts) {
  Trial trial = start_at(lay({100, 100, 20, 20, flat(-10)}, GetParam()), flat(0));
  const Surface u = [](MapPoint p) { return 0.05 * std::sin(pi * p.x / 100) * std::cos(pi * p.y / 100); };
  set_field(trial, Quantity::velocity_x, u);
  set_field(trial, Quantity::velocity_y, [&](MapPoint p) { return -u({p.y, p.x}); });
  trial.run_until(200);
  EXPECT_LT(noted("error", errors_of(trial, Quantity::velocity_x, u).mean / 0.05), 0.01);
}

TEST_P(FloodTheory, EachLawOfFrictionGivesItsNormalDepth) {
  constexpr double slope = 1e-3;
  const auto laws = {std::tuple(&Basin::manning, 0.03, std::pow(0.03 / std::sqrt(slope), 0.6)),
                     std::tuple(&Basin::chezy, 40.0, std::cbrt(1 / (1600 * slope))),
                     std::tuple(&Basin::linear_friction, 0.01, 0.01 / (g * slope))};
  for (const auto& [law, value, depth] : laws) {
    Case description = lay({1000, 100, 20, 2, [](MapPoint p) { return slope * (1000 - p.x); }}, GetParam());
    roughen(description, value, law);
    description.boundaries = {inflow("west", constant(100)), {.at = "east", .normal_depth = slope}};
    if (law == &Basin::chezy)
      description.boundaries[1] = {.at = "east",
                                   .rating = {.x = {0, 100, 200}, .y = {0, depth, 1.6 * depth}}};
    add_gauged_line(description, {500, 0}, {500, 100});
    add_gauged_line(description, {1000, 100}, {1000, 0});
    Trial trial = start_dry(description);
    trial.run_until(9000);
    EXPECT_LT(noted(fmt::format("error_{}", value), errors_of(trial, Quantity::depth, flat(depth)).mean),
              0.01);
    EXPECT_THAT(at_stations(trial, Quantity::discharge),
                testing::Pointwise(testing::DoubleNear(0.05), {100, -100}));
    EXPECT_NEAR(trial.entered[0], 9e5, 1e-6);
    EXPECT_LT(trial.volume_error(), 1e-13);
  }
}

TEST_P(FloodTheory, WindAndAirPressureTiltALake) {
  Case description = lay({1000, 200, 20, 4, flat(-2)}, GetParam());
  roughen(description, 0.02, &Basin::linear_friction);
  description.physics.wind = steady({20, 0});
  description.physics.wind_drag = 2e-3;
  description.physics.air_pressure = weather_of({}, {}, Values{0, 200}, Values{101325, 101425}, 1);
  Trial trial = start_at(description, flat(0));
  trial.run_until(2000);
  const Surface tilt = [](MapPoint p) {
    return (1.225 * 2e-3 * 400 / 2 * (p.x - 500) - 0.5 * (p.y - 100)) / (1025 * g);
  };
  EXPECT_LT(noted("error", errors_of(trial, Quantity::water_level, tilt).worst), 2e-3);
}

TEST_P(FloodTheory, ACurrentTurnsWithTheEarth) {
  Case description = lay({1e6, 1e6, 20, 20, flat(-1)}, GetParam());
  description.physics.coriolis = 1e-4;
  description.time.step = 500;
  add_station(description, {5e5, 5e5});
  Trial trial = start_at(description, flat(0));
  set_field(trial, Quantity::velocity_x, flat(0.1));
  trial.run_until(1e4);
  EXPECT_NEAR(at_stations(trial, Quantity::velocity_x)[0], 0.1 * std::cos(1), 1e-4);
  EXPECT_NEAR(at_stations(trial, Quantity::velocity_y)[0], -0.1 * std::sin(1), 1e-4);
}

TEST_P(FloodTheory, ALeveeHoldsThenSpillsAsAWeir) {
  const auto settled = [&](double upstream, double downstream) {
    Case description = lay({200, 20, 20, 2, flat(-4)}, GetParam());
    roughen(description, 0.03);
    description.levees = {{.id = "bank", .line = {{100, 0}, {100, 20}}, .crest = constant(1)}};
    description.boundaries = {level("west", constant(upstream)), level("east", constant(downstream))};
    add_gauged_line(description, {100, 0}, {100, 20});
    add_station(description, {99, 10});
    add_station(description, {101, 10});
    Trial trial = start_at(description, [&](MapPoint p) { return p.x < 100 ? upstream : downstream; });
    trial.run_until(1500);
    EXPECT_LT(trial.volume_error(), 1e-13);
    const Values levels = at_stations(trial, Quantity::water_level);
    return std::array{at_stations(trial, Quantity::discharge)[0], levels[1] - 1, levels[2] - 1};
  };
  EXPECT_THAT(settled(0.9, -2), testing::Pointwise(testing::DoubleNear(1e-12), {0.0, -0.1, -3.0}));
  const double free = 0.385 * 20 * std::sqrt(2 * g) * std::pow(0.5, 1.5);
  EXPECT_NEAR(noted("free", settled(1.5, -2)[0] / free), 1, 0.02);
  EXPECT_NEAR(settled(-2, 1.5)[0] / free, -1, 0.02);
  const auto [drowned, high, low] = settled(2, 1.95);
  EXPECT_NEAR(noted("drowned", drowned / (20 * low * std::sqrt(2 * g * (high - low)))), 1, 0.05);
  EXPECT_NEAR(settled(2, 2)[0], 0, 1e-9);
}

}  // namespace
}  // namespace thalweg::test::finite_volume_tests
