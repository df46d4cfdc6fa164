#include "io/table/table.hpp"

#include "io/text/text_file.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"

namespace thalweg {
namespace {

using namespace std::string_literals;
using test::Refuses;
using testing::ElementsAre;
using testing::HasSubstr;

class TextFileTest : public testing::Test {
 protected:
  std::string read(const std::string& bytes) {
    return read_text_file(scratch.write("é.txt", bytes), log).text;
  }

  test::Scratch scratch;
  Log log;
};

TEST_F(TextFileTest, GivesUtf8WithUnixLineEnds) {
  for (const std::string& bytes :
       {"aé\nb"s,
        "\xef\xbb\xbf"
        "aé\r\nb"s,
        "aé\rb\x1a"s, "aé\r\r\nb"s,
        "\xff\xfe"
        "a\0\xe9\0\r\0\n\0b\0"s,
        "\xfe\xff\0a\0\xe9\0\n\0b"s, "a\0\xe9\0\n\0b\0"s, "\xff\xfe\0\0a\0\0\0\xe9\0\0\0\n\0\0\0b\0\0\0"s}) {
    EXPECT_EQ(read(bytes), "aé\nb");
  }
  EXPECT_THAT(log.warnings(), ElementsAre());
  EXPECT_EQ(read("\x80 m\xb3"), "€ m³");
  EXPECT_THAT(log.warnings(), ElementsAre(HasSubstr("Windows-1252")));
}

TEST_F(TextFileTest, RefusesWhatIsNotLocalText) {
  EXPECT_THAT([&] { read("PK\x03\x04..."); }, Refuses("é.txt", "save the sheet as CSV"));
  EXPECT_THAT([&] { read("é\n\xe9"); }, Refuses("é.txt:2", "another encoding"));
  EXPECT_THAT([&] { read("one\ntwo\0"s); }, Refuses("é.txt:2", "binary"));
  EXPECT_THAT(
      [&] {
        read(
            "\xff\xfe"
            "a\0b"s);
      },
      Refuses("UTF-16LE"));
  EXPECT_THAT([&] { read_text_file(scratch.folder(), log); }, Refuses("folder"));
  EXPECT_THAT([&] { read_text_file(scratch.folder() / "none", log); }, Refuses("no such file"));
  EXPECT_THAT([&] { read_text_file(scratch.folder() / "file:///a.csv", log); }, Refuses("URL"));
  EXPECT_THAT([&] { read_text_file(scratch.write("big", "12345"), log, 4); }, Refuses("too large"));
}

class TableTest : public TextFileTest {
 protected:
  Table table(const std::string& text) {
    return {scratch.write("t.csv", text),
            {{.name = "reach", .text = true},
             {.name = "chainage", .aliases = {"distance"}, .dimension = Dimension::length},
             {.name = "bed_level", .dimension = Dimension::length},
             {.name = "width", .dimension = Dimension::length, .required = false}},
            log};
  }
  auto reading(const std::string& text) {
    return [this, text] { table(text); };
  }
};

TEST_F(TableTest, ReadsAFileTheSameHoweverItWasSaved) {
  for (const char* text : {
           "reach,chainage,bed_level\nRhône,0,1.5\nRhône,1200,-2\n",
           "Reach;Distance;Bed Level;;\r\nRhône;0;1,5;;\r\n;;;;\r\nRhône;1 200;\u22122;;\r\n",
           "sep=|\nBED_LEVEL|CHAINAGE|REACH\n1.5|0|Rhône\n-2|1200|Rhône",
           "Survey of the reach, by chainage\nYear\t2024\n\nreach\tchainage\tbed "
           "level\n-\tkm\tcm\nRhône\t0\t150\nRhône\t1.2\t-200\n",
           "# \"made by hand\n  reach  chainage (m)  bed_level\n  Rhône  0   1.5\n# a note\n  Rhône  1200 "
           "-2\n",
           "\"reach\",\"chainage\",\"bed_level\"\n\"Rhône\",\"0\",\"1,5\"\n\"Rhône\",\"1.200,0\",\"-2\"\n",
           ",reach, chainage_km, bed_level [m NGF]\n0, Rhône , 0, 1.5\n1, Rhône , 1.2, -2\nEnd of survey\n",
           "# reach,chainage,bed_level\nRhône,0,1.5\nRhône,\"1,200.0\",-2\n",
           "reach,chainage,bed_level\nRhône,0,1.5\nreach,chainage,bed_level\nRhône,1.2e3,-2\n",
           "Rhône,0,1.5\nRhône,1200,-2\n",
           "reach,chainage,bed_level\n,-,-\nRhône,0,1.5\nRhône,1200,-2\n",
       }) {
    SCOPED_TRACE(text);
    const Table found = table(text);
    EXPECT_THAT(found.numbers(1), ElementsAre(0, 1200));
    EXPECT_THAT(found.numbers(2), ElementsAre(1.5, -2));
    EXPECT_EQ(found.text(1, 0), "Rhône");
    EXPECT_FALSE(found.has(3));
  }
}

TEST_F(TableTest, KeepsQuotedTextAndCountsItsLines) {
  const Table found = table("reach,chainage,bed_level,width (ft)\n\"a, \"\"b\"\"\nc\",0,1,\n\n007,5,2,10\n");
  EXPECT_EQ(found.text(0, 0), "a, \"b\"\nc");
  EXPECT_EQ(found.text(1, 0), "007");
  EXPECT_EQ(found.origin(1).line, 5);
  EXPECT_FALSE(found.has(0, 3));
  EXPECT_DOUBLE_EQ(found.number(1, 3), 3.048);
}

TEST_F(TableTest, NamesTheLineAndCauseOfAFault) {
  const std::string start = "reach,chainage,bed_level\na,0,1.5\n";
  EXPECT_THAT(reading(start + "a,1O,2\n"), Refuses("t.csv:3", "'1O'", "not a number"));
  EXPECT_THAT(reading(start + "a,10,NaN\n"), Refuses("t.csv:3", "bed_level", "'NaN'"));
  EXPECT_THAT(reading(start + "a,10"), Refuses("t.csv:3", "blank"));
  EXPECT_THAT(reading(start + ",10,2\n"), Refuses("t.csv:3", "'reach' is blank"));
  EXPECT_THAT(reading(start + "a,10,2,5\n"), Refuses("t.csv:3", "decimal comma"));
  EXPECT_THAT(reading(start + "a,10,\"2,5\"\n"), Refuses("t.csv:3", "decimal mark"));
  EXPECT_THAT(reading(start + "\"a,10,2\nb,20,3\n"), Refuses("t.csv:3", "quote"));
  EXPECT_THAT(reading("reach chainage width bed_level\na 0 1 2\na 5 2\n"), Refuses("t.csv:3", "3 cells"));
  EXPECT_THAT(reading("reach,chainage,bed\na,0,1\n"), Refuses("t.csv:1", "no column 'bed_level'", "'bed'"));
  EXPECT_THAT(reading("reach,chainage,chainage,bed_level\na,0,1,2\n"), Refuses("rename one"));
  EXPECT_THAT(reading("reach,chainage (cfs),bed_level\na,0,1\n"), Refuses("unit of discharge"));
  EXPECT_THAT(reading("reach,chainage (rods),bed_level\na,0,1\n"), Refuses("unknown unit 'rods'"));
  EXPECT_THAT(reading("reach;chainage;bed_level\na;950;1\na;1.200;2\n"), Refuses("t.csv:3", "thousands"));
  EXPECT_THAT(reading("reach,chainage,bed_level\n"), Refuses("no rows"));
  EXPECT_THAT(reading(" \n"), Refuses("empty"));
}

TEST_F(TableTest, WarnsOfWhatItLeavesOut) {
  table("reach,chainage,bed_level,widht\n#1,0,1,5\nb,0,1,5\n");
  EXPECT_THAT(log.warnings(),
              ElementsAre(HasSubstr("t.csv:2: this row starts with '#'"), HasSubstr("'widht'")));
}

}  // namespace
}  // namespace thalweg
