#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <numeric>
#include <random>

#include "io/netcdf/cf_file.hpp"
#include "model/model.hpp"
#include "model/names.hpp"
#include "support/channels.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"

namespace thalweg::test {
namespace {

using Values = std::vector<double>;
using Ground = std::function<double(double x, double y)>;

Basin terrain(std::size_t columns, std::size_t rows, MapPoint cell, double manning, const Ground& ground) {
  Raster raster{.grid = {.dx = cell.x, .dy = cell.y, .columns = columns, .rows = rows}};
  for (std::size_t row = 0; row < rows; ++row) {
    for (std::size_t column = 0; column < columns; ++column) {
      raster.values.push_back(
          ground((static_cast<double>(column) + 0.5) * cell.x, (static_cast<double>(row) + 0.5) * cell.y));
    }
  }
  return {.raster = std::make_shared<const Raster>(std::move(raster)), .manning = Scatter::constant(manning)};
}

/// The same land as triangles.
Basin triangles(std::uint32_t columns, std::uint32_t rows, MapPoint cell, double manning,
                const Ground& ground) {
  BasinMesh mesh;
  for (std::uint32_t row = 0; row <= rows; ++row) {
    for (std::uint32_t column = 0; column <= columns; ++column) {
      const auto node = static_cast<NodeIndex>(mesh.nodes.size());
      mesh.nodes.push_back({column * cell.x, row * cell.y});
      mesh.bed.push_back(ground(column * cell.x, row * cell.y));
      if (row == rows || column == columns) continue;
      mesh.add_face(std::array{node, node + 1, node + columns + 2});
      mesh.add_face(std::array{node, node + columns + 2, node + columns + 1});
    }
  }
  return {.mesh = std::make_shared<const BasinMesh>(std::move(mesh)),
          .coordinates = "projected",
          .manning = Scatter::constant(manning)};
}

struct Running : Model {
  explicit Running(Case given) {
    draft() = std::move(given);
    initialize();
  }
  Values operator[](std::string_view name) const {
    Values values(fields().find(name).size);
    fields().read(simulation(), name, values);
    return values;
  }
  double volume_error() const { return std::abs((*this)["volume.relative_error"][0]); }
  double in_basin(double cell_area) const {
    const Values depths = (*this)["basin.depth"];
    return cell_area * std::accumulate(depths.begin(), depths.end(), 0.0);
  }
};

/// 2 km of channel: all of it a reach, or its second half a basin. It is wide, as a basin's walls have no
/// friction.
struct Canal {
  static constexpr double width = 800;
  double fall = 0;
  double manning = 0;
  Boundary head;
  Boundary tail;

  Case reach_of(double length) const {
    Case made{.time = {.duration = 2e4}, .solver = {.spacing = 10}, .output = {.interval = 2e4}};
    made.reaches = {prismatic("head", "tail", {length, width, 0, 0, -fall * length / 2000, manning})};
    made.boundaries = {head, tail};
    made.stations = {{.id = "upper", .reach = "head-tail", .chainage = 500},
                     {.id = "lower", .reach = "head-tail", .chainage = 1500}};
    made.initial.water.level = constant(2);
    return made;
  }
  Case whole() const { return reach_of(2000); }
  Case halved(bool on_triangles) const {
    Case made = reach_of(1000);
    const Ground ground = [this](double x, double /*y*/) { return -fall * (1000 + x) / 2000; };
    made.basin = on_triangles ? triangles(50, 2, {20, width / 2}, manning, ground)
                              : terrain(50, 40, {20, 20}, manning, ground);
    made.reaches[0].to = "mouth";
    made.links = {{.id = "mouth", .line = {{0, 0}, {0, width}}, .node = "mouth"}};
    made.boundaries[1].line = {{1000, 0}, {1000, width}};
    made.stations[1] = {.id = "lower", .x = 500, .y = width / 4};
    return made;
  }
};

class HalfInABasin : public testing::TestWithParam<bool> {};
INSTANTIATE_TEST_SUITE_P(SlowCoupling, HalfInABasin, testing::Bool(),
                         [](const auto& which) { return which.param ? "Triangles" : "Raster"; });

TEST_P(HalfInABasin, AWavePassesThereAndBack) {
  Series pulse;
  for (int t = 0; t <= 400; t += 5) {
    pulse.x.push_back(t);
    pulse.y.push_back(0.1 * 4.43 * Canal::width * std::pow(std::sin(t * std::numbers::pi / 400), 2));
  }
  pulse.x.push_back(2e4);
  pulse.y.push_back(0);
  const Canal canal{.head = inflow("head", pulse), .tail = wall("tail")};
  const auto resolved = [](Case made) {
    made.time.step = 4;
    made.solver.theta = 0.5;
    return made;
  };
  Running whole(resolved(canal.whole()));
  Running halved(resolved(canal.halved(GetParam())));
  double highest = 0;
  double worst = 0;
  for (int t = 20; t <= 1100; t += 20) {
    whole.run_until(t);
    halved.run_until(t);
    for (const std::size_t s : {0U, 1U}) {
      const double level = whole["station.water_level"][s];
      highest = std::max(highest, level - 2);
      worst = std::max(worst, std::abs(halved["station.water_level"][s] - level));
    }
  }
  RecordProperty("worst", std::to_string(worst));
  EXPECT_GT(highest, 0.095);
  EXPECT_LT(worst, 0.005);
  EXPECT_LT(halved.volume_error(), 1e-13);
}

TEST_P(HalfInABasin, SteadyFlowEitherWayHasTheSameLevels) {
  for (const double way : {1, -1}) {
    const Series flow{.x = {0, 600, 2e4}, .y = {0, 2 * Canal::width, 2 * Canal::width}};
    const Canal canal{.fall = way * 0.8,
                      .manning = 0.03,
                      .head = way > 0 ? inflow("head", flow) : level("head", constant(2)),
                      .tail = way > 0 ? level("tail", constant(2)) : inflow("tail", flow)};
    Running whole(canal.whole());
    Running halved(canal.halved(GetParam()));
    whole.run_until(7000);
    halved.run_until(7000);
    for (const std::size_t s : {0U, 1U}) {
      const double miss = halved["station.water_level"][s] - whole["station.water_level"][s];
      RecordProperty(fmt::format("miss{}{}", way > 0 ? "in" : "out", s), std::to_string(miss));
      EXPECT_NEAR(miss, 0, 0.01) << way;
    }
    EXPECT_NEAR(halved["link.discharge"][0] / (2 * Canal::width), way, 2e-3);
    EXPECT_NEAR(halved["boundary.discharge"][0], -halved["boundary.discharge"][1], 0.01 * Canal::width);
    EXPECT_LT(halved.volume_error(), 1e-13);
  }
}

/// A river of 600 m along the southern edge of a plain that falls towards it.
Case valley(Series discharge, bool on_triangles = false) {
  Case made{.time = {.duration = 3e4}, .solver = {.spacing = 50}, .output = {.interval = 1000}};
  made.reaches = {prismatic("head", "tail", {600, 10, 0, 0.6, 0, 0.03})};
  made.boundaries = {inflow("head", std::move(discharge)), {.at = "tail", .normal_depth = 1e-3}};
  const Ground ground = [](double x, double y) { return 2.1 - x / 1000 + y / 200; };
  made.basin =
      on_triangles ? triangles(12, 4, {50, 50}, 0.04, ground) : terrain(24, 8, {25, 25}, 0.04, ground);
  made.links = {{.id = "bank", .line = {{0, 0}, {600, 0}}, .reach = "head-tail"}};
  made.stations = {{.id = "field", .x = 300, .y = 40},
                   {.id = "river", .reach = "head-tail", .chainage = 300}};
  return made;
}

Series flood() { return {.x = {0, 2000, 4000, 6000, 3e4}, .y = {5, 45, 45, 5, 5}}; }

/// Flat and closed, with the plain 0.5 m under water.
Case ponds(double river_level) {
  Case made = valley(constant(0));
  made.reaches[0].bed = constant(0);
  made.reaches[0].initial.level = constant(river_level);
  made.boundaries[1] = wall("tail");
  made.basin = terrain(24, 4, {25, 25}, 0.03, [](double /*x*/, double /*y*/) { return 1.5; });
  made.initial.water.level = constant(2);
  return made;
}

TEST(Coupling, ARiverFloodsAPlainAndDrainsIt) {
  for (const bool on_triangles : {false, true}) {
    Running run(valley(flood(), on_triangles));
    const double cell_area = on_triangles ? 1250 : 625;
    EXPECT_EQ(run.in_basin(cell_area), 0);
    EXPECT_NEAR(run["station.discharge"][1], 5, 1e-6);
    run.run_until(4000);
    const double flooded = run.in_basin(cell_area);
    EXPECT_GT(flooded, 1e4);
    EXPECT_NEAR(run["station.water_level"][0], run["station.water_level"][1], 0.03);
    run.run_until(5500);
    EXPECT_LT(run["link.discharge"][0], -1);
    run.run_until(3e4);
    EXPECT_LT(run.in_basin(cell_area), 0.01 * flooded);
    EXPECT_GE(std::ranges::min(run["basin.depth"]), 0);
    EXPECT_NEAR(run["station.discharge"][1], 5, 0.01);
    EXPECT_LT(run.volume_error(), 1e-13);
  }
}

TEST(Coupling, AFreeBankPassesTheFlowOfAWeir) {
  Case made = ponds(2.2);
  made.boundaries = {level("head", constant(2.2)), level("tail", constant(2.2))};
  made.reaches[0].shape.width = 500;
  made.basin = terrain(24, 8, {25, 25}, 0.03, [](double /*x*/, double /*y*/) { return 0; });
  made.initial.water.level = {};
  made.links[0] = {.id = "bank",
                   .line = {{100, 0}, {300, 0}},
                   .reach = "head-tail",
                   .start = 100,
                   .end = 300,
                   .crest = constant(2)};
  Running run(made);
  run.run_until(2000);
  const double weir = 0.385 * 200 * std::sqrt(2 * g) * std::pow(0.2, 1.5);
  EXPECT_NEAR(run["link.discharge"][0], weir, 0.02 * weir);
  EXPECT_NEAR(run.in_basin(625), 2000 * weir, 40 * weir);
}

TEST(Coupling, EqualLevelsStayStill) {
  Case made = ponds(2);
  made.basin = terrain(24, 4, {25, 25}, 0.03,
                       [](double x, double y) { return 1.7 + 0.5 * std::sin(x / 40 + y / 30); });
  made.boundaries.pop_back();
  made.links.push_back({.id = "mouth", .line = {{600, 0}, {600, 100}}, .node = "tail"});
  Running run(made);
  run.run_until(5000);
  for (const double level : run["network.water_level"]) EXPECT_NEAR(level, 2, 1e-12);
  for (const double speed : run["basin.velocity_y"]) EXPECT_NEAR(speed, 0, 1e-11);
  for (const double flow : run["link.discharge"]) EXPECT_NEAR(flow, 0, 1e-9);
}

TEST(Coupling, NearlyEqualLevelsDoNotRing) {
  for (const double excess : {1e-4, -2e-3, 2e-2}) {
    Running run(ponds(2 + excess));
    double level = 2 + excess;
    const double shared = 2 + excess / 11;
    int zigzags = 0;
    for (std::array<double, 2> changes{}; run.time() < 3000;) {
      run.step();
      const double change = run["station.water_level"][1] - level;
      const bool noticeable = std::abs(change) > 1e-3 * std::abs(excess);
      if (noticeable && change * changes[0] < 0 && change * changes[1] > 0) ++zigzags;
      changes = {change, changes[0]};
      level += change;
      // The plain's own seiche is all that is left, and it dies away.
      EXPECT_LT(std::abs(level - shared), std::abs(excess) * (run.time() < 600 ? 0.25 : 0.04)) << run.time();
    }
    EXPECT_EQ(zigzags, 0) << excess;
    EXPECT_NEAR(level, shared, 0.01 * std::abs(excess));
  }
}

/// A pump waters the plain until a gauge there stands high.
Case polder() {
  Case made = ponds(2.5);
  made.links.clear();
  made.storages = {{.id = "head", .area = {.x = {0}, .y = {1e5}}}};
  made.structures = {{.id = "pump",
                      .type = "pump",
                      .from = "head",
                      .line = {{100, 0}, {150, 0}},
                      .rules = {{.watch = "field", .above = 2.1, .setting = 0}},
                      .curve = constant(3)}};
  return made;
}

TEST(Coupling, ARuleWatchesAStationInTheBasin) {
  Running run(polder());
  run.run_until(1000);
  EXPECT_NEAR(run["structure.discharge"][0], 3, 1e-9);
  EXPECT_NEAR(run.in_basin(625), 3e4 + 3000, 1e-3);
  run.run_until(4000);
  EXPECT_EQ(run["structure.discharge"][0], 0);
  EXPECT_NEAR(run.in_basin(625), 3e4 + 6000, 600);
  EXPECT_LT(run.volume_error(), 1e-13);
}

TEST(Coupling, APumpEmptiesAPolderIntoTheRiver) {
  Case made = polder();
  made.structures = {{.id = "pump",
                      .type = "pump",
                      .reach = "head-tail",
                      .chainage = 300,
                      .line = {{250, 0}, {350, 0}},
                      .flap = "backward",
                      .curve = constant(3)}};
  Running run(made);
  run.run_until(2000);
  EXPECT_NEAR(run["structure.discharge"][0], -3, 1e-9);
  EXPECT_NEAR(run.in_basin(625), 3e4 - 6000, 1e-3);
  run.run_until(3e4);
  EXPECT_LT(run.in_basin(625), 1500);
  EXPECT_NEAR(run["station.water_level"][1], 2.5 + (3e4 - run.in_basin(625)) / 106000, 1e-3);
  EXPECT_LT(run.volume_error(), 1e-13);
}

TEST(Coupling, ShowsOnlyTheModelsOwnItems) {
  Case made = polder();
  made.links = valley({}).links;
  Running run(made);
  EXPECT_EQ(count_names(run, "node"), 2);
  EXPECT_EQ(run["structure.setting"], Values{1});
  EXPECT_EQ(run["storage.water_level"], Values{2.5});
  EXPECT_EQ(run["network.chainage"].size(), 13);
  EXPECT_EQ(run["station.velocity_x"][1], 0);
  run.set_field("storage.water_level", Values{2.6});
  EXPECT_EQ(run["storage.water_level"], Values{2.6});
  run.run_until(500);
  EXPECT_EQ(run["station.discharge"][0], 0);
  EXPECT_THAT(run.summary(), testing::Not(testing::HasSubstr("the basin be")));
  EXPECT_LT(run.volume_error(), 1e-13);
}

TEST(Coupling, EachSideTakesItsOwnForcingAndLiveChanges) {
  Case made = valley(constant(5));
  made.laterals = {{.id = "spring", .discharge = constant(0.1), .x = 300, .y = 150},
                   {.id = "drain", .reach = "head-tail", .chainage = 100, .discharge = constant(0.2)}};
  made.physics.rain = {Series::constant(0),
                       std::make_shared<const Weather::Grid>(Weather::Grid{.values = {1e-6}})};
  Running run(made);
  run.run_until(1000);
  run.set("boundary.head.discharge", 7.0);
  run.set("lateral.drain.discharge", 0.5);
  run.run_until(2000);
  EXPECT_THAT(run["lateral.volume"], testing::Pointwise(testing::DoubleNear(1e-8), Values{200, 700}));
  EXPECT_NEAR(run["boundary.volume"][0], 12000, 1e-7);
  EXPECT_NEAR(run.simulation().balance().items.back().net(), 1e-6 * 600 * 200 * 2000, 1e-8);
  EXPECT_LT(run.volume_error(), 1e-13);
}

TEST(Coupling, ClonesAndRestartsKeepTheBits) {
  const Scratch scratch;
  Running run(valley(flood()));
  run.run_until(3000);
  run.set("boundary.head.discharge", 30.0);
  run.save_state(scratch.folder() / "state.nc");
  Running clone(run);
  Case resumed = valley(flood());
  resumed.initial.restart = scratch.folder() / "state.nc";
  Running restarted(resumed);
  run.run_until(4000);
  for (Running* other : {&clone, &restarted}) {
    other->run_until(4000);
    for (const char* name : {"network.water_level", "basin.depth", "basin.max_speed", "link.discharge"})
      EXPECT_EQ((*other)[name], run[name]) << name;
  }
}

TEST(Coupling, ResultsHoldTheDischargeOfEachLink) {
  const Scratch scratch;
  Case made = valley(flood());
  made.time.duration = 3000;
  Model model;
  model.draft() = made;
  model.initialize();
  model.open_results(scratch.folder());
  model.run_until(3000);
  model.close_results();
  std::vector<double> last(made.links.size());
  model.fields().read(model.simulation(), "link.discharge", last);
  const CfFile file(scratch.folder() / "links.nc");
  const std::vector<double> recorded = file.values(*file.find("discharge"));
  EXPECT_NE(last[0], 0);
  EXPECT_THAT(std::vector(recorded.end() - std::ssize(last), recorded.end()), last);
}

TEST(Coupling, AStepThatFailsInTheBasinLeavesBothSidesAsTheyWere) {
  Case made = valley(flood());
  made.laterals = {{.id = "spring", .discharge = constant(0), .x = 300, .y = 150}};
  Running run(made);
  run.run_until(2000);
  Running untroubled(run);
  run.set("lateral.spring.discharge", 1e40);
  EXPECT_THAT([&] { run.step(); }, Refuses("finite-volume cannot go on"));
  run.set("lateral.spring.discharge", 0.0);
  run.run_until(2200);
  untroubled.run_until(2200);
  for (const char* name : {"network.water_level", "basin.depth", "link.discharge"})
    EXPECT_EQ(run[name], untroubled[name]) << name;
}

TEST(SlowCoupling, RandomValleysKeepTheirWater) {
  std::mt19937 random(8);
  const auto between = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  };
  for (int trial = 0; trial < 8; ++trial) {
    Case made = valley({.x = {0, 600, 1500, 3e4}, .y = {between(0.1, 5), between(20, 120), 0, 0}});
    const double roughness = between(0, 0.8);
    const Ground ground = [&](double x, double y) {
      return 1.2 - x / 1000 + y / 300 + between(0, roughness);
    };
    made.basin = trial % 2 == 0 ? terrain(24, 8, {25, 25}, between(0.01, 0.08), ground)
                                : triangles(12, 4, {50, 50}, between(0.01, 0.08), ground);
    if (trial % 3 == 0) made.links[0].line = {{20, between(10, 190)}, {580, between(10, 190)}};
    if (trial % 4 < 2) {
      made.boundaries.pop_back();
      made.links.push_back({.id = "mouth", .line = {{600, 0}, {600, between(60, 200)}}, .node = "tail"});
    }
    Running run(made);
    run.run_until(3000);
    EXPECT_LT(run.volume_error(), 1e-13) << trial;
    EXPECT_GE(std::ranges::min(run["basin.depth"]), 0) << trial;
    // Next to nothing is left between the two sides.
    const Values areas = run["network.area"];
    const double in_river =
        50 * std::accumulate(areas.begin(), areas.end(), -0.5 * (areas.front() + areas.back()));
    const double seen = in_river + run.in_basin(trial % 2 == 0 ? 625 : 1250);
    EXPECT_NEAR(seen, run["volume.storage"][0], 1e-3 * run["boundary.volume"][0]) << trial;
  }
}

TEST(Coupling, RefusesWhatCannotBeJoined) {
  const auto with = [](const std::function<void(Case&)>& change) {
    return [change] {
      Case made = valley(flood());
      change(made);
      const Running run(made);
    };
  };
  EXPECT_THAT(with([](Case& c) { c.basin = {}; }), Refuses("link 'bank'", "no basin"));
  EXPECT_THAT(with([](Case& c) { c.links[0].reach = "head-tale"; }), Refuses("does not exist", "head-tail"));
  EXPECT_THAT(with([](Case& c) { c.links[0].reach = ""; }), Refuses("needs a 'node'"));
  EXPECT_THAT(with([](Case& c) { c.links[0].end = 700; }), Refuses("chainage 700 is outside"));
  EXPECT_THAT(with([](Case& c) { c.links[0].end = 0; }), Refuses("starts and ends"));
  EXPECT_THAT(with([](Case& c) { c.links[0].crest = {.x = {0, 300}, .y = {2, 2}}; }), Refuses("its crest"));
  EXPECT_THAT(with([](Case& c) { c.links[0].line = {{0, -500}, {600, -500}}; }), Refuses("follows no edge"));
  EXPECT_THAT(with([](Case& c) {
                c.links[0] = {.id = "out", .line = {{0, 0}, {0, 50}}, .node = "tail"};
              }),
              Refuses("link 'out'", "no boundary"));
  EXPECT_THAT(with([](Case& c) { c.solver.method = "beam-warming"; }), Refuses("cannot take a basin"));
}

TEST(SplineWavelet, RefusesTheFirstOrderOfFiniteVolumes) {
  Case made = Canal{.head = wall("head"), .tail = wall("tail")}.whole();
  made.solver = {.method = "spline-wavelet", .order = 1};
  EXPECT_THAT([&] { const Running run(made); }, Refuses("solver.order = 1"));
}

}  // namespace
}  // namespace thalweg::test
