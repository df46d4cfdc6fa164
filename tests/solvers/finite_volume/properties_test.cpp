// What holds for finite volumes on any basin.

#include "solvers/finite_volume/plains.hpp"

namespace thalweg::test::finite_volume_tests {
namespace {

using FloodProperty = Tiled;
INSTANTIATE_TEST_SUITE_P(On, FloodProperty, tilings, name_of_tiling);
INSTANTIATE_TEST_SUITE_P(Slow, FloodProperty, more_tilings, name_of_tiling);

/// Rough ground with cliffs, a tide, a river, a levee, a spring, a pump and a storm.
Case wild_basin(unsigned seed, Tiling tiling, NodeIndex cells = 16) {
  std::mt19937 random(seed);
  const auto between = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  };
  const double relief = between(0.1, 4);
  const Surface bed = [&](MapPoint p) {
    return relief * (std::sin(p.x / 17 + seed) * std::cos(p.y / 23) + between(-0.4, 0.4));
  };
  Case description = lay({200, 200, cells, cells, bed, 0.25, between(0, 3)}, tiling);
  description.solver.order = seed % 4 == 3 ? 1 : 2;
  if (seed % 3 != 0) roughen(description, between(0.005, 0.05));
  description.boundaries = {{.at = "west", .level = constant(0), .tide = {{between(30, 100), relief / 2}}},
                            inflow("east", {.x = {0, 20, 1e8}, .y = {0, between(-5, 40), 0}})};
  description.levees = {
      {.id = "bank", .line = {{20, 30}, {150, 120}, {190, 60}}, .crest = constant(between(-1, 1))}};
  description.laterals = {
      {.id = "spring", .discharge = constant(between(0, 10)), .x = between(1, 199), .y = between(1, 199)},
      {.id = "pump", .discharge = constant(-between(0, 50)), .x = between(1, 199), .y = between(1, 199)}};
  description.physics.wind = steady({between(-30, 30), between(-30, 30)});
  if (seed % 2 == 1)
    description.physics.rain =
        weather_of(Values{0, 25, 1e8}, Values{0, 200}, {}, Values{0, 1e-4, 1e-3, 0, 0, 0}, 1);
  add_gauged_line(description, {0, 150}, {200, 170});
  return description;
}

Trial start_wild(const Case& description) {
  return start_at(description, [](MapPoint p) { return p.y < 60 ? 1 : p.y < 120 ? -0.5 : -10; });
}

State::Arrays state_of(const Solver& solver) {
  State state;
  solver.save(state);
  return state.arrays();
}

/// The last water to leave a ledge can go a few times faster than a free fall would make it.
TEST_P(FloodProperty, WildBasinsKeepTheirVolumeAndASaneSpeed) {
  for (unsigned seed = 0; seed < 8; ++seed) {
    Trial trial = start_wild(wild_basin(seed, GetParam()));
    trial.run_until(60);
    EXPECT_LT(trial.volume_error(), 1e-13) << seed;
    EXPECT_GE(std::ranges::min(in_faces(trial, Quantity::depth)), 0) << seed;
    const double fall = std::ranges::max(in_faces(trial, Quantity::max_water_level)) -
                        std::ranges::min(in_faces(trial, Quantity::bed_level));
    EXPECT_LT(noted(fmt::format("speed_{}", seed),
                    std::ranges::max(in_faces(trial, Quantity::max_speed)) / std::sqrt(g * fall)),
              6)
        << seed;
  }
}

TEST(SlowCampaign, OfBasins) {
  for (unsigned seed = 8; seed < 508; ++seed) {
    Trial trial = start_wild(wild_basin(seed, static_cast<Tiling>(seed / 12 % 4)));
    EXPECT_LT(trial.run_until(60).volume_error(), 1e-13) << seed;
    EXPECT_GE(std::ranges::min(in_faces(trial, Quantity::depth)), 0) << seed;
  }
}

TEST_P(FloodProperty, ThreadsClonesAndRestartsGiveTheSameBits) {
  for (const unsigned seed : {1, 2}) {
    Case description = wild_basin(seed, GetParam(), 36);
    Trial whole = start_wild(description);
    whole.run_until(1);
    State state;
    whole.solver->save(state);
    Trial cloned = start_dry(description);
    cloned.solver = whole.solver->clone();
    description.solver.threads = 2;
    Trial restarted = start_wild(description);
    restarted.run_until(0.3).solver->restore(state);
    whole.run_until(1.5);
    for (Trial* other : {&cloned, &restarted}) {
      other->time = 1;
      EXPECT_TRUE(state_of(*other->run_until(1.5).solver) == state_of(*whole.solver)) << seed;
    }
  }
}

TEST_P(FloodProperty, WritingBackWhatWasReadChangesNothing) {
  Trial trial = start_wild(wild_basin(1, GetParam()));
  const State::Arrays before = state_of(*trial.run_until(5).solver);
  for (const Field field : trial.solver->fields()) {
    if (trial.solver->writable(field)) trial.solver->write(field, in_faces(trial, field.quantity));
  }
  EXPECT_THAT([&] { set_field(trial, Quantity::depth, flat(-1)); }, Refuses("basin.depth cannot be -1 m"));
  EXPECT_TRUE(state_of(*trial.solver) == before);
}

TEST_P(FloodProperty, AStepThatCannotBeTakenNamesItsCellAndChangesNothing) {
  Trial trial = start_at(lay({.jitter = 0}, GetParam()), flat(1));
  set_field(trial, Quantity::velocity_x, [](MapPoint p) { return p.x > 95 && p.y > 95 ? 1e200 : 0; });
  const Values before = in_faces(trial, Quantity::velocity_x);
  EXPECT_THAT([&] { trial.run_until(1); }, Refuses("cannot go on from 0 s", "the cell at (9"));
  EXPECT_EQ(in_faces(trial, Quantity::velocity_x), before);
}

TEST_P(FloodProperty, TheDeepestCellLimitsTheStep) {
  const Surface pit = [](MapPoint p) { return std::hypot(p.x - 30, p.y - 70) < 6 ? -50 : -1; };
  Trial trial = start_at(lay({.bed = pit}, GetParam()), flat(0));
  const Step step = trial.solver->step(trial.description, 0, 100, {}, trial.log);
  ASSERT_TRUE(step.limit);
  const MapPoint place = trial.solver->basin_places()[step.limit.value_or(StepLimit{}).point];
  EXPECT_LT(std::hypot(place.x - 30, place.y - 70), 10);
}

TEST_P(FloodProperty, StationsAreExactOnAPlaneAndReadTheBedWhenDry) {
  Case description = lay({.bed = [](MapPoint p) { return 0.1 * (p.x - 61); }}, GetParam());
  for (const double x : {0.0, 21.3, 57.0, 66.0, 90.0}) add_station(description, {x, 41});
  const Surface tilted = [](MapPoint p) { return 1e-3 * (p.y - p.x); };
  const Trial trial = start_at(description, tilted);
  const Values levels = at_stations(trial, Quantity::water_level);
  const Values beds = at_stations(trial, Quantity::bed_level);
  for (std::size_t k = 0; k < 3; ++k)
    EXPECT_NEAR(levels[k], tilted({description.stations[k].x.value_or(0), 41}), 1e-6) << k;
  for (std::size_t k = 3; k < 5; ++k) {
    EXPECT_EQ(levels[k], beds[k]);
    EXPECT_EQ(at_stations(trial, Quantity::depth)[k], 0);
    EXPECT_NEAR(beds[k], 0.1 * (description.stations[k].x.value_or(0) - 61),
                GetParam() == Tiling::raster ? 0.26 : 1e-12);
  }
}

TEST_P(FloodProperty, InletsGiveExactlyAndTakeNoMoreThanThereIs) {
  Case description = lay({}, GetParam());
  Log log;
  const std::vector<finite_volume::InletPlace> faces{{7}, {7}};
  const auto basin = finite_volume::make_basin_solver(description, prepare(description, 0, log), faces, log);
  basin->start(description, log);
  double time = 0;
  const auto run_until = [&](double until) {
    while (time < until) time = basin->step(description, time, until, {}, log).time;
  };
  basin->inlets()[0] = {.discharge = 2, .velocity_y = 1};
  run_until(10);
  EXPECT_NEAR(basin->inlets()[0].volume, 20, 1e-12);
  EXPECT_GT(basin->water_in(7).velocity_y, 0.5);
  basin->inlets()[0].discharge = 0;
  basin->inlets()[1].discharge = -100;
  run_until(20);
  EXPECT_LT(basin->inlets()[1].volume, -0.1);
  EXPECT_NEAR(basin->storage(), 20 + basin->inlets()[1].volume, 1e-12);
}

/// Without friction, and too small for the limiter, so that nothing but the scheme's own damping holds it.
/// On a rough bed, currents may gather over the shoals.
TEST(SlowFloodStability, NoiseDoesNotGrow) {
  const Surface islands = [](MapPoint p) { return 2 * std::sin(p.x / 9) * std::cos(p.y / 7) - 0.5; };
  const Surface shoals = [&](MapPoint p) { return islands(p) - 2.5; };
  const std::vector<Plain> plains{{100, 100, 12, 12, flat(-1), 0},       {200, 200, 20, 20, flat(-1), 0.05},
                                  {100, 100, 12, 12, flat(-1), 0.25, 3}, {400, 40, 40, 4, flat(-1), 0.2, 3},
                                  {100, 100, 14, 14, islands, 0.2, 2},   {130, 130, 20, 20, shoals, 0.3}};
  for (const Tiling tiling : {Tiling::triangles, Tiling::mixed, Tiling::raster, Tiling::quadrilaterals}) {
    for (std::size_t k = 0; k < 2 * plains.size(); ++k) {
      std::mt19937 random(1);
      const Surface noise = [&](MapPoint /*place*/) {
        return std::uniform_real_distribution(-1e-9, 1e-9)(random);
      };
      Case description = lay(plains[k / 2], tiling);
      description.solver.order = k % 2 == 0 ? 1 : 2;
      Trial trial = start_at(description, noise);
      set_field(trial, Quantity::velocity_x, noise);
      const double early = errors_of(trial.run_until(100), Quantity::velocity_x, flat(0)).mean;
      EXPECT_LT(errors_of(trial.run_until(500), Quantity::velocity_x, flat(0)).mean,
                (k < 8 ? 1.1 : 3) * early)
          << static_cast<int>(tiling) << ", " << k;
    }
  }
}

TEST(FloodLocalSteps, AgreeWithOneStepForAllInFarFewer) {
  const auto run = [](bool local) {
    Case description = lay({100, 4, 120, 4, flat(0), 0.2, -4}, Tiling::triangles);
    description.solver.local_steps = local;
    Trial trial = start_at(description, [](MapPoint p) { return p.x > 90 ? 1 : p.x > 70 ? 0.05 : 0; });
    trial.run_until(12);
    EXPECT_LT(trial.volume_error(), 1e-14);
    return trial;
  };
  const Trial local = run(true);
  const Trial global = run(false);
  EXPECT_LT(4 * local.steps, global.steps);
  EXPECT_THAT(in_faces(local, Quantity::depth),
              testing::Pointwise(testing::DoubleNear(0.02), in_faces(global, Quantity::depth)));
}

TEST(FloodRefusals, NameWhatItCannotDo) {
  const auto with = [](const std::function<void(Case&)>& change) {
    return [=] {
      Case description = lay({}, Tiling::triangles);
      change(description);
      start_dry(description);
    };
  };
  EXPECT_THAT(with([](Case& c) { c.solver.order = 4; }), Refuses("order 1 or 2"));
  EXPECT_THAT(with([](Case& c) { c.physics.equations = "linear"; }), Refuses("linear"));
  EXPECT_THAT(with([](Case& c) { c.boundaries = {{.at = "east", .absorbing = true}}; }),
              Refuses("absorbing"));
  EXPECT_THAT(with([](Case& c) { c.boundaries = {{.at = "east", .normal_depth = 0.01}}; }),
              Refuses("no friction at"));
}

}  // namespace
}  // namespace thalweg::test::finite_volume_tests
