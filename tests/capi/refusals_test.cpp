// Bad input gets a status and a cause, and leaves the model as it was.

#include <cmath>
#include <functional>

#include "capi/allocations.hpp"
#include "capi/api.hpp"

namespace thalweg::test {
namespace {

constexpr int argument = THALWEG_ERROR_ARGUMENT;
constexpr int input = THALWEG_ERROR_INPUT;
constexpr int order = THALWEG_ERROR_ORDER;

void expect_intact(thalweg_model* model) { EXPECT_EQ(at_the_end(model), at_the_end(started_fork())); }

TEST(Refusal, NullPointers) {
  const Handle model = started_fork();
  thalweg_model* made = model;
  double value = 0;
  EXPECT_THAT(thalweg_create(nullptr), Fails(argument, "'model' is null"));
  EXPECT_THAT(thalweg_load(nullptr, &made), Fails(argument, "'case_path' is null"));
  EXPECT_EQ(made, nullptr);
  EXPECT_THAT(thalweg_clone(nullptr, &made), Fails(argument, "'model' is null"));
  EXPECT_THAT(thalweg_initialize(nullptr), Fails(argument, "'model' is null"));
  EXPECT_THAT(thalweg_step(nullptr, &value), Fails(argument, "'model' is null"));
  EXPECT_THAT(thalweg_get_time(model, nullptr), Fails(argument, "'time' is null"));
  EXPECT_THAT(thalweg_get_field(model, nullptr, &value, 1), Fails(argument, "'name' is null"));
  EXPECT_THAT(thalweg_get_field(model, "station.depth", nullptr, 2), Fails(argument, "'values' is null"));
  EXPECT_THAT(thalweg_set_series(model, "boundary.sea.level", &value, nullptr, 1), Fails(argument, "'y'"));
  EXPECT_THAT(thalweg_save_state(model, nullptr), Fails(argument, "'path' is null"));
  thalweg_destroy(nullptr);
  expect_intact(model);
}

TEST(Refusal, WrongSizesAndUnknownNames) {
  const Handle model = started_fork();
  Values values(3, -1);
  char text[5] = "none";
  std::int64_t size = 0;
  EXPECT_THAT(thalweg_get_field(model, "station.depth", values.data(), 3), Fails(argument, "has 2 values"));
  EXPECT_THAT(thalweg_get_field(model, "station.depth", values.data(), -2), Fails(argument, "-2"));
  EXPECT_EQ(values, Values(3, -1));
  EXPECT_THAT(set_field(model, "network.depth", values), Fails(argument, "size is 3"));
  EXPECT_THAT(set_field(model, "station.depth", {1, 1}), Fails(argument, "cannot be written"));
  EXPECT_THAT(thalweg_field_size(model, "station.dept", &size), Fails(argument, "'station.depth'"));
  EXPECT_THAT(thalweg_item_name(model, "reach", 0, text, 5, &size), Fails(argument, "6 bytes"));
  EXPECT_EQ(size, 5);
  EXPECT_STREQ(text, "none");
  EXPECT_THAT(thalweg_item_name(model, "reach", 3, text, 5, &size), Fails(argument, "has 3"));
  EXPECT_THAT(thalweg_item_count(model, "river", &size), Fails(argument, "'reach'"));
  EXPECT_THAT(thalweg_item_index(model, "node", "sae", &size), Fails(argument, "'sae'"));
  EXPECT_THAT(thalweg_field_attribute(model, "station.depth", "color", text, 5, &size),
              Fails(argument, "unit"));
  EXPECT_THAT(thalweg_set_number(model, "time.durration", 1), Fails(argument, "time.duration"));
  expect_intact(model);
}

TEST(Refusal, CallsOutOfOrder) {
  const Scratch scratch;
  const std::string state = scratch.folder() / "state.nc";
  const Handle model = loaded_fork();
  std::int64_t size = 0;
  EXPECT_THAT(thalweg_step(model, nullptr), Fails(order, "not initialised"));
  EXPECT_THAT(thalweg_run_until(model, 1), Fails(order, "not initialised"));
  EXPECT_THAT(thalweg_field_size(model, "station.depth", &size), Fails(order, "not initialised"));
  EXPECT_THAT(thalweg_open_results(model, scratch.folder().c_str()), Fails(order, "not initialised"));
  EXPECT_THAT(thalweg_save_state(model, state.c_str()), Fails(order, "not initialised"));
  EXPECT_THAT(thalweg_load_state(model, state.c_str()), Fails(order, "not initialised"));
  ok(thalweg_initialize(model));
  EXPECT_THAT(thalweg_initialize(model), Fails(order, "already"));
  EXPECT_THAT(thalweg_add_station(model, "late", "upper", 0), Fails(order, "initialised"));
  EXPECT_THAT(thalweg_set_number(model, "solver.spacing", 10), Fails(order, "solver.spacing"));
  EXPECT_THAT(thalweg_close_results(model), Fails(order, "no results"));
  ok(thalweg_open_results(model, scratch.folder().c_str()));
  EXPECT_THAT(thalweg_open_results(model, scratch.folder().c_str()), Fails(order, "already"));
  EXPECT_THAT(thalweg_load_state(model, state.c_str()), Fails(order, "results are open"));
  expect_intact(model);
  EXPECT_THAT(thalweg_step(model, nullptr), Fails(order, "time.duration"));
}

TEST(Refusal, BadDescriptions) {
  const Handle model = loaded_fork();
  const double rising[] = {0, 5, 10};
  const double falling[] = {10, 5, 0};
  const double holed[] = {1, NAN, 1};
  EXPECT_THAT(thalweg_set_number(model, "time.duration", NAN), Fails(input, "time.duration"));
  EXPECT_THAT(thalweg_set_number(model, "reach.upper.manning", -0.03), Fails(input, "manning"));
  EXPECT_THAT(thalweg_set_roughness(model, "upper", 0, -0.03, 0.05), Fails(input, "manning"));
  EXPECT_THAT(thalweg_set_series(model, "boundary.sea.level", rising, holed, 3), Fails(input, "sea"));
  EXPECT_THAT(thalweg_set_series(model, "boundary.sea.level", falling, rising, 3), Fails(input, "sea"));
  EXPECT_THAT(thalweg_add_reach(model, "upper", "a", "b"), Fails(input, "upper"));
  ok(thalweg_initialize(model));
  expect_intact(model);

  const Handle surveyed = loaded_fork();
  ok(thalweg_add_reach(surveyed, "creek", "hill", "fork"));
  ok(thalweg_add_section(surveyed, "creek", 100, rising, rising, 3, 0, 10));
  EXPECT_THAT(thalweg_add_section(surveyed, "creek", 50, rising, rising, 3, 0, 10), Fails(input, "chainage"));
  EXPECT_THAT(thalweg_add_section(surveyed, "creek", 200, falling, rising, 3, 0, 10), Fails(input, "offset"));
  EXPECT_THAT(thalweg_add_section(surveyed, "creek", 200, rising, holed, 3, 0, 10), Fails(input, "creek"));
}

TEST(Refusal, AFailedInitialisationCanBePutRight) {
  const Handle model = loaded_fork({{"solver.spacing", "5e-6"}});
  EXPECT_THAT(thalweg_initialize(model), Fails(input, "spacing"));
  set(model, {{"solver.spacing", "200"}, {"time.duration", "20000"}});
  EXPECT_THAT(thalweg_initialize(model), Fails(input, "spring"));
  set(model, {{"time.duration", "7200"}});

  const Handle loose = clone_of(model);
  ok(thalweg_add_reach(loose, "creek", "hill", "fork"));
  set(loose, {{"reach.creek.length", "500"},
              {"reach.creek.bed", "1"},
              {"reach.creek.manning", "0.03"},
              {"reach.creek.shape.type", "rectangle"},
              {"reach.creek.shape.width", "4"}});
  EXPECT_THAT(thalweg_initialize(loose), Fails(input, "hill"));
  ok(thalweg_add_boundary(loose, "hill"));
  set(loose, {{"boundary.hill.discharge", "0"}});
  ok(thalweg_initialize(loose));

  ok(thalweg_initialize(model));
  expect_intact(model);
}

TEST(Refusal, BadValuesBetweenSteps) {
  const Handle model = started_fork();
  ok(thalweg_run_until(model, 600));
  for (const double time : {double{NAN}, double{INFINITY}, 599.0, 7201.0}) {
    EXPECT_THAT(thalweg_run_until(model, time), Fails(argument, "cannot run until"));
  }
  Values levels = field(model, "network.water_level");
  levels[0] += 1;
  levels[4] = NAN;
  EXPECT_THAT(set_field(model, "network.water_level", levels), Fails(input, "index 4"));
  EXPECT_THAT(set_field(model, "boundary.value", {5, 2, 1}), Fails(input, "marsh"));
  EXPECT_THAT(thalweg_set_roughness(model, "upper", 500, 0.05, -1), Fails(input, "manning"));
  EXPECT_THAT(thalweg_set_number(model, "boundary.spring.discharge", INFINITY), Fails(input, "spring"));
  expect_intact(model);
}

TEST(Refusal, BadFiles) {
  const Scratch scratch;
  const Handle model = started_fork();
  const std::string text = scratch.write("notes.txt", "no state");
  const std::string missing = scratch.folder() / "no" / "state.nc";
  thalweg_model* made = nullptr;
  EXPECT_THAT(thalweg_load(missing.c_str(), &made), Fails(THALWEG_ERROR_FILE, missing));
  EXPECT_THAT(thalweg_load(text.c_str(), &made), Fails(input, "notes.txt:1"));
  EXPECT_THAT(thalweg_load_state(model, missing.c_str()), Fails(THALWEG_ERROR_FILE, missing));
  EXPECT_NE(thalweg_load_state(model, text.c_str()), THALWEG_OK);
  EXPECT_THAT(thalweg_save_state(model, missing.c_str()), Fails(THALWEG_ERROR_FILE, "state.nc"));
  EXPECT_THAT(thalweg_open_results(model, text.c_str()), Fails(THALWEG_ERROR_FILE, "notes.txt"));
  EXPECT_THAT(thalweg_open_results(model, ""), Fails(argument, "empty"));
  expect_intact(model);
}

TEST(Refusal, ResultsThatCannotBeOpenedLeaveTheEarlierOnes) {
  const Scratch scratch;
  const Handle model = started_fork();
  ok(thalweg_open_results(model, scratch.folder().c_str()));
  ok(thalweg_run_until(model, 1200));
  ok(thalweg_close_results(model));
  const auto contents = [&] {
    std::map<std::string, std::string> files;
    for (const auto& entry : std::filesystem::directory_iterator(scratch.folder())) {
      if (entry.is_regular_file()) files[entry.path()] = bytes_of(entry.path());
    }
    return files;
  };
  const auto before = contents();
  std::filesystem::create_directories(scratch.folder() / "map.nc.part" / "in-the-way");
  EXPECT_THAT(thalweg_open_results(model, scratch.folder().c_str()), Fails(THALWEG_ERROR_FILE, "map.nc"));
  EXPECT_TRUE(contents() == before);
}

/// Makes allocations of `call` fail in turn, each time on a new copy of `model`, which `check` then gets.
void starve(const thalweg_model* model, const std::function<int(thalweg_model*)>& call,
            const std::function<void(thalweg_model*)>& check) {
  int failures = 0;
  for (std::int64_t n = 0;; n += 1 + n / 4) {
    const Handle copy = clone_of(model);
    failing_allocation = allocations + n;
    const int status = call(copy);
    if (std::exchange(failing_allocation, -1) >= allocations) break;
    if (status == THALWEG_OK) continue;  // as when a sort does without its buffer
    ASSERT_THAT(status, Fails(THALWEG_ERROR_MEMORY, "memory")) << n;
    check(copy);
    ++failures;
  }
  EXPECT_GT(failures, 0);
}

TEST(Memory, RunningOutLeavesTheModelAsItWas) {
  const Scratch scratch;
  const std::string state = scratch.folder() / "state.nc";
  const Handle model = started_fork({{"time.duration", "600"}});
  const Handle ahead = clone_of(model);
  const auto expected = at_the_end(ahead);
  ok(thalweg_set_roughness(ahead, "left", 0, 0.05, 0.05));
  ok(thalweg_save_state(ahead, state.c_str()));

  const auto same_run = [&](thalweg_model* m) { EXPECT_EQ(at_the_end(m), expected); };
  starve(
      model, [](thalweg_model* m) { return thalweg_set_roughness(m, "left", 500, 0.05, 0.05); }, same_run);
  starve(
      model, [&](thalweg_model* m) { return thalweg_load_state(m, state.c_str()); }, same_run);
  starve(loaded_fork({{"time.duration", "600"}}), thalweg_initialize, [&](thalweg_model* m) {
    ok(thalweg_initialize(m));
    same_run(m);
  });
}

TEST(Memory, ANamedTideAndItsAnalysisAllocateNothing) {
  thalweg_model* loaded = nullptr;
  ok(thalweg_load(source_path("tests/scenario/case.toml").c_str(), &loaded));
  const Handle model(loaded);
  ok(thalweg_set_number(model, "boundary.sea.level", 2));
  ok(thalweg_add_named_tide(model, "sea", "M8", 0.01, 90));
  ok(thalweg_set_option(model, "output.harmonics", R"(["M8"])"));
  ok(thalweg_set_number(model, "boundary.spring.discharge", 20));
  ok(thalweg_set_number(model, "time.duration", 12000));
  ok(thalweg_initialize(model));
  const std::int64_t before = allocations;
  const int status = thalweg_run_until(model, 12000);
  EXPECT_EQ(allocations - before, 0);
  ok(status);
}

TEST(Memory, SteppingAndReadingAllocateNothing) {
  const Scratch scratch;
  const Handle original = started_fork();
  const Handle recording = clone_of(original);
  ok(thalweg_open_results(recording, scratch.folder().c_str()));
  thalweg_model* loaded = nullptr;
  ok(thalweg_load(source_path("examples/surges/spline-gate.toml").c_str(), &loaded));
  const Handle splines(loaded);
  ok(thalweg_initialize(splines));
  ok(thalweg_load(source_path("examples/waves/rbf-collision.toml").c_str(), &loaded));
  const Handle radial(loaded);
  ok(thalweg_initialize(radial));
  ok(thalweg_load(source_path("examples/waves/dg-run-up.toml").c_str(), &loaded));
  const Handle adaptive(loaded);
  ok(thalweg_initialize(adaptive));
  ok(thalweg_load(source_path("tests/capi/data/bay/case.toml").c_str(), &loaded));
  const Handle stencils(loaded);
  const Handle zones = clone_of(stencils);
  set(zones, {{"solver.method", "multiquadric"}, {"solver.zones", "2"}});
  ok(thalweg_initialize(stencils));
  ok(thalweg_initialize(zones));
  ok(thalweg_load(source_path("examples/breach/case.toml").c_str(), &loaded));
  const Handle coupled(loaded);
  set(coupled, {{"structure.breach.start_level", "0"}});
  ok(thalweg_initialize(coupled));
  for (const auto& [model, until] :
       std::initializer_list<std::pair<thalweg_model*, double>>{{original, 7200},
                                                                {recording, 7200},
                                                                {splines, 0.1},
                                                                {radial, 0.5},
                                                                {adaptive, 2},
                                                                {stencils, 300},
                                                                {zones, 300},
                                                                {coupled, 1500}}) {
    ok(thalweg_set_progress_callback(
        model, [](void*, double, double) { return 0; }, nullptr));
    auto fields = everything(model);
    fields.erase("time");

    const std::int64_t before = allocations;
    ok(thalweg_step(model, nullptr));
    ok(thalweg_run_until(model, until));
    for (auto& [name, values] : fields) {
      ok(thalweg_get_field(model, name.c_str(), values.data(), static_cast<std::int64_t>(values.size())));
    }
    EXPECT_EQ(allocations, before);
  }
}

}  // namespace
}  // namespace thalweg::test
