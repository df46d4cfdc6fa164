#include <gmock/gmock.h>

#include <thalweg/thalweg.hpp>

#include "support/files.hpp"

namespace thalweg::test {
namespace {

Model started_scenario() {
  Model model(source_path("tests/scenario/case.toml"));
  model.initialize();
  return model;
}

TEST(Wrapper, CopiesAreClonesAndMovesLeaveNothingToCrashOn) {
  Model first = started_scenario();
  Model second;
  second = first;
  first.run_until(900);
  EXPECT_EQ(second.time(), 0);
  second.run_until(900);
  const Model third = std::move(first);
  EXPECT_EQ(third.field("network.depth"), second.field("network.depth"));
  EXPECT_THROW(first.step(), Error);  // NOLINT(bugprone-use-after-move)
}

TEST(Wrapper, GivesNamesAndTextWhole) {
  Model model = started_scenario();
  EXPECT_THAT(model.names("station"), testing::ElementsAre("town", "quay"));
  EXPECT_EQ(model.index("station", "quay"), 1);
  EXPECT_EQ(model.field_attribute("station.discharge", "unit"), "m3 s-1");
  EXPECT_THAT(model.option("solver.method"), testing::HasSubstr("semi-implicit"));
  EXPECT_THAT(model.summary(), testing::HasSubstr("\"relative_error\""));
  EXPECT_THAT(
      [&] {
        model.set_series("boundary.sea.level", std::array{0.0, 1.0}, std::array{1.0});
      },
      testing::ThrowsMessage<Error>(testing::HasSubstr("differ in size")));
}

TEST(Wrapper, CarriesACallbacksExceptionAcrossTheLibrary) {
  Model model = started_scenario();
  model.on_progress(
      [](double time, double /*until*/) { return time < 600 ? true : throw std::range_error("enough"); });
  EXPECT_THROW(model.run_until(3600), std::range_error);
  EXPECT_EQ(model.time(), 600);
  model.on_progress([](double time, double /*until*/) { return time < 900; });
  EXPECT_THAT([&] { model.run_until(3600); },
              testing::Throws<Error>(testing::Property(&Error::status, THALWEG_CANCELLED)));
  EXPECT_EQ(model.time(), 900);
}

TEST(Wrapper, SolvesAnEllipticProblemAndForgetsItOnAChange) {
  const auto fails_with = [](int status) {
    return testing::Throws<Error>(testing::Property(&Error::status, status));
  };
  Elliptic problem(2, 1);  // u = x^2, with a = 1 + y
  problem.set_coefficient("a", std::array{1.0, 2.0}, 1);
  problem.set_coefficient("f", std::array{-2.0, -4.0}, 1);
  problem.set_boundary("east", "value", 0, 1, 99);
  problem.set_boundary("east", "value", 0, 1, 4);
  problem.solve();
  EXPECT_THAT([&] { problem.set_coefficient("c", -1); }, fails_with(THALWEG_ERROR_INPUT));
  const std::array at{0.7};
  EXPECT_NEAR(problem.evaluate("u", at, at)[0], 0.49, 1e-7);
  EXPECT_NEAR(problem.result("inflow")[0], 6, 1e-7);
  EXPECT_THAT([&] { problem.evaluate("u", at); }, fails_with(THALWEG_ERROR_ARGUMENT));
  EXPECT_THAT([&] { problem.result("inflow", 2); }, fails_with(THALWEG_ERROR_ARGUMENT));
  EXPECT_EQ(thalweg_elliptic_set_coefficient(problem.get(), "f", at.data(), INT64_MAX, 4),
            THALWEG_ERROR_ARGUMENT);
  EXPECT_EQ(thalweg_elliptic_solve(nullptr), THALWEG_ERROR_ARGUMENT);
  problem.set_option("level", "3");
  EXPECT_THAT([&] { problem.result("inflow"); }, fails_with(THALWEG_ERROR_ORDER));
}

}  // namespace
}  // namespace thalweg::test
