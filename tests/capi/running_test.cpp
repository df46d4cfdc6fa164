#include <netcdf.h>

#include <cfenv>
#include <cmath>
#include <thread>

#include "capi/api.hpp"

namespace thalweg::test {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pointwise;

Values record_times(const std::filesystem::path& path) {
  int file = 0;
  int id = 0;
  std::size_t count = 0;
  EXPECT_EQ(nc_open(path.c_str(), NC_NOWRITE, &file), NC_NOERR);
  nc_inq_dimid(file, "time", &id);
  nc_inq_dimlen(file, id, &count);
  Values times(count);
  nc_inq_varid(file, "time", &id);
  nc_get_var_double(file, id, times.data());
  nc_close(file);
  return times;
}

void add_prismatic(thalweg_model* model, const std::string& id, const char* from, const char* to,
                   double length, const Values& bed, double width, double manning) {
  const auto key = [&](const char* name) { return "reach." + id + "." + name; };
  const double ends[] = {0, length};
  ok(thalweg_add_reach(model, id.c_str(), from, to));
  ok(thalweg_set_number(model, key("length").c_str(), length));
  ok(thalweg_set_series(model, key("bed").c_str(), ends, bed.data(), 2));
  ok(thalweg_set_option(model, key("shape.type").c_str(), "rectangle"));
  ok(thalweg_set_number(model, key("shape.width").c_str(), width));
  ok(thalweg_set_number(model, key("manning").c_str(), manning));
}

/// A closed tank of 1000 m by 10 m, with a flat bed at 0.
Handle tank(const std::string& depth) {
  Handle model = empty_model();
  add_prismatic(model, "tank", "a", "b", 1000, {0, 0}, 10, 0.03);
  ok(thalweg_add_boundary(model, "a"));
  ok(thalweg_add_boundary(model, "b"));
  ok(thalweg_add_lateral(model, "rain", "tank", 0, 1000));
  set(model, {{"boundary.a.discharge", "0"}, {"boundary.b.discharge", "0"}, {"initial.depth", depth}});
  set(model, {{"time.duration", "3600"}, {"solver.spacing", "100"}});
  ok(thalweg_initialize(model));
  return model;
}

TEST(Running, ACaseBuiltByCallsEqualsItsFile) {
  const Handle model = empty_model();
  add_prismatic(model, "upper", "spring", "fork", 2000, {3, 1}, 12, 0.03);
  add_prismatic(model, "left", "fork", "sea", 2000, {1, -1}, 15, 0.03);
  add_prismatic(model, "right", "fork", "marsh", 1000, {1, 0}, 8, 0.04);
  EXPECT_THAT(names(model, "node"), ElementsAre("spring", "fork", "sea", "marsh"));
  set(model, {{"reach.upper.shape.type", "trapezoid"}, {"reach.upper.shape.side_slope", "2"}});
  ok(thalweg_add_structure(model, "mill", "weir", "right", 400));
  for (const char* node : {"spring", "sea", "marsh"}) ok(thalweg_add_boundary(model, node));
  ok(thalweg_set_series(model, "boundary.spring.discharge", Values{0, 3600, 14400}.data(),
                        Values{20, 60, 20}.data(), 3));
  ok(thalweg_add_tide(model, "sea", 44712, 0.5, 90));
  ok(thalweg_add_lateral(model, "drain", "upper", 1000, 1000));
  ok(thalweg_add_station(model, "town", "upper", 1500));
  ok(thalweg_add_station(model, "port", "left", 1800));
  set(model,
      {{"structure.mill.crest", "1.5"}, {"boundary.sea.level", "1"}, {"lateral.drain.discharge", "2"}});
  set(model, {{"boundary.marsh.normal_depth", "0.001"}, {"solver.spacing", "200"}});
  set(model, {{"time.duration", "7200"}, {"time.step", "120"}, {"output.interval", "600"}});
  ok(thalweg_initialize(model));
  EXPECT_THAT(names(model, "node"), ElementsAre("spring", "fork", "sea", "marsh"));
  EXPECT_EQ(at_the_end(model), at_the_end(started_fork()));
}

TEST(Running, StepsRunsAndOpenResultsAllGiveTheSameBits) {
  const Scratch scratch;
  const auto expected = at_the_end(started_fork());
  const Handle stepped = started_fork();
  for (double time = 0; time < 7200;) ok(thalweg_step(stepped, &time));
  EXPECT_EQ(everything(stepped), expected);

  const Handle recorded = started_fork();
  ok(thalweg_open_results(recorded, scratch.folder().c_str()));
  ok(thalweg_run_until(recorded, 1800));
  EXPECT_EQ(at_the_end(recorded), expected);
}

TEST(Running, RoundingMakesNoSliverStepAndNoSecondRecord) {
  const Scratch scratch;
  const Handle model = started_fork({{"output.interval", "0.1"}, {"time.duration", "0.7"}});
  const Handle unbroken = clone_of(model);
  ok(thalweg_open_results(model, scratch.folder().c_str()));
  for (const double time : {0.1, 0.3, 3 * 0.1, 0.3, 0.6, 7 * 0.1, 0.7}) {
    ok(thalweg_run_until(model, time));
    EXPECT_EQ(time_of(model), time);
  }
  ok(thalweg_close_results(model));
  EXPECT_THAT(record_times(scratch.folder() / "map.nc"),
              Pointwise(DoubleNear(1e-15), {0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7}));
  EXPECT_THAT(bytes_of(scratch.folder() / "summary.json"), HasSubstr("\"steps\": 7,"));
  EXPECT_EQ(everything(model), at_the_end(unbroken));
}

TEST(Running, RecordsFallAtTheStartEachIntervalAndTheClose) {
  const Scratch scratch;
  {
    const Handle model = started_fork();
    ok(thalweg_run_until(model, 100));
    ok(thalweg_open_results(model, scratch.folder().c_str()));
    ok(thalweg_run_until(model, 700));
    ok(thalweg_run_until(model, 1300));
  }
  EXPECT_THAT(record_times(scratch.folder() / "stations.nc"), ElementsAre(100, 600, 1200, 1300));
  EXPECT_THAT(bytes_of(scratch.folder() / "summary.json"), HasSubstr("stopped early"));

  const Handle again = started_fork({{"output.map", "false"}});
  ok(thalweg_open_results(again, scratch.folder().c_str()));
  EXPECT_FALSE(exists(scratch.folder() / "map.nc"));
  EXPECT_FALSE(exists(scratch.folder() / "summary.json"));
  EXPECT_TRUE(exists(scratch.folder() / "state.nc"));
}

TEST(Running, ALiveSeriesNeedOnlyCoverTheComingStretch) {
  const Handle model = tank("2");
  set(model, {{"lateral.rain.discharge", "[[0, 0], [1000, 4]]"}});
  EXPECT_THAT(thalweg_run_until(model, 1001), Fails(THALWEG_ERROR_INPUT, "lateral.rain.discharge covers"));
  EXPECT_EQ(time_of(model), 0);
  while (thalweg_step(model, nullptr) == THALWEG_OK) continue;
  EXPECT_THAT(thalweg_last_error(), HasSubstr("covers 0 to 1000 s"));
  EXPECT_EQ(time_of(model), 1000);

  set(model, {{"lateral.rain.discharge", "[[1000, 1], [1500, 1]]"}});
  ok(thalweg_run_until(model, 1500));
  EXPECT_NEAR(field(model, "lateral.volume")[0], 2500, 1e-9);
  EXPECT_NEAR(field(model, "volume.storage")[0], 22500, 1e-9);
}

TEST(Fields, WaterThatTheHostAddsIsInTheBalance) {
  const Handle model = tank("0");
  ok(thalweg_run_until(model, 600));
  EXPECT_THAT(field(model, "volume.relative_error"), ElementsAre(0));
  ok(set_field(model, "network.depth", Values(field(model, "network.depth").size(), 1.5)));
  ok(set_field(model, "boundary.value", {2, -0.5}));
  ok(thalweg_run_until(model, 1600));
  EXPECT_THAT(field(model, "boundary.volume"), Pointwise(DoubleNear(1e-9), {2000.0, -500.0}));
  EXPECT_NEAR(field(model, "volume.storage")[0], 16500, 1e-9);
  EXPECT_NEAR(field(model, "volume.relative_error")[0], 0, 1e-14);
}

TEST(Fields, WritingBackWhatWasReadChangesNothing) {
  const Handle model = started_fork();
  ok(thalweg_run_until(model, 1800));
  EXPECT_THAT(field(model, "boundary.value"), ElementsAre(40, 1, 0));
  int written = 0;
  for (const std::string& name : names(model, "field")) {
    char writable[8];
    ok(thalweg_field_attribute(model, name.c_str(), "writable", writable, sizeof writable, nullptr));
    if (writable != std::string("true")) continue;
    ok(set_field(model, name.c_str(), field(model, name)));
    ++written;
  }
  EXPECT_GE(written, 5);
  EXPECT_EQ(at_the_end(model), at_the_end(started_fork()));
}

TEST(Fields, PointsKnowTheirReachAndChainage) {
  const Handle model = started_fork();
  const Values reach = field(model, "network.reach");
  const Values chainage = field(model, "network.chainage");
  const Values bed = field(model, "network.bed_level");
  for (std::size_t i = 0; i < bed.size(); ++i) {
    EXPECT_NEAR(bed[i], (reach[i] == 0 ? 3 : 1) - chainage[i] / 1000, 1e-12);
  }
  EXPECT_EQ(reach.back(), 2);
}

TEST(Guest, EightModelsOnEightThreadsGiveTheSameBitsAsEachAlone) {
  const Scratch scratch;
  const auto run = [&](int member, const std::string& name) {
    const std::filesystem::path folder = scratch.folder() / (name + std::to_string(member));
    const Handle model = started_fork({{"lateral.drain.discharge", std::to_string(member)}});
    ok(thalweg_open_results(model, folder.c_str()));
    const auto fields = at_the_end(model);
    ok(thalweg_close_results(model));
    EXPECT_THAT(thalweg_set_number(model, folder.filename().c_str(), 0),
                Fails(THALWEG_ERROR_ARGUMENT, folder.filename().string()));
    return std::pair(fields, bytes_of(folder / "stations.nc") + bytes_of(folder / "map.nc") +
                                 bytes_of(folder / "state.nc"));
  };
  std::vector<decltype(run(0, ""))> together(8);
  {
    std::vector<std::jthread> threads;
    threads.reserve(8);
    for (int i = 0; i < 8; ++i) threads.emplace_back([&, i] { together[i] = run(i, "together"); });
  }
  for (int i = 0; i < 8; ++i) EXPECT_TRUE(together[i] == run(i, "alone")) << i;
  EXPECT_NE(together[0].first, together[1].first);
}

TEST(Guest, ClonesOfEveryMethodWriteAndReadCompressedFilesOnManyThreads) {
  const Scratch scratch;
  std::vector<Handle> models;
  for (const char* file :
       {"tests/capi/data/fork.toml", "tests/capi/data/bay/case.toml", "examples/surges/gate-closure.toml",
        "examples/surges/spline-gate.toml", "examples/waves/dg-head-on.toml", "examples/waves/rbf-low.toml",
        "examples/breach/case.toml", "tests/io/case_file/format-1/table.toml"}) {
    thalweg_model* loaded = nullptr;
    ok(thalweg_load(source_path(file).c_str(), &loaded));
    set(models.emplace_back(loaded), {{"output.compress", "true"}});
    ok(thalweg_initialize(loaded));
    models.push_back(clone_of(loaded));
  }
  const auto run = [&](std::size_t k) {
    const std::filesystem::path folder = scratch.folder() / std::to_string(k);
    ok(thalweg_open_results(models[k], folder.c_str()));
    ok(thalweg_run_until(models[k], number(models[k], "time.duration") / 50));
    ok(thalweg_close_results(models[k]));
    ok(thalweg_load_state(models[k], (folder / "state.nc").c_str()));
  };
  {
    std::vector<std::jthread> threads;
    threads.reserve(models.size());
    for (std::size_t k = 0; k < models.size(); ++k) threads.emplace_back(run, k);
  }
  for (std::size_t k = 0; k < models.size(); k += 2) {
    EXPECT_GT(time_of(models[k]), 0);
    EXPECT_EQ(field(models[k], "station.water_level"), field(models[k + 1], "station.water_level")) << k;
  }
}

TEST(Guest, TheHostsFloatingPointEnvironmentIsItsOwn) {
  const auto expected = at_the_end(started_fork());
  const std::string path = source_path("tests/capi/data/fork.toml");
  constexpr int traps = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW;
  std::feclearexcept(FE_ALL_EXCEPT);
  std::fesetround(FE_UPWARD);
  feenableexcept(traps);

  thalweg_model* loaded = nullptr;
  ok(thalweg_load(path.c_str(), &loaded));
  const Handle model(loaded);
  ok(thalweg_initialize(model));
  const auto stop_if_changed = [](void*, double, double) -> int {
    return std::fegetround() != FE_UPWARD || fegetexcept() != traps;
  };
  ok(thalweg_set_progress_callback(model, stop_if_changed, nullptr));
  const int refused = thalweg_run_until(model, NAN);
  const int ran = thalweg_run_until(model, 7200);
  const std::array after{std::fegetround(), fegetexcept(), std::fetestexcept(FE_ALL_EXCEPT)};
  std::fesetenv(FE_DFL_ENV);

  EXPECT_EQ(refused, THALWEG_ERROR_ARGUMENT);
  EXPECT_EQ(ran, THALWEG_OK);
  EXPECT_THAT(after, ElementsAre(FE_UPWARD, traps, 0));
  EXPECT_EQ(everything(model), expected);
}

TEST(Callbacks, ACancelledRunGoesOnToTheSameBits) {
  const Handle model = started_fork();
  const auto stop = [](void* context, double time, double until) -> int {
    auto* self = static_cast<thalweg_model*>(context);
    EXPECT_EQ(time_of(self), time);
    EXPECT_EQ(until, 7200);
    EXPECT_THAT(thalweg_step(self, nullptr), Fails(THALWEG_ERROR_ORDER, "callback"));
    EXPECT_THAT(thalweg_set_number(self, "boundary.sea.level", 2), Fails(THALWEG_ERROR_ORDER, "callback"));
    return time > 1000;
  };
  ok(thalweg_set_progress_callback(model, stop, model));
  EXPECT_THAT(thalweg_run_until(model, 7200), Fails(THALWEG_CANCELLED, "stopped"));
  EXPECT_NEAR(time_of(model), 1060, 60);
  EXPECT_EQ(at_the_end(clone_of(model)), at_the_end(started_fork()));
}

TEST(Callbacks, AModelDestroyedByItsCallbackGoesWhenTheCallReturns) {
  const Scratch scratch;
  thalweg_model* model = started_fork().release();
  const auto destroy = [](void* self, double, double) {
    thalweg_destroy(static_cast<thalweg_model*>(self));
    return 0;
  };
  ok(thalweg_open_results(model, scratch.folder().c_str()));
  ok(thalweg_set_progress_callback(model, destroy, model));
  EXPECT_EQ(thalweg_run_until(model, 7200), THALWEG_CANCELLED);
  EXPECT_EQ(record_times(scratch.folder() / "stations.nc").size(), 2);
}

TEST(Callbacks, TheLogGivesEachWarningOnceWheneverItIsSet) {
  const Scratch scratch;
  const std::string gauge = scratch.write("gauge.csv", "time,flow\n0,20\n600,21\n1200,\n1800,23\n7200,20\n");
  const auto keep = [](void* heard, int severity, const char* message) {
    if (severity == THALWEG_LOG_WARNING) static_cast<std::vector<std::string>*>(heard)->emplace_back(message);
  };
  std::vector<std::string> early;
  std::vector<std::string> late;
  const Handle model = loaded_fork({{"boundary.spring.discharge", gauge}});
  ok(thalweg_set_log_callback(model, keep, &early));
  ok(thalweg_initialize(model));
  ok(thalweg_set_log_callback(model, keep, &late));
  EXPECT_THAT(early, ElementsAre(HasSubstr("gauge.csv")));
  EXPECT_EQ(late, early);
}

/// A model at 1800 s, and the state that it saved there.
class Restart : public testing::Test {
 protected:
  void SetUp() override { save_at(1800); }
  void save_at(double time) {
    ok(thalweg_run_until(model, time));
    ok(thalweg_save_state(model, state.c_str()));
  }

  Scratch scratch;
  std::string state = scratch.folder() / "état.nc";
  Handle model = started_fork();
};

TEST_F(Restart, ClonesAndStatesGoOnToTheSameBits) {
  save_at(2345.6);
  const Handle clone = clone_of(model);
  const Handle restarted = started_fork({{"initial.restart", state}});
  const Handle loaded = started_fork();
  ok(thalweg_load_state(loaded, state.c_str()));
  EXPECT_EQ(everything(restarted), everything(model));

  const auto expected = at_the_end(model);
  ok(thalweg_load_state(model, state.c_str()));
  EXPECT_EQ(time_of(model), 2345.6);
  for (const Handle* other : {&clone, &restarted, &loaded, &std::as_const(model)}) {
    EXPECT_EQ(at_the_end(*other), expected);
  }
}

TEST_F(Restart, LiveChangesComeBackUnlessTheCaseWasEdited) {
  set(model, {{"boundary.spring.discharge", "[[1800, 30], [7200, 45]]"}, {"boundary.sea.level", "1.2"}});
  ok(set_field(model, "lateral.discharge", {5}));
  ok(thalweg_set_roughness(model, "left", 800, 0.045, 0.045));
  save_at(2400);
  const auto expected = at_the_end(clone_of(model));

  const Handle restarted = started_fork({{"initial.restart", state}});
  ok(thalweg_run_until(restarted, 3000));
  const std::string second = scratch.folder() / "second.nc";
  ok(thalweg_save_state(restarted, second.c_str()));
  EXPECT_EQ(at_the_end(started_fork({{"initial.restart", second}})), expected);

  set(model, {{"boundary.sea.level", "2"}, {"reach.upper.manning", "0.1"}, {"lateral.drain.discharge", "9"}});
  ok(thalweg_load_state(model, state.c_str()));
  EXPECT_EQ(at_the_end(model), expected);

  const Handle edited = started_fork({{"initial.restart", state}, {"boundary.spring.discharge", "7"}});
  EXPECT_THAT(field(edited, "boundary.value"), ElementsAre(7, 1.2, 0));
  EXPECT_THAT(field(edited, "lateral.discharge"), ElementsAre(5));
}

TEST_F(Restart, TheTimeOfAStateIsAbsolute) {
  set(model, {{"lateral.drain.discharge", "[[1800, 3], [9000, 9]]"}});
  save_at(2400);
  const Handle later = started_fork({{"initial.restart", state}, {"time.start", "2024-03-01T00:30:00Z"}});
  EXPECT_EQ(time_of(later), 600);
  EXPECT_EQ(field(later, "network.water_level"), field(model, "network.water_level"));
  EXPECT_THAT(field(later, "lateral.discharge"), ElementsAre(3.5));
  EXPECT_THAT(thalweg_load_state(started_fork({{"time.start", "2024-03-02T00:00:00Z"}}), state.c_str()),
              Fails(THALWEG_ERROR_INPUT, "2024-03-01T00:40:00Z"));
  EXPECT_THAT(thalweg_load_state(started_fork({{"time.duration", "600"}}), state.c_str()),
              Fails(THALWEG_ERROR_INPUT, "time.duration"));
}

TEST_F(Restart, SeriesNeedOnlyCoverTheRestOfTheRun) {
  const auto with_flow = [&](const char* flow) {
    return thalweg_initialize(loaded_fork({{"initial.restart", state}, {"boundary.spring.discharge", flow}}));
  };
  EXPECT_EQ(with_flow("[[1800, 30], [7200, 45]]"), THALWEG_OK);
  EXPECT_THAT(with_flow("[[1900, 30], [7200, 45]]"), Fails(THALWEG_ERROR_INPUT, "spring"));
}

TEST_F(Restart, StationsAndLateralsMayComeAndGo) {
  const Handle more = loaded_fork({{"initial.restart", state}});
  ok(thalweg_add_station(more, "new", "right", 130));
  ok(thalweg_add_lateral(more, "spill", "left", 330, 770));
  set(more, {{"lateral.spill.discharge", "1"}});
  ok(thalweg_initialize(more));
  ok(thalweg_run_until(more, 2400));
  EXPECT_THAT(field(more, "lateral.volume"), Pointwise(DoubleNear(1e-9), {4800.0, 600.0}));

  ok(thalweg_save_state(more, state.c_str()));
  ok(thalweg_load_state(model, state.c_str()));
  EXPECT_NEAR(field(model, "volume.relative_error")[0], 0, 1e-13);
}

TEST_F(Restart, AnotherGeometryIsRefusedWithTheReason) {
  const auto load_into = [&](const char* key, const char* value) {
    const Handle other = started_fork({{key, value}});
    const auto before = everything(other);
    const int status = thalweg_load_state(other, state.c_str());
    EXPECT_TRUE(status == THALWEG_OK || everything(other) == before);
    return status;
  };
  EXPECT_THAT(load_into("solver.spacing", "100"), Fails(THALWEG_ERROR_INPUT, "spacing"));
  EXPECT_THAT(load_into("reach.left.shape.width", "15.001"), Fails(THALWEG_ERROR_INPUT, "shapes"));
  EXPECT_THAT(load_into("structure.mill.chainage", "600"), Fails(THALWEG_ERROR_INPUT, "structures"));
  EXPECT_EQ(load_into("reach.left.manning", "0.05"), THALWEG_OK);
}

TEST(StateFormat, Version1StillRestarts) {
  // Saved at 1800 s, after lateral.drain.discharge had been set to 5 at 1200 s.
  const Handle restarted = started_fork({{"initial.restart", source_path("tests/capi/data/state-1.nc")}});
  EXPECT_EQ(time_of(restarted), 1800);
  const Handle unbroken = started_fork();
  ok(thalweg_run_until(unbroken, 1200));
  set(unbroken, {{"lateral.drain.discharge", "5"}});

  const auto ended = at_the_end(restarted);
  EXPECT_THAT(ended.at("network.water_level"),
              Pointwise(DoubleNear(0.01), at_the_end(unbroken).at("network.water_level")));
  EXPECT_NEAR(ended.at("lateral.volume")[0], 2 * 1200 + 5 * 6000, 1e-8);
  EXPECT_NEAR(ended.at("volume.relative_error")[0], 0, 1e-12);
}

}  // namespace
}  // namespace thalweg::test
