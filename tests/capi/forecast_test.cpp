#include <cmath>
#include <filesystem>
#include <fstream>
#include <random>

#include "capi/api.hpp"

namespace thalweg::test {
namespace {

Values state_of(const thalweg_model* model) {
  std::int64_t size = 0;
  ok(thalweg_state_size(model, &size));
  Values state(static_cast<std::size_t>(size));
  ok(thalweg_get_state(model, state.data(), size));
  return state;
}

int set_state(thalweg_model* model, const Values& state) {
  return thalweg_set_state(model, state.data(), std::ssize(state));
}

Handle marked_canal(Settings settings = {}) {
  thalweg_model* model = nullptr;
  ok(thalweg_load(source_path("tests/scenario/marked.toml").c_str(), &model));
  Handle handle(model);
  set(model, settings);
  return handle;
}

Handle started_ensemble() {
  Handle model = marked_canal({{"ensemble.members", "5"},
                               {"assimilation.interval", "900"},
                               {"solver.threads", "2"},
                               {"station.mark.observed_level", "[[900, 2.8], [1800, 2.82], [2700, 2.79]]"}});
  ok(thalweg_add_item(model, "parameter", "inflow"));
  set(model, {{"parameter.inflow.key", "boundary.head.discharge"},
              {"parameter.inflow.spread", "0.1"},
              {"parameter.inflow.memory", "300"}});
  ok(thalweg_initialize(model));
  return model;
}

TEST(StateInMemory, GoesOnToTheSameBitsAndAnyDamageIsRefused) {
  const Handle model = started_fork();
  ok(thalweg_run_until(model, 600));
  const Values state = state_of(model);
  const Handle other = started_fork();
  const auto untouched = everything(other);
  std::mt19937 random(1);
  for (int trial = 0; trial < 300; ++trial) {
    Values damaged = state;
    double& value = damaged[trial < 100 ? static_cast<std::size_t>(trial) : random() % damaged.size()];
    value = trial % 3 == 0 ? std::nextafter(value, 1e300) : trial % 3 == 1 ? value + 1 : std::nan("");
    EXPECT_EQ(set_state(other, damaged), THALWEG_ERROR_INPUT);
    EXPECT_EQ(set_state(other, {state.begin(),
                                state.begin() + static_cast<std::ptrdiff_t>(random() % state.size())}),
              THALWEG_ERROR_INPUT);
  }
  EXPECT_EQ(everything(other), untouched);
  EXPECT_THAT(set_state(started_fork({{"solver.spacing", "77"}}), state),
              Fails(THALWEG_ERROR_INPUT, "another geometry"));
  ok(set_state(other, state));
  EXPECT_EQ(at_the_end(other), at_the_end(model));
}

TEST(StateInMemory, OneOfFormatOneIsStillTaken) {
  std::ifstream file(source_path("tests/capi/data/memory-state-1.txt"));  // of marked.toml after 600 s
  const Handle model = marked_canal();
  ok(thalweg_initialize(model));
  ok(set_state(model, {std::istream_iterator<double>(file), {}}));
  EXPECT_EQ(time_of(model), 600);
}

TEST(Parameters, ActOnWhatTheHostSetsAndSurviveAState) {
  const Handle model = marked_canal();
  ok(thalweg_add_item(model, "parameter", "gain"));
  set(model, {{"parameter.gain.key", "boundary.head.discharge"}, {"parameter.gain.value", "2"}});
  ok(thalweg_initialize(model));
  const Handle fresh = clone_of(model);
  set(model, {{"boundary.head.discharge", "10"},
              {"parameter.gain.value", "[[0, 2], [1200, 4]]"},
              {"parameter.n.value", "0.05"}});
  EXPECT_THAT(thalweg_set_option(model, "parameter.n.value", "[[0, 1], [9, 2]]"),
              Fails(THALWEG_ERROR_INPUT, "cannot change with time"));
  ok(thalweg_run_until(model, 600));
  EXPECT_EQ(field(model, "boundary.discharge")[0], 30);
  EXPECT_NEAR(field(model, "boundary.volume")[0], 25 * 600, 1e-9);
  EXPECT_EQ(number(model, "reach.canal.manning"), 0.05);
  ok(set_state(fresh, state_of(model)));
  EXPECT_EQ(at_the_end(fresh), at_the_end(model));
}

TEST(Ensemble, ItsCloneAndItsStateGoOnToTheSameBitsHoweverItIsStepped) {
  const Handle model = started_ensemble();
  double time = 0;
  for (const double stop : {600, 900, 1200}) {
    ok(thalweg_step(model, &time));
    EXPECT_EQ(time, stop);
  }
  const Handle resumed = started_ensemble();
  ok(set_state(resumed, state_of(model)));
  const Handle clone = clone_of(model);
  const auto wanted = at_the_end(started_ensemble());
  EXPECT_EQ(wanted.at("ensemble.water_level").size(), 5);
  EXPECT_NEAR(wanted.at("ensemble.water_level_mean")[0], 2.8, 0.1);
  for (const Handle* each : {&model, &clone, &resumed}) {
    const auto found = at_the_end(*each);
    for (const char* name : {"ensemble.water_level", "ensemble.parameter_value", "network.discharge"})
      EXPECT_EQ(found.at(name), wanted.at(name)) << name;
  }
}

TEST(Ensemble, AChangeReachesEachMemberAndAFailureOfAllIsTakenBack) {
  const Handle model = started_ensemble();
  const Handle untroubled = started_ensemble();
  set(model, {{"boundary.head.discharge", "[[0, 44], [1000, 44], [1001, 1e40], [3600, 1e40]]"}});
  const auto before = everything(model);
  EXPECT_THAT(thalweg_run_until(model, 3600), Fails(THALWEG_ERROR_SOLVER, "every member has failed"));
  EXPECT_EQ(everything(model), before);
  for (const Handle* each : {&model, &untroubled})
    set(*each, {{"boundary.head.discharge", "40"}, {"time.duration", "7200"}});
  EXPECT_EQ(at_the_end(model), at_the_end(untroubled));
}

TEST(Calibration, FindsManningsNAndCanBeCancelled) {
  const Handle model = marked_canal();
  ok(thalweg_set_progress_callback(
      model, [](void*, double runs, double) { return runs > 1 ? 1 : 0; }, nullptr));
  EXPECT_EQ(thalweg_calibrate(model), THALWEG_CANCELLED);
  EXPECT_EQ(number(model, "parameter.n.value"), 0.03);
  ok(thalweg_set_progress_callback(model, nullptr, nullptr));
  ok(thalweg_calibrate(model));
  EXPECT_NEAR(number(model, "parameter.n.value"), 0.04, 2e-6);
  ok(thalweg_initialize(model));
  EXPECT_EQ(thalweg_calibrate(model), THALWEG_ERROR_ORDER);
  EXPECT_EQ(thalweg_set_communicator(model, -1), THALWEG_ERROR_ORDER);
}

}  // namespace
}  // namespace thalweg::test
