// Each law against its textbook formula, and the properties that a solver relies on.
#include <gmock/gmock.h>

#include <numbers>
#include <random>

#include "case/check_structure.hpp"
#include "solvers/channel/structures.hpp"
#include "solvers/structures/samples.hpp"

namespace thalweg::test {
namespace {

const double root_2g = std::sqrt(2 * g);
using std::numbers::pi;

/// One structure across a rectangular river 20 m wide.
class Law {
 public:
  explicit Law(const Structure& structure, double setting = 1, double bed = 0) {
    Case description{.reaches = {prismatic("a", "b", {.width = 20})}, .structures = {structure}};
    description.structures[0].setting = constant(setting);
    const SectionTable table = trapezoid_table(20, 0);
    const CrossSection section(table);
    const StructureSite site{{bed, bed}, description.reaches.data(), &section, 500};
    structures_ = Structures(description, {}, std::span(&site, 1));
  }

  StructureFlow flow(double before, double after) const { return structures_.flow(0, before, after); }
  double operator()(double before, double after) const { return flow(before, after).discharge; }
  double level_passing(double discharge, double tail) const {
    return bisect([&](double level) { return (*this)(level, tail) - discharge; }, tail, 50);
  }

 private:
  Structures structures_;
};

auto within(double share, double value) { return testing::DoubleNear(value, share * std::abs(value)); }

TEST(WeirLaw, NotchFollowsThomsonAndVillemonte) {
  const Law notch({.type = "weir", .crest = 1, .coefficient = 2.0 / 3 * 0.58, .side_slope = 1});
  const double free = 8.0 / 15 * 0.58 * root_2g * std::pow(0.4, 2.5);
  EXPECT_THAT(notch(1.4, 0), within(1e-12, free));
  EXPECT_THAT(notch(1.4, 1.3), within(1e-12, free * std::pow(1 - std::pow(0.75, 2.5), 0.385)));
}

TEST(WeirLaw, ProfileIsTheSumOfItsStrips) {
  const Series profile{.x = {0, 2, 2, 5, 9}, .y = {2, 1, 0.4, 0.4, 3}};
  double sum = 0;
  for (int i = 0; i < 9000; ++i)
    sum += 1e-3 * std::pow(std::max(1.7 - profile.at(1e-3 * (i + 0.5)), 0.0), 1.5);
  EXPECT_THAT(Law({.type = "weir", .profile = profile})(1.7, 0), within(1e-6, 0.385 * root_2g * sum));
}

TEST(WeirLaw, BroadCrestIsModularUntilNearlyDrowned) {
  const Law road({.type = "weir", .crest = 1, .width = 5, .drowning = "broad"});
  const double free = 0.385 * 5 * root_2g;
  EXPECT_THAT(road(2, 1.79), within(1e-12, free));
  EXPECT_THAT(road(2, 1.95), within(1e-12, free * 0.5 * (3 - 0.25) / 2));
}

TEST(WeirLaw, RisesOrNarrowsAsItShuts) {
  const Structure fixed{.type = "weir", .crest = 1, .width = 5};
  Structure movable = fixed;
  movable.height = 2;
  EXPECT_THAT(Law(movable, 0.75)(2.5, 0), within(1e-12, 0.385 * 5 * root_2g));
  EXPECT_THAT(Law(fixed, 0.4)(2, 0), within(1e-12, 0.385 * 2 * root_2g));
}

TEST(GateLaw, IsAWeirThenFreeThenDrowned) {
  const Law gate(sample_gate(), 0.5);
  EXPECT_THAT(gate(0.4, 0), within(1e-12, 0.385 * 3 * root_2g * std::pow(0.4, 1.5)));
  EXPECT_THAT(gate(3, 0.1), within(1e-12, 0.61 * 1.5 * root_2g * std::sqrt(3 - 0.61 * 0.5)));
  EXPECT_THAT(gate(3, 2), within(1e-12, 0.61 * 1.5 * root_2g));
  EXPECT_EQ(Law(sample_gate(), 0)(3, 0), 0);
}

TEST(OrificeLaw, FollowsTheFormulasOfALargeOrifice) {
  const Structure slot = sample_orifice({.type = "rectangle", .width = 2, .height = 1});
  const Law open(slot);
  const double c = 0.61 * 2 * root_2g;
  EXPECT_THAT(open(0.5, 0), within(1e-12, 0.385 * 2 * root_2g * std::pow(0.5, 1.5)));
  EXPECT_THAT(open(3, 0), within(1e-12, c / 1.5 * (std::pow(3, 1.5) - std::pow(2, 1.5))));
  EXPECT_THAT(open(3, 0.4),
              within(1e-12, c / 1.5 * (std::pow(2.6, 1.5) - std::pow(2, 1.5)) + c * 0.4 * std::sqrt(2.6)));
  EXPECT_THAT(open(3, 2), within(1e-12, c));
  EXPECT_THAT(Law(slot, 0.25)(3, 2), within(1e-12, c / 4));
  const Law round(sample_orifice({.type = "circle", .width = 0.4}));
  EXPECT_THAT(round(5.2, 0), within(1e-3, 0.61 * pi * 0.04 * root_2g * std::sqrt(5)));
}

TEST(OrificeLaw, InAFloorIsAWeirUntilItChokes) {
  Structure drain = sample_orifice({.type = "circle", .width = 1});
  drain.horizontal = true;
  const Law law(drain, 1, -2);
  EXPECT_THAT(law(0.1, -1), within(1e-3, 0.385 * pi * root_2g * std::pow(0.1, 1.5)));
  EXPECT_THAT(law(2, -1), within(1e-3, 0.61 * pi / 4 * root_2g * std::sqrt(2)));
  EXPECT_THAT(law(2, 1), within(1e-3, 0.61 * pi / 4 * root_2g));
}

TEST(CulvertLaw, SteepBarrelIsUnderInletControl) {
  const double area = pi / 4;
  const Law pipe(sample_culvert(1, 20));
  EXPECT_NEAR(pipe.level_passing(2.5, 0) - 1, 0.0398 * std::pow(1.811 * 2.5 / area, 2) + 0.67 - 0.025, 2e-3);

  Structure box = sample_culvert(1, 20);
  box.shape = {.type = "rectangle", .width = 2, .height = 1, .barrels = 3};
  box.inlet = "wingwalls";
  const double critical = std::cbrt(1 / g);
  EXPECT_NEAR(Law(box).level_passing(6, 0) - 1, 1.5 * critical + 0.026 * 1.811 - 0.025, 1e-3);
}

TEST(CulvertLaw, FullBarrelLosesHeadToFrictionAndAtItsEnds) {
  const Law pipe(sample_culvert(0.1, 100));
  const double losses = 1.5 + 2 * g * 0.013 * 0.013 * 100 / std::pow(0.25, 4.0 / 3);
  const double full = pi / 4 * root_2g * std::sqrt(0.5 / losses);
  EXPECT_THAT(pipe(2.5, 2), within(2e-3, full));
  EXPECT_THAT(pipe(2, 2.5), within(2e-3, -full));
  // At a free outlet HDS-5 starts from (dc + D) / 2, and dc is 0.813 m at 2 m3/s.
  EXPECT_NEAR(pipe.level_passing(2, 0), 0.907 + losses * std::pow(2 / (pi / 4), 2) / (2 * g), 0.05);
}

TEST(CulvertLaw, LongBarrelRunsPartFullAtNormalDepth) {
  const double half_full = pi / 8 * std::pow(0.25, 2.0 / 3) * std::sqrt(0.001) / 0.013;
  EXPECT_THAT(Law(sample_culvert(5, 5000))(5.5, 0.5), within(0.01, half_full));
}

TEST(BridgeLaw, PiersGiveYarnellsAfflux) {
  const double head = std::pow(60.0 / 40, 2) / (2 * g);
  const double afflux = 2 * 1.25 * (1.25 + 10 * head / 2 - 0.6) * (0.1 + 15e-4) * head;
  const Law piers({.type = "bridge", .pier_width = 2, .pier_coefficient = 1.25});
  EXPECT_THAT(piers.level_passing(60, 2) - 2, within(1e-9, afflux));
  EXPECT_LT(Law({.type = "bridge"}).level_passing(60, 2) - 2, 0.011 * head);
}

TEST(BridgeLaw, AbutmentsLoseHeadAndThenChoke) {
  const Law narrow({.type = "bridge", .opening = constant(10)});
  EXPECT_THAT(narrow.level_passing(20, 2) - 2, within(1e-9, 0.8 * (1 - 0.25) / (2 * g)));
  const double level = narrow.level_passing(60, 0.3);
  EXPECT_THAT(level + std::pow(3 / level, 2) / (2 * g), within(1e-3, 1.5 * std::cbrt(36 / g)));
}

TEST(BridgeLaw, RunsAsASluiceThenAnOrificeThenOverItsRoad) {
  Structure bridge = sample_bridge();
  const Law overtopped(bridge);
  bridge.crest.reset();
  const Law walled(bridge);
  const auto energy = [](double level, double flow) {
    return level + std::pow(flow / (20 * level), 2) / (2 * g);
  };
  const double sluice = walled(6, 1);
  EXPECT_THAT(sluice, within(2e-3, 0.5 * 36 * root_2g * std::sqrt(energy(6, sluice) - 1.5)));
  const double orifice = walled(3.8, 3.4);
  EXPECT_THAT(orifice, within(1e-9, 0.8 * 36 * root_2g * std::sqrt(energy(3.8, orifice) - 3.4)));
  const double both = overtopped(5, 4.3);
  const double e = energy(5, both);
  EXPECT_THAT(both,
              within(1e-3, root_2g * (0.8 * 36 * std::sqrt(e - 4.3) + 0.385 * 20 * std::pow(e - 4, 1.5))));
}

TEST(PumpLaw, FollowsItsCurveAndTheAffinityLaws) {
  Structure pump{.type = "pump", .curve = {.x = {0, 4, 8}, .y = {3, 2, 0}}};
  EXPECT_DOUBLE_EQ(Law(pump)(1, 7), 1);
  EXPECT_DOUBLE_EQ(Law(pump, 0.5)(1, 2.5), 0.5);
  EXPECT_EQ(Law(pump)(1, 10), 0);
  EXPECT_EQ(Law(pump)(0, 2), 0);
  EXPECT_LT(Law(pump)(1e-4, 2), 0.02);
  pump.curve_of = "level";
  EXPECT_DOUBLE_EQ(Law(pump)(2, 30), 2.5);
  pump.crest = 2;
  EXPECT_EQ(Law(pump)(2, 30), 0);
}

TEST(RatingLaw, FollowsLevelOrHeadAndNeverRunsUphill) {
  Structure rating{.type = "rating", .curve = {.x = {1, 3}, .y = {2, 10}}};
  EXPECT_DOUBLE_EQ(Law(rating)(2, 1.5), 6);
  EXPECT_EQ(Law(rating)(0.9, 0), 0);
  EXPECT_EQ(Law(rating)(2, 2.5), 0);
  rating.curve_of = "head";
  EXPECT_DOUBLE_EQ(Law(rating)(5, 3), 6);
  EXPECT_DOUBLE_EQ(Law(rating)(3, 3.5), -1);
  rating.crest = 4;
  EXPECT_DOUBLE_EQ(Law(rating)(5, 3), 2);
}

TEST(BreachLaw, IsATrapezoidalWeirOfTheSizeReached) {
  Structure breach = sample_breach();
  EXPECT_EQ(Law(breach)(2.9, 0), 0);
  EXPECT_THAT(Law(breach)(4, 0), within(1e-12, 0.385 * root_2g * 6));
  breach.start_time = -200;
  EXPECT_THAT(Law(breach)(2.8, 0),
              within(1e-12, 0.385 * root_2g * (2 + 0.8 * 0.5 * 0.8) * std::pow(0.8, 1.5)));
}

TEST(StructureLaws, FlapStopsOneWay) {
  for (Structure structure : passive_samples()) {
    const Law plain(structure);
    structure.flap = "backward";
    EXPECT_EQ(Law(structure)(2.5, 1), 0);
    EXPECT_EQ(Law(structure)(1, 2.5), plain(1, 2.5));
    EXPECT_LT(plain(1, 2.5), 0);
  }
}

TEST(StructureLaws, HaveTheirDerivativesAndVanishAtEqualLevels) {
  std::mt19937 random(7);
  std::uniform_real_distribution<double> unit;
  int index = 0;
  for (const Structure& structure : passive_samples()) {
    SCOPED_TRACE(fmt::format("sample {}, a {}", index++, structure.type));
    const Law law(structure, structure.type == "bridge" ? 1 : 0.8);
    for (int trial = 0; trial < 300 && !HasFailure(); ++trial) {
      const double a = 6 * unit(random) * unit(random);
      const double b =
          std::max(a + std::copysign(std::pow(10, 0.5 - 5 * unit(random)), unit(random) - 0.5), 0.0);
      const double h = 1e-8;
      const StructureFlow flow = law.flow(a, b);
      const double slack = 1e-3 * (flow.by_before - flow.by_after) + 1e-5;
      EXPECT_NEAR(flow.by_before, std::max(law(a + h, b) - flow.discharge, 0.0) / h, slack) << a << ", " << b;
      EXPECT_NEAR(flow.by_after, std::min(law(a, b + h) - flow.discharge, 0.0) / h, slack) << a << ", " << b;
      EXPECT_NEAR(law(a, a), 0, 1e-9) << a;
      EXPECT_LT(law.flow(a, a).by_before, 1e6) << a;
    }
  }
}

TEST(StructureLaws, RiseWithoutAJumpAsTheFallGrows) {
  constexpr double step = 0.01;
  int index = 0;
  for (const Structure& structure : passive_samples()) {
    SCOPED_TRACE(fmt::format("sample {}, a {}", index++, structure.type));
    const Law law(structure);
    for (const double fixed : {0.0, 0.303, 0.707, 0.953, 1.404, 2.803, 2.974, 3.303, 4.505}) {
      for (const double sign : {1, -1}) {
        const auto at = [&](double level) { return sign > 0 ? law(level, fixed) : -law(fixed, level); };
        double most = at(0);
        for (int i = 1; i < 600 && !HasFailure(); ++i) {
          const double flow = at(i * step);
          EXPECT_GE(flow, most - 2e-3 * std::abs(most)) << fixed << " and " << i * step << ", side " << sign;
          most = std::max(most, flow);
        }
      }
      // Halving the steepest stretch, again and again, would corner a jump.
      for (int i = 0; i < 12; ++i) {
        double low = 0.5 * i;
        double high = low + 0.5;
        while (high - low > 1e-10) {
          const double middle = 0.5 * (low + high);
          (2 * law(middle, fixed) < law(low, fixed) + law(high, fixed) ? low : high) = middle;
        }
        EXPECT_NEAR(law(low, fixed), law(high, fixed), 1e-4) << fixed << " and " << low;
      }
    }
  }
}

std::string fault_of(Structure structure) {
  if (structure.from.empty()) {
    structure.reach = "river";
    structure.chainage = 1;
  }
  const Case description{.structures = {std::move(structure)}};
  try {
    check_structure(description, description.structures[0]);
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

TEST(StructureChecks, NameWhatIsMissingOrOutOfPlace) {
  using testing::HasSubstr;
  for (const Structure& structure : passive_samples()) EXPECT_EQ(fault_of(structure), "");
  const auto edited = [](Structure structure, const auto& edit) {
    edit(structure);
    return fault_of(structure);
  };
  EXPECT_THAT(edited(sample_gate(), [](auto& s) { s.height.reset(); }),
              HasSubstr("structure.it.height is required"));
  EXPECT_THAT(edited(sample_gate(), [](auto& s) { s.soffit = 2; }),
              HasSubstr("gate 'it' does not take 'soffit'"));
  EXPECT_THAT(edited(sample_gate(), [](auto& s) { s.shape.barrels = 2; }), HasSubstr("'shape.barrels'"));
  EXPECT_THAT(edited(sample_gate(), [](auto& s) { s.from = "a"; }), HasSubstr("structure.it.to is required"));
  EXPECT_THAT(edited(sample_gate(), [](auto& s) { s.from = s.to = "a"; }), HasSubstr("to itself"));
  EXPECT_THAT(edited(sample_bridge(), [](auto& s) { s.soffit.reset(); }), HasSubstr("soffit is required"));
  EXPECT_THAT(edited(sample_breach(), [](auto& s) { s.final_crest = 4; }), HasSubstr("below its 'crest'"));
  EXPECT_THAT(fault_of({.id = "it", .type = "weir", .crest = 1, .to = "pond"}),
              HasSubstr("width is required"));
  EXPECT_THAT(fault_of({.type = "pump", .curve = constant(1), .on_level = 1}), HasSubstr("both 'on_level'"));
  EXPECT_THAT(fault_of(sample_orifice({.type = "rectangle", .width = 1})),
              HasSubstr("shape.height is required"));
}

}  // namespace
}  // namespace thalweg::test
