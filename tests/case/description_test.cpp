#include <gtest/gtest.h>

#include <cmath>
#include <fstream>
#include <functional>
#include <limits>
#include <sstream>

#include "case/build.hpp"
#include "case/items.hpp"
#include "case/validate.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"

namespace thalweg {
namespace {

using test::Refuses;
using testing::ElementsAre;
using testing::HasSubstr;
using Numbers = std::vector<double>;

constexpr double nan = std::numeric_limits<double>::quiet_NaN();
constexpr double march_2024 = 1709251200;

/// A surveyed reach "up" from "source" to "join", then a prismatic one "down" to "sea".
class Description : public testing::Test {
 protected:
  Description() {
    set("time.duration", 1000.0);
    add_reach(river, "up", "source", "join");
    survey("up", 100);
    survey("up", 600);
    set("reach.up.manning", 0.03);
    add_canal("down", "join", "sea");
    add_boundary(river, "source");
    add_boundary(river, "sea");
    set("boundary.source.discharge", 5.0);
    set("boundary.sea.level", 2.0);
  }

  void survey(const char* reach, double chainage, const Numbers& offsets = {0, 10, 15, 20},
              double left = 10) {
    add_section(river, reach, chainage, offsets, Numbers(offsets.size(), 1.0), left, 20);
  }
  void add_canal(const std::string& id, const std::string& from, const std::string& to) {
    add_reach(river, id, from, to);
    set("reach." + id + ".length", 400.0);
    set("reach." + id + ".bed", 0.0);
    set("reach." + id + ".shape.type", "rectangle");
    set("reach." + id + ".shape.width", 8.0);
    set("reach." + id + ".manning", 0.02);
  }
  void set(const std::string& key, Value value) { set_option(river, resolve(river, key), std::move(value)); }
  Undo live(const char* key, Value value, double now = 0) {
    return set_live(river, resolve(river, key), std::move(value), now, log);
  }
  std::string text(const char* key) const { return get_text(river, resolve(river, key)); }
  double number(const char* key, double now = 0) const { return get_number(river, resolve(river, key), now); }

  std::string everything() const {
    std::string all;
    for (const Option& option : all_options()) {
      for (std::size_t item = 0; item < item_count(river, option.place.scope); ++item) {
        all += full_name(river, {&option, item}) + "=" + get_text(river, {&option, item}) + "\n";
      }
    }
    return all;
  }

  /// The call is refused with `cause`, and changes nothing.
  void expect_refusal(const std::function<void()>& call, const char* cause) {
    const std::string before = everything();
    EXPECT_THAT(call, Refuses(cause));
    EXPECT_EQ(everything(), before) << cause;
  }

  /// The change is accepted, but the case is then invalid for `cause`.
  void expect_invalid(const std::function<void()>& change, const char* cause) {
    const Case valid = river;
    change();
    expect_refusal([&] { prepare(river, 0, log); }, cause);
    river = valid;
  }
  void expect_invalid(const char* key, const Value& value, const char* cause) {
    expect_invalid([&] { set(key, value); }, cause);
  }

  Case river;
  Log log;
};

Series line(Numbers x, Numbers y) { return {.x = std::move(x), .y = std::move(y)}; }

TEST_F(Description, ResolvesNamesThatHoldDots) {
  add_canal("a.shape", "join", "join");
  add_canal("a", "join", "join");
  set("reach.a.shape.width", 3.0);
  set("reach.a.shape.shape.width", 4.0);
  EXPECT_EQ(river.reaches[2].shape.width, 4);
  EXPECT_EQ(river.reaches[3].shape.width, 3);
}

TEST_F(Description, ExplainsUnknownKeys) {
  EXPECT_THAT([&] { text("time.durration"); }, Refuses("did you mean 'time.duration'"));
  EXPECT_THAT([&] { text("time.spacing"); }, Refuses("did you mean 'solver.spacing'"));
  EXPECT_THAT([&] { text("reach.up.maning"); }, Refuses("did you mean 'manning'"));
  EXPECT_THAT([&] { text("reach.dwn.shape.width"); }, Refuses("no reach 'dwn'", "'down'"));
  EXPECT_THAT([&] { text("reach.up"); }, Refuses("reach.NAME.KEY"));
  EXPECT_THAT([&] { text("reach..manning"); }, Refuses("no reach ''"));
}

TEST_F(Description, RefusesBadValuesAndChangesNothing) {
  const std::vector<std::tuple<const char*, Value, const char*>> faults{
      {"time.duration", nan, "finite"},
      {"time.duration", 0.0, "above 0"},
      {"time.start", 1e30, "years"},
      {"solver.theta", 0.4, "from 0.5 to 1"},
      {"solver.threads", 1.5, "whole number"},
      {"solver.threads", 1e30, "1024"},
      {"output.map", 2.0, "true or false"},
      {"title", 1.0, "text"},
      {"title", "caf\xe9", "UTF-8"},
      {"network.conveyance", "debort", "did you mean 'debord'"},
      {"network.sections", 1.0, "name of a file"},
      {"reach.up.manning", -0.03, "reach.up.manning must not be negative"},
      {"reach.up.manning", line({100, 100}, {0.03, 0.04}), "two zones"},
      {"reach.up.path", line({1, 1}, {2, 2}), "no length"},
      {"initial.depth", line({0, 10}, {1, -1}), "is -1 at chainage 10"},
      {"boundary.sea.discharge", line({0, 10, 5}, {1, 1, 1}), "time 5 comes after time 10"},
      {"boundary.sea.discharge", line({0, 10}, {1, nan}), "pair 2"},
      {"boundary.sea.rating", line({0, 5, 9}, {1, 2, 2}), "must rise"},
      {"boundary.sea.rating", 1.0, "at least two"},
  };
  for (const auto& fault : faults) {
    expect_refusal([&] { set(std::get<0>(fault), std::get<1>(fault)); }, std::get<2>(fault));
  }
}

TEST_F(Description, RefusesBadItemsAndChangesNothing) {
  expect_refusal([&] { add_reach(river, "up", "a", "b"); }, "already a reach named 'up'");
  expect_refusal([&] { add_reach(river, " ", "a", "b"); }, "empty");
  expect_refusal([&] { add_reach(river, "new", "a", ""); }, "reach.new.to is empty");
  expect_refusal([&] { add_reach(river, "new", "\xff", "b"); }, "UTF-8");
  expect_refusal([&] { add_boundary(river, "sea"); }, "already a boundary at 'sea'");
  expect_refusal([&] { add_tide(river, "sea", {0, 1, 0}); }, "period");
  expect_refusal([&] { add_structure(river, "gate", "sluice", "up", 200); }, "'weir'");
  expect_refusal([&] { add_station(river, "gauge", "upp", 200); }, "did you mean 'up'");
  expect_refusal([&] { add_station(river, "gauge", "up", nan); }, "finite");
  expect_refusal([&] { add_lateral(river, "rain", "up", 300, 200); }, "before it starts");
  expect_refusal([&] { survey("up", 600); }, "given twice");
  expect_refusal([&] { survey("up", 300); }, "out of order");
  expect_refusal([&] { survey("up", 700, {0, 15, 10, 20}); }, "offsets that fall");
  expect_refusal([&] { survey("up", 700, {12, 12}); }, "no width");
  expect_refusal([&] { survey("up", 700, {}); }, "no width");
  expect_refusal([&] { survey("up", 700, {0, 12, 30}); }, "no channel");
  expect_refusal([&] { survey("up", 700, {10, nan, 20}); }, "finite");
  expect_refusal([&] { survey("up", 700, {0, 20}, 30); }, "left bank");
  expect_refusal([&] { set_roughness(river, "up", 300, 0.03, -1, false); }, "overbank_manning");
}

TEST_F(Description, OneConditionReplacesTheOthers) {
  add_tide(river, "sea", {100, 1, 0});
  set("boundary.sea.rating", line({9, 0}, {3, 1}));
  EXPECT_EQ(text("boundary.sea.rating"), "[[0, 1], [9, 3]]");
  EXPECT_EQ(text("boundary.sea.level") + text("boundary.sea.tide"), "");
  set("initial.steady", 1.0);
  set("initial.depth", 1.0);
  EXPECT_EQ(text("initial.steady"), "");
  set("initial.steady", 0.0);
  set("initial.level", Value{});
  EXPECT_EQ(text("initial.depth"), "1");
}

TEST_F(Description, RoughnessZonesKeepWhatLiesBeforeThem) {
  set_roughness(river, "up", 400, 0.05, 0.1, false);
  set_roughness(river, "up", 400, 0.04, 0.1, false);
  EXPECT_EQ(text("reach.up.manning"), "[[100, 0.03], [400, 0.04]]");
  EXPECT_EQ(text("reach.up.overbank_manning"), "[[100, 0.03], [400, 0.1]]");
}

TEST_F(Description, ValidationNamesEachFault) {
  expect_invalid("time.duration", {}, "time.duration is required");
  expect_invalid("time.step", 1e-9, "steps");
  expect_invalid("output.interval", 1e-6, "records");
  expect_invalid("solver.spacing", 1e-7, "9e+09 cells");
  expect_invalid("reach.down.spacing", 1e-320, "reach 'down' has the most");
  expect_invalid("reach.up.manning", {}, "no roughness");
  expect_invalid("reach.up.manning", line({200}, {0.03}), "first zone of manning begins at 200");
  expect_invalid("reach.up.manning", line({0, 700}, {0.03, 0.03}), "ends at chainage 600");
  expect_invalid("reach.up.overbank_manning", line({0, 300}, {0.1, 0}), "from chainage 300");
  expect_invalid("reach.up.length", 500.0, "both surveyed and prismatic");
  expect_invalid("reach.down.bed", {}, "needs 'bed'");
  expect_invalid("reach.down.bed", line({0, 399}, {0, 0}), "bed does not cover reach 'down'");
  expect_invalid("reach.down.shape.width", 0.0, "zero width");
  expect_invalid("reach.down.shape.side_slope", 1.0, "rectangle");
  expect_invalid("reach.down.from", "joint", "loose end: node 'join'");
  expect_invalid("boundary.sea.level", {}, "no condition");
  expect_invalid("boundary.sea.level", line({0, 999}, {1, 1}), "from 0 s to 999 s");
  expect_invalid("initial.discharge", 1.0, "no water to start with");
  expect_invalid("reach.up.initial.level", 1.0, "reach 'down' has no water");
  expect_invalid("initial.level", line({0, 400}, {1, 1}), "initial.level does not cover reach 'up'");
  expect_invalid([&] { river.reaches[0].sections.pop_back(); }, "one section");
  expect_invalid([&] { river.reaches[0].sections[0].points[0].elevation = nan; }, "finite");
  expect_invalid(
      [&] {
        river.reaches[0].sections[0].points[0].channel = true,
        river.reaches[0].sections[0].points[1].channel = false;
      },
      "split channel");
  expect_invalid([&] { river.boundaries.push_back(river.boundaries[0]); }, "already a boundary");
  expect_invalid([&] { add_tide(river, "source", {100, 1, 0}); }, "a tide needs a level");
  expect_invalid([&] { add_station(river, "gauge", "up", 50); }, "station 'gauge': chainage 50 is outside");
  expect_invalid([&] { add_lateral(river, "rain", "down", 0, 401); }, "outside reach 'down'");
  expect_invalid([&] { add_structure(river, "mill", "weir", "up", 200); },
                 "structure.mill.crest is required");
  expect_invalid([&] { add_boundary(river, "join"), set("boundary.join.normal_depth", 0.01); }, "free end");
  expect_invalid([&] { set("boundary.sea.normal_depth", 0.01), set("reach.down.manning", 0.0); },
                 "needs friction");
}

TEST_F(Description, UnusualNetworksAreLegal) {
  add_canal("ring", "join", "join");
  add_canal("twin", "join", "sea");
  add_canal("moat", "castle", "castle");
  set("reach.moat.shape.type", "trapezoid");
  set("reach.moat.shape.width", 0.0);
  set("reach.moat.shape.side_slope", 2.0);
  add_boundary(river, "join");
  add_tide(river, "join", {100, 1, 0});
  EXPECT_THAT(prepare(river, 0, log).nodes, ElementsAre("source", "join", "sea", "castle"));
  EXPECT_EQ(river.boundaries[2].level_at(0), 1);
}

TEST_F(Description, SmallOverhangsAreMadeVertical) {
  expect_refusal([&] { survey("up", 700, {0, 15, 14.85, 14.7, 20}); }, "fall, from 15 to 14.7");
  expect_refusal([&] { survey("up", 700, {0, 15, 13.9, 20, 5000}); }, "fall");
  survey("up", 700, {0, 15, 14.85, 14.9, 20});
  prepare(river, 0, log);
  EXPECT_EQ(river.reaches[0].sections[2].points[2].offset, 15);
  EXPECT_EQ(river.reaches[0].sections[2].points[3].offset, 15);
  EXPECT_THAT(log.warnings(), ElementsAre(HasSubstr("chainage 700 overhangs by 0.15 m")));
}

TEST_F(Description, DatedSeriesFollowTheStart) {
  const Series gauge{.x = {0, 2000}, .y = {0, 20}, .epoch = march_2024};
  expect_invalid("boundary.source.discharge", gauge, "from 2024-03-01T00:00:00Z to 2024-03-01T00:33:20Z");
  set("boundary.source.discharge", gauge);
  set("time.start", march_2024 + 500);
  EXPECT_DOUBLE_EQ(number("boundary.source.discharge", 100), 6);
  prepare(river, 0, log);
  live("boundary.sea.level", gauge);
  for (const Series* series : {&river.boundaries[0].discharge, &river.boundaries[1].level}) {
    EXPECT_DOUBLE_EQ(series->at(100), 6);
  }
}

TEST_F(Description, GapsAndCoverageCountOnlyWithinTheRun) {
  set("boundary.sea.level",
      Series{.x = {50, 100, 400, 500, 1000}, .y = Numbers(5), .gaps = {{100, 400}, {400, 500}}});
  set("input.max_gap", 200.0);
  EXPECT_THAT([&] { validate(river, 0, log); }, Refuses("does not cover"));
  EXPECT_THAT([&] { validate(river, 300, log); }, Refuses("gap of 300 s", "input.max_gap"));
  validate(river, 500, log);
  EXPECT_TRUE(log.warnings().empty());
  validate(river, 400, log);
  EXPECT_THAT(log.warnings(), ElementsAre(HasSubstr("gap of 100 s, from 400 s to 500 s")));
}

TEST_F(Description, LiveChangesAreCheckedAndCanBeUndone) {
  set("boundary.source.discharge", line({0, 1500}, {1, 1}));
  prepare(river, 0, log);
  expect_refusal([&] { live("solver.spacing", 5.0); }, "once the model is initialised");
  expect_refusal([&] { live("boundary.sea.discharge", 5.0); }, "keeps its kind");
  expect_refusal([&] { live("boundary.sea.level", {}); }, "needs a value");
  expect_refusal([&] { live("boundary.sea.level", line({200, 1000}, {1, 1}), 100); }, "does not cover");
  expect_refusal([&] { live("time.duration", 1501.0); }, "boundary.source.discharge does not cover");
  expect_refusal([&] { live("time.duration", 50.0, 100); }, "already at 100 s");
  expect_refusal([&] { live("time.duration", {}); }, "required");
  expect_refusal([&] { live("reach.up.overbank_manning", 0.0); }, "both or neither");
  expect_refusal([&] { set_roughness(river, "up", 900, 0.1, 0.1, true); }, "ends at chainage 600");

  const std::string before = everything();
  Undo undos[] = {live("time.duration", 1500.0), live("time.step", 10.0), live("solver.threads", 4.0),
                  live("boundary.sea.level", line({100, 1500}, {1, 15}), 100),
                  set_roughness(river, "up", 300, 0, 0, true)};
  EXPECT_DOUBLE_EQ(number("boundary.sea.level", 300), 3);
  EXPECT_EQ(river.solver.threads, 4);
  for (Undo& undo : undos) undo.apply(river);
  EXPECT_EQ(everything(), before);
}

TEST_F(Description, FindsItemsPutStraightIntoTheCase) {
  river.reaches.push_back({.id = "late"});
  EXPECT_EQ(find_item(river, Scope::reach, "late"), 2);
  river.reaches.erase(river.reaches.begin());
  EXPECT_EQ(find_item(river, Scope::reach, "down"), 0);
  EXPECT_EQ(find_item(river, Scope::reach, "up"), std::nullopt);
}

std::string manual_row(const Option& option, const Case& fresh) {
  constexpr auto types = std::to_array<const char*>(
      {"number", "integer", "switch",   "text",     "name",    "file",   "date-time", "series", "profile",
       "zones",  "rating",  "path",     "sections", "tide",    "waves",  "table",     "table",  "table",
       "names",  "scatter", "points",   "mesh",     "outline", "wind",   "pressure",  "curve",  "rules",
       "raster", "rain",    "readings", "numbers",  "keys",    "reaches"});
  std::string values = option.type == OptionType::instant ? "" : option.range.in_words();
  for (const std::string& choice : words_of(option.choices))
    values += (values.empty() ? "`" : ", `") + choice + "`";
  std::string meaning(option.meaning);
  if (!option.methods.empty()) meaning += fmt::format(" (methods: {})", option.methods);
  return fmt::format("| `{}` | {} | {} | {} | {} | {} | {} |\n", option.key,
                     types.at(static_cast<std::size_t>(option.type)), option.unit,
                     option.fallback.empty() ? get_text(fresh, {&option, 0}) : std::string(option.fallback),
                     values, option.live ? "live" : "", meaning);
}

std::string manual_table(Scope scope) {
  Case fresh;
  if (scope != Scope::model) add_item(fresh, scope, "new");
  std::string table =
      scope == Scope::model ? "\n### The model\n" : fmt::format("\n### `[[{}]]`\n", scope_name(scope));
  table +=
      "\n| Key | Type | Unit | Default | Values | Live | Meaning |\n| --- | --- | --- | --- | --- | --- | "
      "--- |\n";
  for (const Option& option : all_options()) {
    if (option.place.scope == scope) table += manual_row(option, fresh);
  }
  return table;
}

TEST(Manual, ListsEveryOption) {
  const std::string marker = "<!-- The rest of this page is made from src/case/option_table.cpp. -->\n";
  const auto path = test::source_path("docs/case-file.md");
  std::stringstream page;
  page << std::ifstream(path).rdbuf();
  ASSERT_NE(page.str().find(marker), std::string::npos);
  std::string wanted = page.str().substr(0, page.str().find(marker)) + marker + manual_table(Scope::model);
  for (const Scope scope : item_scopes) wanted += manual_table(scope);
  if (std::getenv("THALWEG_UPDATE_DOCS") != nullptr) {  // NOLINT(concurrency-mt-unsafe): nothing sets it
    std::ofstream(path) << wanted;
    return;
  }
  EXPECT_EQ(page.str(), wanted) << "docs/case-file.md is out of date. Run: THALWEG_UPDATE_DOCS=1 "
                                   "build/tests/foundation_tests --gtest_filter='Manual.*'";
}

}  // namespace
}  // namespace thalweg
