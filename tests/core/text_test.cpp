#include "core/text.hpp"

#include <gtest/gtest.h>

#include <random>

#include "core/checksum.hpp"
#include "core/date_time.hpp"
#include "core/units.hpp"

namespace thalweg {
namespace {

constexpr double march_first = 1709251200;  // date -ud 2024-03-01 +%s
constexpr double hour = 3600;

TEST(Text, ReadsOnlyWholeFiniteNumbers) {
  EXPECT_EQ(parse_number(" +1.5e3\u00a0"), 1500);
  for (const char* bad : {"", "1.5 m", "1,5", "nan", "inf", "1e999", "+-1", "0x10"})
    EXPECT_FALSE(parse_number(bad)) << bad;
}

TEST(Text, KnowsWellFormedUtf8) {
  EXPECT_TRUE(is_utf8("Rhône 長江 🌊"));
  for (const char* bad : {"Rh\xf4ne", "\xc0\x80", "\xed\xa0\x80", "\xf4\x90\x80\x80", "\xe2\x82"})
    EXPECT_FALSE(is_utf8(bad));
}

TEST(Text, CutsAnExcerptBetweenCharacters) {
  const std::string shown = excerpt(std::string(59, 'a').append("ééé"));
  EXPECT_EQ(shown, std::string(59, 'a').append("..."));
}

TEST(Checksum, TellsWhereOneTextEndsAndTheNextBegins) {
  Checksum one;
  Checksum other;
  for (const char* text : {"ab", "c"}) one.add(text);
  for (const char* text : {"a", "bc"}) other.add(text);
  EXPECT_NE(one.value(), other.value());
}

TEST(Units, ConvertTheirSpellingsToSi) {
  for (const char* name : {"m³/s", "m3 s-1", "M^3/S", "cumecs", "cubic metres per second", "m3.s-1"}) {
    EXPECT_EQ(find_unit(name), (Unit{Dimension::discharge, 1})) << name;
  }
  for (const char* name : {"cfs", "ft3/s", "cubic feet per second", "ft³/sec"}) {
    EXPECT_NEAR(find_unit(name).value().to_si, 0.028316846592, 1e-15) << name;
  }
  for (const char* name : {"Meters", "mAOD", "m NGF", "m+NAP", "m above sea level", "m ü. NN"}) {
    EXPECT_EQ(find_unit(name), (Unit{Dimension::length, 1})) << name;
  }
  EXPECT_EQ(find_unit("ft NAVD88"), (Unit{Dimension::length, 0.3048}));
  EXPECT_EQ(find_unit("Hours"), (Unit{Dimension::time, 3600}));
  EXPECT_FALSE(find_unit("furlong"));
  EXPECT_FALSE(find_unit(""));
}

TEST(DateTime, ReadsTheWaysThatPeopleWriteOneInstant) {
  for (const char* text :
       {"2024-03-01T14:30:00Z", "2024-03-01 14:30", "2024/3/1 2:30 PM", "2024-03-01T15:30:00.000+01:00",
        "2024-03-01 09:30 EST", "2024-03-01 09:00:00 -0530", "1 Mar 2024 14:30",
        "March 1st, 2024 at 2:30 p.m.", "Fri, 01 Mar 2024 14:30:00 GMT", "01MAR2024 1430",
        "01Mar2024:14:30:00", "01.03.2024 14:30", "1. März 2024 14:30", "1er mars 2024 14h30", "202403011430",
        "20240301T143000Z", "01-Mar-24 16:30 UTC+2", "2024-03-01 2:30\u202fPM"}) {
    EXPECT_EQ(parse_date_time(text), march_first + 14.5 * hour) << text;
  }
}

TEST(DateTime, KnowsMidnightAndNoon) {
  EXPECT_EQ(parse_date_time("2024-02-29 24:00"), march_first);
  EXPECT_EQ(parse_date_time("2024-03-01 12:00 AM"), march_first);
  EXPECT_EQ(parse_date_time("2024-03-01 12:00 PM"), march_first + 12 * hour);
  EXPECT_EQ(parse_clock("36:15"), 36.25 * hour);
}

TEST(DateTime, GivesNothingForWhatIsWrongOrAmbiguous) {
  for (const char* text :
       {"", "2023-02-29", "2024-03-01 24:01", "2024-03-01 12:60", "2024-03-01 13:00 PM", "01/03/2024",
        "2024-03-01 12:00 CST", "2024-03-01 12:00 +15:00", "2024-03", "1.5", "2024-03-01 12.30"}) {
    EXPECT_FALSE(parse_date_time(text)) << text;
  }
  EXPECT_EQ(read_date_time("01/03/2024", DateOrder::dmy).value().clock, march_first);
  EXPECT_EQ(read_date_time("03/01/2024", DateOrder::mdy).value().clock, march_first);
  EXPECT_EQ(read_date_time("24/03/01", DateOrder::ymd).value().clock, march_first);
}

TEST(DateTime, ReadsWhatItWrites) {
  EXPECT_EQ(format_date_time(march_first), "2024-03-01T00:00:00Z");
  EXPECT_EQ(format_date_time(-0.25), "1969-12-31T23:59:59.75Z");
  std::mt19937_64 random(1);
  for (int i = 0; i < 2000; ++i) {
    const double instant = static_cast<double>(random() % 40'000'000'000) / 4 - 5e9;
    ASSERT_EQ(parse_date_time(format_date_time(instant)), instant);
  }
}

}  // namespace
}  // namespace thalweg
