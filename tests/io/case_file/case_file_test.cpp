#include "io/case_file/case_file.hpp"

#include <gtest/gtest.h>

#include <random>
#include <set>

#include "case/basin_layout.hpp"
#include "case/items.hpp"
#include "case/validate.hpp"
#include "io/text/text_file.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"

namespace thalweg {
namespace {

using test::Refuses;
using testing::ElementsAre;

class CaseFile : public testing::Test {
 protected:
  CaseFile() { std::filesystem::copy(test::source_path("tests/io/case_file/format-1"), scratch.folder()); }

  Case fixture() { return read_case(scratch.folder() / "case.toml", log); }
  /// A file of "format = 1" and then `body`.
  Case read(const std::string& body) {
    return read_case(scratch.write("new.toml", "format = 1\n" + body), log);
  }
  auto reading(const std::string& body) {
    return [this, body] { read(body); };
  }
  /// Loads and validates the fixture with one of its tables replaced.
  auto with_table(const std::string& name, const std::string& content) {
    return [this, name, content] {
      scratch.write(name, content);
      validate(fixture(), 0, log);
    };
  }

  test::Scratch scratch;
  Log log;
};

std::string text(const Case& description, const char* key) {
  return get_text(description, resolve(description, key));
}

TEST_F(CaseFile, ReadsFormat1) {
  Case river = fixture();
  prepare(river, 0, log);
  EXPECT_EQ(river.time.start, 1709251200);
  EXPECT_EQ(river.solver.threads, 2);
  EXPECT_FALSE(river.network.banks);
  EXPECT_EQ(river.reaches[0].end(), 1100);
  EXPECT_EQ(river.reaches[0].overbank_manning.zone_at(700), 0.09);
  EXPECT_EQ(river.reaches[0].path[1].y, 120.5);
  for (const Section& section : river.reaches[1].sections) {
    EXPECT_FALSE(section.points[0].channel);
    EXPECT_TRUE(section.points[1].channel && section.points[3].channel);
  }
  EXPECT_EQ(river.reaches[2].manning.zone_at(0), 0.015);
  EXPECT_EQ(river.reaches[2].bed.at(800), -0.5);
  EXPECT_DOUBLE_EQ(river.boundaries[0].discharge.at(1800), 6.5);
  EXPECT_DOUBLE_EQ(river.boundaries[1].level.at(3600), 2.1);
  EXPECT_THAT(river.boundaries[2].rating.x, ElementsAre(0, 2.5, 12));
  ASSERT_EQ(river.stations.size(), 3);
  EXPECT_EQ(river.stations[1].chainage, 350.5);
}

/// Adds the options that are set to `used`.
Case copied_through_text(const Case& original, std::set<const Option*>& used, Log& log) {
  Case copy;
  for (const Scope scope : item_scopes) {
    for (std::size_t i = 0; i < item_count(original, scope); ++i)
      add_item(copy, scope, item_name(original, scope, i));
  }
  for (const Option& option : all_options()) {
    for (std::size_t item = 0; item < item_count(original, option.place.scope); ++item) {
      const Key key{&option, item};
      const std::string value = get_text(original, key);
      if (value.empty()) continue;
      used.insert(&option);
      if (value.ends_with(".csv")) continue;  // their rows come as the items' own options
      set_from_text(copy, full_name(original, key), value, log);
      EXPECT_EQ(get_text(copy, key), value);
    }
  }
  return copy;
}

TEST_F(CaseFile, RefusesRastersAndPolygonsThatDoNotFit) {
  const std::string grid = "{ corner = [0, 0], cell_size = 10, columns = 2, values = ";
  EXPECT_THAT(reading("basin.raster = " + grid + "[1, 2, 3] }"), Refuses("new.toml:2", "do not fill"));
  EXPECT_THAT(reading("basin.manning = " + grid + "[1, nan, 1, -1] }"), Refuses("is -1 at (15, 15)"));
  EXPECT_THAT(reading("basin.manning = " + grid + "[nan, nan] }"), Refuses("no cell with data"));
  EXPECT_THAT(reading("basin.manning = { file = 'woods.geojson', default = -1 }"),
              Refuses("new.toml:2", "-1"));
  scratch.write("points.csv", "x,y,bed\n0,0,1\n");
  EXPECT_THAT(reading("basin.bed = { file = 'points.csv', default = 1 }"), Refuses("not with points"));
}

TEST_F(CaseFile, EveryOptionGoesThroughTextIntoACaseWithNoFile) {
  Case original = fixture();
  set_from_text(original, "title", R"("'Tis \"odd\"\n\\")", log);
  set_from_text(original, "initial.restart", "state.nc", log);
  set_from_text(original, "initial.solitary", "[{ amplitude = 0.25, chainage = 3, direction = -1 }]", log);
  for (const char* key : {"solver.base_cells", "solver.shape"}) set_from_text(original, key, "4", log);
  for (const auto& [at, key, value] :
       {std::array{"maker", "incident_level", "[[0, 1], [9, 2]]"}, {"beach", "absorbing", "true"}}) {
    add_item(original, Scope::boundary, at);
    set_from_text(original, fmt::format("boundary.{}.{}", at, key), value, log);
  }
  std::set<const Option*> used;
  Case copy = copied_through_text(original, used, log);
  Case basin = read_case(scratch.folder() / "basin.toml", log);
  EXPECT_EQ(validate(copied_through_text(basin, used, log), 0, log).basin->mesh.nodes,
            validate(basin, 0, log).basin->mesh.nodes);
  for (const char* key : {"initial.depth", "basin.manning", "basin.drag", "basin.linear_friction",
                          "basin.zones", "basin.initial.depth"}) {
    set_from_text(basin, key, "0.5", log);
    copied_through_text(basin, used, log);
  }
  set_from_text(basin, "basin.mesh", "{ nodes = [[0, 0, -1], [1, 0, -1], [0, 1, -2]], faces = [[0, 1, 2]] }",
                log);
  copied_through_text(basin, used, log);
  const Case works = read_case(scratch.folder() / "structures.toml", log);
  EXPECT_EQ(validate(copied_through_text(works, used, log), 0, log).nodes, validate(works, 0, log).nodes);
  Case plain = read_case(scratch.folder() / "floodplain.toml", log);
  const BasinLayout ground = lay_out_basin(plain, log);
  EXPECT_EQ(lay_out_basin(copied_through_text(plain, used, log), log).face_bed, ground.face_bed);
  const std::vector<MapPoint> places{{50, 50}, {350, 150}};
  EXPECT_THAT(ground.sample(plain.basin.manning, places), ElementsAre(0.12, 0.03));
  EXPECT_THAT(ground.sample(plain.basin.initial.level, places), ElementsAre(1.25, 0));
  set_from_text(plain, "storage.sump.area", "[[0, 50]]", log);  // as stored it has no floor, and only reads
  EXPECT_THAT(validate(plain, 0, log).nodes, testing::Contains("sump"));
  set_from_text(plain, "basin.raster", "{ corner = [0, 0], cell_size = 5, columns = 2, values = [1, nan] }",
                log);
  copied_through_text(plain, used, log);
  EXPECT_EQ(
      validate(copied_through_text(read_case(scratch.folder() / "forecast.toml", log), used, log), 0, log)
          .nodes.size(),
      2);
  const Case table = copied_through_text(read_case(scratch.folder() / "table.toml", log), used, log);
  EXPECT_EQ(table.network.table->inflow.at(4), 6);
  for (const Option& option : all_options()) EXPECT_TRUE(used.contains(&option)) << option.key;
  EXPECT_EQ(copy.title, "'Tis \"odd\"\n\\");
  EXPECT_THAT([&] { validate(copy, 0, log); },
              test::Refuses("'semi-implicit' does not take solver.base_cells"));
  copy.boundaries.resize(copy.boundaries.size() - 2);
  for (const char* key : {"initial.solitary", "solver.base_cells", "solver.shape"})
    set_from_text(copy, key, "", log);
  EXPECT_EQ(validate(copy, 0, log).nodes.size(), 5);
}

TEST_F(CaseFile, NamesTheLineAndCauseOfAMistake) {
  const std::string reach = "[[reach]]\nid = 'a'\n";
  const std::string boundary = "[[boundary]]\nat = 'a'\n";
  const std::vector<std::array<std::string, 3>> mistakes{
      {"[time]\nduraton = 1", ":3:", "did you mean 'time.duration'"},
      {"[outptu]\ninterval = 1", ":2:", "did you mean 'output'"},
      {"[[stations]]\nid = 'a'", ":2:", "did you mean"},
      {"[time]\nduration = '1 h'", ":3:", "not the text '1 h'"},
      {"[time]\nduration = inf", ":3:", "finite"},
      {"[time]\nduration = 1,5", ":3:", "decimal point"},
      {"[time]\nstart = 12:00:00", ":3:", "date-time"},
      {"time = 5", ":2:", "it is a table"},
      {"[reach]\nid = 'a'", ":2:", "[[reach]]"},
      {"[[reach]]\nfrom = 'a'", ":2:", "needs 'id'"},
      {"[[reach]]\nname = 'a'", ":3:", "unknown key 'name'"},
      {reach + reach, ":4:", "already a reach"},
      {reach + "shape = { widht = 1 }", ":4:", "did you mean 'shape.width'"},
      {reach + "bed = [\n[0, 1],\n[2, 3, 4]]", ":6:", "3 values"},
      {reach + "bed = 'absent.csv'", ":4:", "absent.csv"},
      {reach + "bed = 'https://example.invalid/bed.csv'", ":4:", "URL"},
      {reach + R"(bed = "data\gauge.csv")", ":4:", "forward slashes"},
      {boundary + "level = 1\ndischarge = 1", ":5:", "cannot both be given"},
      {boundary + "level = [[2024-03-01, 1], [60, 1]]", ":4:", "mixes"},
      {boundary + "level = { file = 'gauge.csv', colum = 'x' }", ":4:", "did you mean 'column'"},
      {boundary + "tide = [{ period = 1 }]", ":4:", "needs 'amplitude'"},
      {"[initial]\nsteady = true\nlevel = 1", ":4:", "cannot both be given"},
      {boundary + "incident_level = 1\nabsorbing = true", ":5:", "cannot both be given"},
      {"[basin]\nchezy = 0", ":3:", "must be above 0"},
      {"[initial]\nsolitary = [{ amplitude = 1, chainage = 0, direction = 2 }]", ":3:", "1 or -1"},
      {"[solver]\nmethod = 'finite-volume'\norder = 0", ":4:", "from 1 to 4"},
  };
  for (const auto& [body, line, cause] : mistakes)
    EXPECT_THAT(reading(body), Refuses("new.toml" + line, cause)) << body;
}

TEST_F(CaseFile, ChecksItsFormatFirst) {
  EXPECT_THAT(with_table("case.toml", "title = 'a'"), Refuses("format = 1"));
  EXPECT_THAT(with_table("case.toml", "novelty = 1\nformat = 2"), Refuses("case.toml:2:", "newer"));
  EXPECT_THAT(with_table("case.toml", "format = '1'"), Refuses("must be 1"));
}

TEST_F(CaseFile, LimitsNestingButNotText) {
  std::string dotted = "a";
  for (int i = 0; i < 100000; ++i) dotted += i % 2 == 0 ? ".a" : " . 'a'";
  const std::string brackets(100000, '[');
  for (const std::string& body :
       {dotted + " = 1", "[" + dotted + "]", "a = " + brackets, R"(a = ["""\"""""", )" + brackets}) {
    EXPECT_THAT(reading(body), Refuses("new.toml:2:", "nested"));
  }
  EXPECT_EQ(read("# " + dotted + "\ntitle = '''\n'" + brackets + "''''").title, "'" + brackets + "'");
  std::filesystem::resize_file(scratch.folder() / "case.toml", 65 << 20);
  EXPECT_THAT([&] { fixture(); }, Refuses("64"));
}

TEST_F(CaseFile, NamesTheRowOfAMistakeInATable) {
  const std::string zones = "reach,chainage,channel_manning\n";
  EXPECT_THAT(with_table("stations.csv", "id,reach,chainage\na,canal,1\nb,canal,801"),
              Refuses("stations.csv:3:", "outside"));
  EXPECT_THAT(with_table("stations.csv", "id,reach,chainage\nbridge,canal,1"),
              Refuses("stations.csv:2:", "case.toml:"));
  EXPECT_THAT(with_table("roughness.csv", zones + "main,0,0.03\nmian,0,0.03"),
              Refuses("roughness.csv:3:", "did you mean 'main'"));
  EXPECT_THAT(with_table("roughness.csv", zones + "main,0,0.03\nmain,9,-1"),
              Refuses("roughness.csv:3:", "negative"));
  EXPECT_THAT(with_table("roughness.csv", zones + "drain,0,0.03"),
              Refuses("roughness.csv:2:", "one or the other"));
  const std::string section = "reach,chainage,offset,elevation,part\nmain,9,0,1,\nmain,9,5,1,CHANNEL\n";
  EXPECT_THAT(with_table("sections.csv", section + "main,9,0,1,"), Refuses("sections.csv:4:", "fall"));
  EXPECT_THAT(with_table("sections.csv", section + "main,9,6,1,road"), Refuses("sections.csv:4:", "'road'"));
  EXPECT_THAT(with_table("sections.csv", section + "main,3,0,1,\nmain,3,5,1,"),
              Refuses("sections.csv:4:", "out of order"));
}

TEST_F(CaseFile, ANewTableTakesThePlaceOfTheOld) {
  Case river = fixture();
  scratch.write("others.csv", "Chainage,Reach,ID\n5,drain,lock\n");
  scratch.write("zones.csv", "reach,chainage,manning\nmain,500,0.02\nmain,0,0.01\n");
  scratch.write("curve.csv", "Stage (ft),Flow\n10,7\n0,0\n");
  set_from_text(river, "output.stations", "others.csv", log);
  set_from_text(river, "network.roughness", "zones.csv", log);
  set_from_text(river, "boundary.sea.rating", "curve.csv", log);
  EXPECT_EQ(river.stations.size(), 2);
  EXPECT_EQ(text(river, "station.lock.reach"), "drain");
  EXPECT_EQ(text(river, "reach.main.manning"), "[[0, 0.01], [500, 0.02]]");
  EXPECT_EQ(text(river, "reach.main.overbank_manning") + text(river, "reach.canal.manning"), "");
  EXPECT_THAT(river.boundaries[1].rating.y, ElementsAre(0, testing::DoubleEq(3.048)));
}

TEST_F(CaseFile, TextIsTomlOrElseABareString) {
  Case river = fixture();
  const std::vector<std::array<const char*, 3>> settings{
      {"title", "1e3 # [sic]", "1e3 # [sic]"},
      {"network.conveyance", "'Divided'", "divided"},
      {"solver.theta", ".75", "0.75"},
      {"time.duration", "86_400", "86400"},
      {"time.start", "1 Mar 2024 12:30 CET", "2024-03-01T11:30:00Z"},
      {"time.step", "", ""},
      {"physics.gravity", "", "9.81"},
      {"output.map", "true", "true"},
      {"reach.drain.bed", "bed.csv", "[[0, 0.25], [800, -0.5]]"},
  };
  for (const auto& [key, value, result] : settings) {
    set_from_text(river, key, value, log);
    EXPECT_EQ(text(river, key), result);
  }
  EXPECT_THAT([&] { set_from_text(river, "reach.drain.bed", "[[0, 1]", log); }, Refuses("not valid TOML"));
  EXPECT_THAT([&] { set_from_text(river, "time.step", "1\nother = 2", log); }, Refuses("needs a number"));
}

TEST_F(CaseFile, TextLooksBesideTheCaseAndThenInTheWorkingDirectory) {
  Case river = fixture();
  const test::Scratch work;
  work.write("bed.csv", "chainage,bed\n0,7\n1,7\n");
  work.write("mine.csv", "chainage,bed\n0,8\n1,8\n");
  const auto before = std::filesystem::current_path();
  std::filesystem::current_path(work.folder());
  EXPECT_NO_THROW(set_from_text(river, "reach.drain.bed", "bed.csv", log));
  EXPECT_NO_THROW(set_from_text(river, "reach.canal.bed", "mine.csv", log));
  EXPECT_THAT(reading("[initial]\nlevel = 'mine.csv'"), Refuses("mine.csv"));
  std::filesystem::current_path(before);
  EXPECT_EQ(river.reaches[3].bed.at(0), 0.25);
  EXPECT_EQ(river.reaches[2].bed.at(0), 8);
}

TEST_F(CaseFile, ATypingSlipIsAcceptedOrRefusedWithItsFile) {
  const std::string clean = read_text_file(scratch.folder() / "case.toml", log).text;
  const std::string_view keys = "[]{}\"'=.,#\\\n -09ae";
  std::mt19937 random(1);
  int refused = 0;
  for (int trial = 0; trial < 300; ++trial) {
    std::string slipped = clean;
    const std::size_t place = random() % clean.size();
    const std::size_t removed = random() % 3;
    slipped.replace(place, removed, 1, keys[random() % keys.size()]);
    try {
      with_table("case.toml", slipped)();
    } catch (const Error& error) {
      ++refused;
      EXPECT_THAT(error.what(), testing::StartsWith(scratch.folder().string()));
    }
  }
  EXPECT_GT(refused, 150);
}

TEST_F(CaseFile, TheBundledRiverIsValidWithNoWarnings) {
  validate(read_case(test::source_path("examples/river/case.toml"), log), 0, log);
  EXPECT_THAT(log.warnings(), testing::IsEmpty());
}

TEST_F(CaseFile, TheSharedRiverCasesAreValid) {
  if (!std::filesystem::exists(test::shared_path("cases"))) GTEST_SKIP() << "no shared cases";
  for (const std::string name : {"adour-tide", "garonne-flood", "dry-dam-break", "flood-wave",
                                 "hydraulic-jump", "island-loop", "gate-surge"}) {
    EXPECT_NO_THROW(validate(read_case(test::shared_path("cases/" + name + "/case.toml"), log), 0, log))
        << name;
  }
}

}  // namespace
}  // namespace thalweg
