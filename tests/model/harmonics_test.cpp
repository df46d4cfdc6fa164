#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "model/model.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"

namespace thalweg {
namespace {

using test::Refuses;
using Settings = std::vector<std::pair<const char*, std::string>>;

constexpr std::string_view tidal_creek = R"(format = 1
time = { start = 2006-05-04T03:02:01Z, duration = 172800, step = 900 }
solver.spacing = 250
initial.level = 0.5
output = { interval = 21600, harmonics = ["m2", "K1"], harmonics_from = 40000 }
station = [{ id = "mouth", reach = "creek", chainage = 0 }, { id = "head", reach = "creek", chainage = 1000 }]
[[reach]]
id = "creek"
from = "sea"
to = "head"
length = 1000
bed = -10
manning = 0.03
shape = { type = "rectangle", width = 50 }
[[boundary]]
at = "sea"
level = 0.5
ramp = 20000
tide = [{ name = "M2", amplitude = 0.8, phase = 40 }, { name = "K1", amplitude = 0.2, phase = 300 }]
[[boundary]]
at = "head"
discharge = 0
)";

class Analysis : public testing::Test {
 protected:
  Model started(const Settings& settings = {}) const {
    Model model(scratch.write("case.toml", tidal_creek));
    for (const auto& [key, text] : settings) model.set_from_text(key, text);
    model.initialize();
    return model;
  }

  static double at_first(const Model& model, const std::string& name) {
    std::vector<double> values(model.description().stations.size());
    model.fields().read(model.simulation(), "station." + name, values);
    return values[0];
  }

  /// Runs to the end, and gives that part of the summary.
  static std::string results(Model& model) {
    model.run_until(172800);
    const std::string summary = model.summary();
    const std::size_t first = summary.find("\"harmonics\"");
    return summary.substr(first, summary.find("\"warnings\"") - first);
  }

  test::Scratch scratch;
  std::filesystem::path state = scratch.folder() / "state.nc";
};

TEST_F(Analysis, RecoversTheTideAtAChannelsEndAndTheFlowThatFillsIt) {
  for (const char* method : {"semi-implicit", "beam-warming"}) {
    Model model = started({{"solver.method", method}, {"time.step", "300"}});
    EXPECT_THAT(results(model), testing::HasSubstr("\"phase\""));
    EXPECT_NEAR(at_first(model, "water_level.mean"), 0.5, 1e-6);
    EXPECT_NEAR(at_first(model, "water_level.M2.amplitude"), 0.8, 1e-6);
    EXPECT_NEAR(at_first(model, "water_level.M2.phase"), 40, 1e-4);
    EXPECT_NEAR(at_first(model, "water_level.K1.amplitude"), 0.2, 1e-6);
    EXPECT_NEAR(at_first(model, "water_level.K1.phase"), 300, 1e-4);
    // A short creek rises as a whole:  Q = area dz/dt,  a quarter of a turn ahead of the level.
    EXPECT_NEAR(at_first(model, "discharge.M2.amplitude"), 5e4 * 0.8 * 2 * std::numbers::pi / 44714, 0.02);
    EXPECT_NEAR(at_first(model, "discharge.M2.phase"), 310, 1.5);
    EXPECT_EQ(model.fields().find("station.discharge.K1.amplitude").unit, "m3 s-1");
  }
}

TEST_F(Analysis, RecoversTheTideAndTheCurrentInABay) {
  Model model(test::source_path("tests/scenario/bay.toml"));
  for (const auto& [key, text] :
       Settings{{"boundary.sea.tide", R"([{ name = "M8", amplitude = 0.05, phase = 100 }])"},
                {"boundary.sea.ramp", "3000"},
                {"solver.spacing", "150"},
                {"time.duration", "15000"},
                {"output.harmonics", R"(["M8"])"},
                {"output.harmonics_from", "3500"}}) {
    model.set_from_text(key, text);
  }
  model.initialize();
  model.run_until(15000);
  // A standing wave,  z = A cos(k d) / cos(k L)  and  u = A (c / h) sin(k d) / cos(k L),  at d from the wall.
  const double celerity = std::sqrt(9.81 * 5);
  const double k = 2 * std::numbers::pi / 11178.5 / celerity;
  const double at_wall = 0.05 / std::cos(900 * k);
  EXPECT_NEAR(at_first(model, "water_level.M8.amplitude"), at_wall * std::cos(450 * k), 5e-5);
  EXPECT_NEAR(at_first(model, "water_level.M8.phase"), 100, 0.2);
  EXPECT_NEAR(at_first(model, "velocity_x.M8.amplitude"), at_wall * celerity / 5 * std::sin(450 * k), 5e-5);
  EXPECT_NEAR(at_first(model, "velocity_x.M8.phase"), 10, 1);
  EXPECT_NEAR(at_first(model, "velocity_y.M8.amplitude"), 0, 5e-5);
}

TEST_F(Analysis, GoesOnToTheSameBitsAfterACloneARollBackAndARestart) {
  Model unbroken = started();
  const std::string expected = results(unbroken);

  Model model = started();
  model.run_until(64800);
  Model clone(model);
  model.save_state(state);
  const auto give_up = [](double time) {
    return time < 1e5 ? true : throw Error(Status::solver, "no further");
  };
  EXPECT_THAT([&] { model.run_until(172800, give_up); }, Refuses("no further"));
  EXPECT_EQ(results(model), expected);
  EXPECT_EQ(results(clone), expected);

  Model restarted = started({{"initial.restart", state.string()}, {"output.harmonics", R"(["K1", "M2"])"}});
  EXPECT_EQ(results(restarted), expected);
  unbroken.load_state(state);
  EXPECT_EQ(results(unbroken), expected);
}

TEST_F(Analysis, BeginsAnewFromAStateWithoutItOrWithAnother) {
  for (const char* earlier : {"[]", R"(["M2", "O1"])"}) {
    Model first = started({{"output.harmonics", earlier}});
    first.run_until(64800);
    first.save_state(state);
    Model second = started({{"initial.restart", state.string()}});
    EXPECT_THAT(results(second), testing::HasSubstr("\"span\": 108000.0"));
    EXPECT_THAT(second.summary(), testing::HasSubstr("one begins at 64800 s"));
    EXPECT_NEAR(at_first(second, "water_level.K1.amplitude"), 0.2, 1e-6);

    first.run_until(151200);
    first.save_state(state);
    EXPECT_THAT([&] { started({{"initial.restart", state.string()}}); }, Refuses("M2 from K1"));
    second.load_state(state);
    EXPECT_THAT(results(second), testing::HasSubstr("\"unavailable\""));
  }
}

TEST_F(Analysis, RefusesWhatTheRunCannotTellApart) {
  const auto analysing = [&](const char* names) {
    return [this, names] { started({{"output.harmonics", names}}); };
  };
  EXPECT_THAT(analysing(R"(["S2", "K1", "M2"])"), Refuses("S2 from M2", "14.77 days", "until 1315722 s"));
  EXPECT_THAT(analysing(R"(["M2", "Mf"])"), Refuses("MF from the mean", "13.66 days"));
  EXPECT_THAT(analysing(R"(["MO3", "2MK3"])"), Refuses("same speed"));
  EXPECT_THAT(analysing(R"(["M2", "m2"])"), Refuses("twice"));
  EXPECT_THAT(analysing(R"(["M22"])"), Refuses("M22"));

  Model early = started();
  early.run_until(86400);
  EXPECT_THAT([&] { at_first(early, "water_level.mean"); }, Refuses("only 0.54"));
}

TEST_F(Analysis, IsNotMisledByStepsAsLongAsAPeriod) {
  Model model = started({{"time.step", "44714"}, {"output.interval", "44714"}});
  results(model);
  EXPECT_NEAR(at_first(model, "water_level.M2.amplitude"), 0.8, 1e-6);
}

}  // namespace
}  // namespace thalweg
