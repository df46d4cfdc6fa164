#include "numerics/dense/dense.hpp"
#include "solvers/meshless/basins.hpp"
#include "solvers/meshless/zones.hpp"

namespace thalweg::test::meshless_tests {
namespace {

constexpr std::array state_quantities{Quantity::water_level, Quantity::velocity_x, Quantity::velocity_y};

/// The logarithm of the largest eigenvalue of one step of the linear equations, as the limit of
/// log |G^n| / n  for  n = 2^30.
double growth_per_step(Trial& trial) {
  const std::size_t points = trial.solver->cells();
  Values inflows(trial.entered.size());
  DenseMatrix power(3 * points, 3 * points);
  for (std::size_t column = 0; column < 3 * points; ++column) {
    Values unit(3 * points);
    unit[column] = 1;
    for (std::size_t q = 0; q < 3; ++q)
      trial.solver->write({Site::basin, state_quantities[q]}, std::span(unit).subspan(q * points, points));
    trial.solver->step(trial.description, 0, 1e6, inflows, trial.log);
    for (std::size_t q = 0; q < 3; ++q)
      trial.solver->read({Site::basin, state_quantities[q]}, {&power(q * points, column), points});
  }
  double growth = 0;
  Values square(9 * points * points);
  for (int doubling = 1; doubling <= 30; ++doubling) {
    multiply(power, {power.data(), square.size()}, square);
    double norm = 0;
    for (const double entry : square) norm = std::max(norm, std::abs(entry));
    double* next = power.data();
    for (const double entry : square) *next++ = std::abs(entry) > 1e-100 * norm ? entry / norm : 0;
    growth += std::ldexp(std::log(norm), -doubling);
  }
  return growth;
}

TEST(SlowMeshless, NoEigenvalueGrowsOnIrregularOrGradedPoints) {
  for (unsigned seed = 0; seed < 6; ++seed) {
    const bool graded = seed >= 3;
    Case description = ragged_lake(seed, graded ? 500 : 220);
    if (graded) description.solver.shore_spacing = 160;
    description.physics.equations = "linear";
    description.physics.coriolis = 1e-4;
    Trial trial = start_meshless(description, std::array{0, 1, 3}[seed % 3]);
    EXPECT_LT(growth_per_step(trial), 1e-8) << seed;
  }
  Case open = box_basin(1000, 600, 5, 9, 6, 0.3);
  open.physics.equations = "linear";
  open.boundaries = {level("east", constant(0))};
  for (const int zones : {0, 1, 3}) {
    Trial trial = start_meshless(open, zones);
    EXPECT_LT(growth_per_step(trial), 1e-8) << zones;
  }
}

TEST(SlowMeshless, ThePublishedFormulationGrowsOnIrregularPointsAndSaysSo) {
  Case description = ragged_lake(0, 220);
  description.solver.formulation = "published";
  description.physics.equations = "linear";
  Trial trial = start_meshless(description, 1);
  EXPECT_GT(growth_per_step(trial), 1e-4);
  EXPECT_THAT([&] { trial.run_until(1e5); },
              Refuses(" s the published formulation blows up at (", "\"stable\""));
}

/// By the number of zones.
class MeshlessProperties : public testing::TestWithParam<int> {};
INSTANTIATE_TEST_SUITE_P(Zones, MeshlessProperties, testing::Values(0, 1, 3));

TEST_P(MeshlessProperties, AClosedBasinNeitherStirsNorDrifts) {
  Case description = ragged_lake(7, 300);
  description.basin.initial.level = Scatter::constant(1.25);
  Trial trial = start_meshless(description, GetParam());
  trial.run_until(2000);
  EXPECT_LT(worst_error(trial, Quantity::water_level, flat(1.25)), 1e-13);
  EXPECT_LT(worst_error(trial, Quantity::velocity_x, flat(0)), 1e-13);

  const double volume = trial.solver->storage();
  set_field(trial, Quantity::water_level, flat(2.25));
  const double area = trial.solver->storage() - volume;
  set_field(trial, Quantity::water_level, [](MapPoint p) { return 5e-4 * p.x; });
  trial.run_until(20000);
  EXPECT_LT(std::abs(trial.solver->storage() - trial.initial_storage) / area, 1e-11);
}

Case busy_bay() {
  Case description = box_basin(3000, 2000, 4, 20, 14);
  description.basin.linear_friction = {};
  description.basin.manning = Scatter::constant(0.03);
  description.physics.wind = steady_wind(5, -9);
  description.physics.coriolis = 1e-4;
  description.boundaries = {
      {.at = "east", .tide = {{3000, 0.8, 90}}}, inflow("north", constant(70)), wall("west")};
  description.laterals = {{.id = "outfall", .discharge = constant(11), .x = 700, .y = 900}};
  return description;
}

TEST_P(MeshlessProperties, RestartsAndClonesKeepTheirBitsOnAnyThreads) {
  Trial whole = start_meshless(busy_bay(), GetParam());
  State state;
  whole.run_until(60).solver->save(state);
  std::unique_ptr<Solver> copy = whole.solver->clone();
  whole.run_until(150);
  EXPECT_LT(whole.volume_error(), 1e-14);
  EXPECT_NEAR(whole.entered[1], 70 * 150, 1e-8);
  EXPECT_EQ(whole.entered[2], 0);
  EXPECT_NEAR(whole.entered[3], 11 * 150, 1e-8);

  Case threaded = busy_bay();
  threaded.solver.threads = 2;
  Trial resumed = start_meshless(threaded, GetParam());
  resumed.solver->restore(state);
  for (int turn = 0; turn < 2; ++turn) {
    resumed.solver->write({Site::basin, Quantity::water_level}, basin_field(resumed));
    resumed.time = 60;
    resumed.run_until(150);
    for (const Quantity quantity : state_quantities)
      EXPECT_EQ(basin_field(resumed, quantity), basin_field(whole, quantity));
    resumed.solver.swap(copy);
  }
}

TEST(MeshlessChannel, KeepsItsSeicheWhenTwoPointsWide) {
  for (const auto& [width, zones] : {std::pair(100.0, 0), {5.0, 0}, {100.0, 3}, {5.0, 3}}) {
    Trial trial = start_meshless(box_basin(4000, width, 10, 40, 1), zones);
    const auto mode = [](double height) -> Surface {
      return [=](MapPoint p) { return height * std::cos(pi * p.x / 4000); };
    };
    set_field(trial, Quantity::water_level, mode(0.01));
    trial.run_until(4000 / std::sqrt(g * 10));
    EXPECT_LT(worst_error(trial, Quantity::water_level, mode(-0.01)), 3e-4) << width;
  }
}

TEST_P(MeshlessProperties, NoWaveCrossesAThinBreakwater) {
  Case description = still_basin();
  add_ring(description, Values{0, 2000, 2000, 0, 0, 1700, 1700, 0},
           Values{0, 0, 600, 600, 305, 305, 295, 295});
  description.basin.bed = Scatter::constant(-5);
  description.solver.spacing = 100;
  add_station(description, {200, 320});
  Trial trial = start_meshless(description, GetParam());
  set_field(trial, Quantity::water_level,
            [](MapPoint p) { return p.y < 300 ? 0.1 * std::exp(-p.x * p.x / 16e4) : 0; });
  for (int k = 1; k <= 5; ++k)
    EXPECT_NEAR(trial.run_until(30 * k).read(Site::station, Quantity::water_level)[0], 0, 2e-3);
}

TEST(MeshlessZones, AreBalancedOrTheUsersOwn) {
  Case description = box_basin(3000, 2000, 4, 19, 12);
  Log log;
  const Topology topology = prepare(description = start_meshless(description, 7).description, 0, log);
  const auto sizes = [&] {
    const meshless::Zones zones = meshless::chosen_zones(description, *topology.basin);
    std::vector<std::size_t> found;
    for (std::size_t k = 0; k < zones.count(); ++k) found.push_back(zones.first[k + 1] - zones.first[k]);
    return found;
  };
  EXPECT_THAT(sizes(), testing::AllOf(testing::SizeIs(7), testing::Each(testing::AnyOf(37, 38))));
  description.solver.zones.reset();
  EXPECT_THAT(sizes(), testing::ElementsAre(52, 52, 52, 52, 52));
  description.basin.zones = scatter_of(Values{0, 1420}, Values{0, 0}, Values{4, 9});
  EXPECT_THAT(sizes(), testing::ElementsAre(5 * 13, 15 * 13));
}

TEST(MeshlessRefusals, ADryBedIsNamedAndTheWaterStaysAsItWas) {
  Case description = mapped_basin(
      8, 4, 0,
      [](double s, double t) {
        return MapPoint{800 * s, 400 * t};
      },
      [](MapPoint p) {
        return p == MapPoint{0, 200} ? -0.5 : -3;
      });
  description.boundaries = {level("east", {.x = {0, 4000, 1e8}, .y = {0, -1, -1}})};
  Trial trial = start_meshless(description, 0);
  EXPECT_THAT([&] { trial.run_until(4000); }, Refuses("dries at (0, 200)", "finite-volume"));
  EXPECT_NEAR(trial.time, 2000, 200);
  EXPECT_LT(trial.volume_error(), 1e-14);
  EXPECT_THAT([&] { set_field(trial, Quantity::water_level, flat(-1)); },
              Refuses("basin.water_level", "(0, 200)"));
  description.basin.initial.level = Scatter::constant(-0.6);
  EXPECT_THAT([&] { start_meshless(description, 1); },
              Refuses("1 of the 45 points", "(0, 200)", "finite-volume"));
}

TEST(MeshlessRefusals, NameWhatTheMethodsCannotTake) {
  Case description = box_basin(800, 400, 3, 8, 4);
  EXPECT_THAT([&] { start_meshless(description, 46); }, Refuses("solver.zones", "45 points"));
  description.solver.stencil = 3;
  EXPECT_THAT([&] { start_meshless(description, 0); }, Refuses("solver.stencil"));
  description.solver.stencil = 0;
  description.boundaries = {{.at = "east", .absorbing = true}};
  EXPECT_THAT([&] { start_meshless(description, 0); }, Refuses("absorbing", "east"));
}

TEST(SlowMeshless, AGlobalSolveTooLargeForMemoryIsRefused) {
  EXPECT_THAT([] { start_meshless(box_basin(1e4, 1e4, 3, 120, 120), 1); },
              Refuses("GiB", "14641 points", "solver.zones"));
}

}  // namespace
}  // namespace thalweg::test::meshless_tests
