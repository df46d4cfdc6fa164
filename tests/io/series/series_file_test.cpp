#include "io/series/series_file.hpp"

#include <random>

#include "io/netcdf/netcdf_file.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"

namespace thalweg {
namespace {

using test::Refuses;
using testing::DoubleEq;
using testing::ElementsAre;
using testing::HasSubstr;

constexpr double march_first = 1709251200;  // date -ud 2024-03-01 +%s
constexpr double hour = 3600;
constexpr double cubic_foot = 0.028316846592;

auto IsGap(double from, double to) { return testing::FieldsAre(from, to, testing::_); }

class SeriesFileTest : public testing::Test {
 protected:
  Series level(const std::string& text, SeriesFile file = {}) {
    remove(scratch.folder() / "s.csv");  // overwriting makes some file systems flush
    file.path = scratch.write("s.csv", text);
    return read_series(file, Quantity::water_level, log);
  }
  auto reading(const std::string& text, const SeriesFile& file = {}) {
    return [this, text, file] { level(text, file); };
  }

  test::Scratch scratch;
  Log log;
};

TEST_F(SeriesFileTest, ReadsElapsedTimeInAnyLayout) {
  for (const char* text :
       {"time,level\n0,1.5\n5400,2\n", "0,1.5\n5400,2", "0 1,5\n5400 2\n", "0;1,5\n5400;2\n",
        "Stage (cm),Time (h)\n150,0\n200,1.5\n", "minutes\tPegel\n0\t1,5\n90\t2\n",
        "time_min,level\n0,1.5\n90,2\n", "# Unit: cm\ntime,level\n0,150\n5400,200\n",
        "Gauge;12\nZeit;Pegel\n[h];[cm]\n0;150\n1,5;200\n", "time,level\n00:00,1.5\n01:30,2\n",
        "A title,,\n0,1.5,\n5400,2,\n", "t,flow,level,flag\n5400,7,2,a\n0,8,1.5,b\n",
        "# time level\n0.0e0 1.5D+00\n5.4e3 2.0D+00\n", ",time,level\n0,0,1.5\n1,5400,2\n"}) {
    SCOPED_TRACE(text);
    const Series series = level(text);
    EXPECT_THAT(series.x, ElementsAre(0, 5400));
    EXPECT_THAT(series.y, ElementsAre(1.5, 2));
    EXPECT_FALSE(series.epoch);
  }
  EXPECT_THAT(log.warnings(), ElementsAre());
}

TEST_F(SeriesFileTest, ReadsDatesInAnyLayout) {
  for (const char* text : {
           "time,level (m)\n2024-03-01T00:00Z,1.5\n2024-03-01T14:00+01:00,2\n",
           "Date (dd/mm/yyyy);Time (CET);Level [m]\n01/03/2024;01:00;1,5\n01/03/2024;14:00;2\n",
           "Date Time (GMT),Stage (m)\n2/29/2024 24:00,1.5\n3/1/2024 1:00 PM,2\n",
           "time level_m\n2024-03-01 00:00 UTC 1.5\n2024-03-01 13:00 UTC 2\n",
           "year,month,day,hour (UTC),level (m)\n2024,3,1,0,1.5\n2024,3,1,13,2\n",
           "date,time,zone,value,unit\n01MAR2024,1300,UTC,200,cm\n29FEB2024,1900,EST,150,cm\n",
           "time_utc,level_m\n202403010000,1.5\n202403011300,2\n",
           "unix time,level (m)\n1709251200,1.5\n1709298000,2\n",
           "time (hours since 2024-03-01 00:00Z),level (m)\n0,1.5\n13,2\n",
       }) {
    SCOPED_TRACE(text);
    const Series series = level(text);
    EXPECT_EQ(series.epoch, march_first);
    EXPECT_THAT(series.x, ElementsAre(0, 13 * hour));
    EXPECT_THAT(series.y, ElementsAre(1.5, 2));
  }
  EXPECT_THAT(log.warnings(), ElementsAre());
}

TEST_F(SeriesFileTest, NamesTheOptionThatSettlesAnAmbiguity) {
  const std::string dates = "date,level\n01/03/2024,1\n02/03/2024,2\n";
  EXPECT_THAT(reading(dates), Refuses("s.csv:2", "date_order"));
  EXPECT_EQ(level(dates, {.date_order = "dmy"}).epoch, march_first);
  EXPECT_EQ(level(dates + "13/03/2024,3\n").epoch, march_first);

  const std::string columns = "time,north,south\n0,1,2\n";
  EXPECT_THAT(reading(columns), Refuses("'north', 'south'", "column ="));
  EXPECT_THAT(reading(columns, {.column = "suoth"}), Refuses("did you mean 'south'"));
  EXPECT_THAT(level(columns, {.column = "South"}).y, ElementsAre(2));
  EXPECT_THAT(level("0,1,2\n", {.column = "3"}).y, ElementsAre(2));

  const std::string stations = "station,time,level\na,0,1\nb,0,2\na,9,3\n";
  EXPECT_THAT(reading(stations), Refuses("'a', 'b'", "station ="));
  EXPECT_THAT(level(stations, {.station = "a"}).y, ElementsAre(1, 3));

  const std::string zones = "time,level\n2024-02-29 18:00 CST,1\n";
  EXPECT_THAT(reading(zones), Refuses("s.csv:2", "'CST'", "time_zone"));
  EXPECT_EQ(level(zones, {.time_zone = "-06:00"}).epoch, march_first);
  EXPECT_THAT(reading(zones, {.time_zone = "Europe/Paris"}), Refuses("fixed offset"));

  const std::string serial = "date,level\n45352,1\n45352.041666667,2\n";
  EXPECT_THAT(reading(serial), Refuses("time_unit"));
  EXPECT_EQ(level(serial, {.time_unit = "days since 1899-12-30"}).epoch, march_first);
  EXPECT_THAT(level(serial, {.time_unit = "days since 1899-12-30"}).x, ElementsAre(0, hour));

  const std::string commas = "time\tlevel\n0\t1,250\n";
  EXPECT_THAT(reading(commas), Refuses("s.csv:2", "decimal ="));
  EXPECT_THAT(level(commas, {.decimal = ","}).y, ElementsAre(1.25));

  const std::string units = "time,level (Fuss)\n0,10\n";
  EXPECT_THAT(reading(units), Refuses("'Fuss'", "set unit"));
  EXPECT_THAT(level(units, {.unit = "ft"}).y, ElementsAre(DoubleEq(3.048)));
  EXPECT_THAT(reading(units, {.unit = "cfs"}), Refuses("unit of length"));
}

TEST_F(SeriesFileTest, SaysWhatItAssumes) {
  level("date,level\n13/03/24,1\n");
  EXPECT_THAT(log.warnings(),
              ElementsAre(HasSubstr("2024-03-13"), HasSubstr("read as UTC"), HasSubstr("no unit")));
  level("time,level_yds\n0,1\n");
  EXPECT_THAT(log.warnings().back(), HasSubstr("'level_yds' states no unit"));
}

TEST_F(SeriesFileTest, ListsMissingValuesAsGaps) {
  const Series series =
      level("time,level\n0,\n1,5\n2,NaN\n3,-9999\n4,6\n5,Ice\n6,7\n7,99\n8,8\n9,#N/A\n", {.missing = 99});
  EXPECT_THAT(series.x, ElementsAre(1, 4, 6, 8));
  EXPECT_THAT(series.gaps, ElementsAre(IsGap(1, 4), IsGap(4, 6), IsGap(6, 8)));
  EXPECT_EQ(series.gaps.at(0).origin.line, 4);
  for (const std::string error : {"#DIV/0!", "#NV", "#n/a"})
    EXPECT_THAT(level("level,time\n1,0\n" + error + ",1\n3,2\n").gaps, ElementsAre(IsGap(0, 2))) << error;
  EXPECT_THAT(reading("time,level\n0,NA\n"), Refuses("no values"));
}

TEST_F(SeriesFileTest, ListsAbsentRowsOfARegularRecordAsGaps) {
  const auto at_hours = [&](std::initializer_list<int> hours) {
    std::string text;
    for (const int h : hours) text += fmt::format("2024-03-01 {}:00,1\n", h);
    return level(text).gaps;
  };
  EXPECT_THAT(at_hours({0, 1, 2, 3, 9, 10, 11}), ElementsAre(IsGap(3 * hour, 9 * hour)));
  EXPECT_THAT(at_hours({0, 1, 2, 3, 4, 5, 8, 11, 14}), ElementsAre());  // the interval changes
  EXPECT_THAT(at_hours({0, 1, 4, 6, 20}), ElementsAre());               // drawn by hand
}

TEST_F(SeriesFileTest, RefusesTimesOutOfOrder) {
  EXPECT_THAT(reading("time,level\n0,1\n5,1\n3,1\n9,1\n"), Refuses("s.csv:4", "3 follows 5"));
  EXPECT_THAT(reading("2024-10-27 02:00,1\n2024-10-27 02:00,2\n"),
              Refuses("s.csv:2", "two different values"));
  EXPECT_THAT(reading("2024-02-28,1\n2024-02-30,2\n"), Refuses("s.csv:2", "not a date"));
  EXPECT_THAT(reading("13/03/2024,1\n03/14/2024,2\n"), Refuses("s.csv:2", "like those above"));
  EXPECT_THAT(reading("O,1\n5,2\n9,3\n"), Refuses("s.csv:1", "'O'"));
}

TEST_F(SeriesFileTest, ReadsAProfileWithAJump) {
  const auto bed = [&](const char* text) {
    return read_profile({.path = scratch.write("p.csv", text)}, Quantity::bed_level, log);
  };
  const Series profile = bed("bed,chainage (km)\n1,2\n2,1\n3,1\n4,0\n");
  EXPECT_THAT(profile.x, ElementsAre(0, 1000, 1000, 2000));
  EXPECT_EQ(profile.before(1000), 3);
  EXPECT_THAT([&] { bed("x,bed\n0,1\n5,-9999\n9,2\n"); }, Refuses("p.csv:3", "needs a number"));
  EXPECT_THAT([&] { bed("x,bed\n0,1\n0,2\n0,3\n"); }, Refuses("p.csv:4", "three values"));
}

TEST_F(SeriesFileTest, ReadsOneSiteOfAnRdbFileAcrossAChangeOfClocks) {
  const std::string rdb =
      "# two sites\nagency_cd\tsite_no\tdatetime\ttz_cd\t1_00060\t1_00060_cd\n5s\t15s\t20d\t6s\t14n\t10s\n"
      "USGS\t01\t2023-11-05 01:00\tCDT\t5\tP\n# the next\n"
      "agency_cd\tsite_no\tdatetime\ttz_cd\t2_00060\t2_00060_cd\t3_00065\t3_00065_"
      "cd\n5s\t15s\t20d\t6s\t14n\t10s\t14n\t10s\n"
      "USGS\t02\t2023-11-05 01:00\tCDT\t5\tP\t10\tP\nUSGS\t02\t2023-11-05 01:00\tCST\t5\tP\tEqp\tP\n"
      "USGS\t02\t2023-11-05 02:00\tCST\t5\tP\t20\tP\n";
  EXPECT_THAT(reading(rdb), Refuses("'01', '02'"));
  const Series series = level(rdb, {.station = "02"});
  EXPECT_EQ(series.epoch, 1699164000);  // 06:00 UTC
  EXPECT_THAT(series.y, ElementsAre(DoubleEq(3.048), DoubleEq(6.096)));
  EXPECT_THAT(series.gaps, ElementsAre(IsGap(0, 2 * hour)));
  EXPECT_EQ(series.gaps.at(0).origin.line, 9);
  EXPECT_THAT(reading(rdb, {.station = "01"}), Refuses("unit of discharge"));
}

TEST_F(SeriesFileTest, RefusesOtherJson) {
  EXPECT_THAT(reading("{\"value\":\n[1,"), Refuses("s.csv:2", "cut short"));
  EXPECT_THAT(reading("{\"a\": 1}"), Refuses("not a USGS"));
  EXPECT_THAT(reading(std::string(100'000, '{')), Refuses("nested"));
}

TEST_F(SeriesFileTest, ReadsOrRefusesAnyGarbledFile) {
  const std::string whole =
      "# note\nDate;Time (UTC);\"Level\" (m)\n01.03.2024;00:00;1,5\n01.03.2024;01:00;\"2\"\n";
  const std::string marks = "\n\t \"#(),-./019:;=[e";
  std::mt19937 random(3);
  int read = 0;
  for (int trial = 0; trial < 1000; ++trial) {
    std::string text = whole;
    for (int edit = 0; edit <= trial % 4; ++edit) {
      text.replace(random() % text.size(), random() % 4, 1 + random() % 2, marks[random() % marks.size()]);
    }
    try {
      const Series series = level(text);
      ASSERT_TRUE(series.given() && series.x.size() == series.y.size() &&
                  std::is_sorted(series.x.begin(), series.x.end()))
          << text;
      ++read;
    } catch (const Error& error) {
      ASSERT_THAT(error.what(), HasSubstr("s.csv")) << text;
    }
  }
  EXPECT_GT(read, 50);
}

TEST_F(SeriesFileTest, UnpacksARaggedNetcdfSeries) {
  using Type = NetcdfFile::Type;
  const auto path = scratch.folder() / "ragged.nc";
  NetcdfFile file = NetcdfFile::create(path, NetcdfFile::Format::compressed);
  const int station = file.add_dimension("gauge", 2);
  const int row = file.add_dimension("obs", 5);
  const int id = file.add_variable("code", Type::integer, {station});
  file.set_attribute(id, "cf_role", "timeseries_id");
  const int count = file.add_variable("row_size", Type::integer, {station});
  file.set_attribute(count, "sample_dimension", "obs");
  const int time = file.add_variable("t", Type::real, {row});
  file.set_attribute(time, "units", "hours since 2024-3-1 1:0:0 +01:00");
  const int stage = file.add_variable("stage", Type::integer, {row});
  file.set_attribute(stage, "units", "cm");
  file.set_attribute(stage, "scale_factor", 0.5);
  file.set_attribute(stage, "add_offset", 100.0);
  file.set_attribute(stage, "_FillValue", -1);
  file.end_definitions();
  file.write(id, std::vector{41, 42});
  file.write(count, std::vector{2, 3});
  file.write(time, std::vector{0.0, 1.0, 0.0, 1.0, 2.0});
  file.write(stage, std::vector{0, 0, 100, -1, 200});
  file.close();

  const Series series = read_series({.path = path, .station = "42"}, Quantity::water_level, log);
  EXPECT_EQ(series.epoch, march_first);
  EXPECT_THAT(series.y, ElementsAre(1.5, 2));
  EXPECT_THAT(series.gaps, ElementsAre(IsGap(0, 2 * hour)));
}

class SeriesSamples : public SeriesFileTest {
 protected:
  void SetUp() override {
    if (!exists(test::shared_path("samples/series"))) GTEST_SKIP() << "the samples are absent";
  }
  Series sample(SeriesFile file, Quantity quantity) {
    file.path = test::shared_path("samples/series") / file.path;
    return read_series(file, quantity, log);
  }
};

TEST_F(SeriesSamples, NoaaCsv) {
  const Series series = sample({.path = "CO-OPS__8729108__wl.csv", .unit = "ft"}, Quantity::water_level);
  EXPECT_EQ(series.epoch, 1539043200);
  EXPECT_EQ(series.x.size(), 724);
  EXPECT_DOUBLE_EQ(series.y.at(0), 2.421 * 0.3048);
  EXPECT_THAT(series.gaps, ElementsAre(IsGap(42 * hour + 720, 42 * hour + 1440)));
}

TEST_F(SeriesSamples, UsgsRdb) {
  const Series series = sample({.path = "usgs_02177000_daily.rdb"}, Quantity::discharge);
  EXPECT_EQ(series.x.back(), 30 * 24 * hour);
  EXPECT_DOUBLE_EQ(series.y.back(), 365 * cubic_foot);
}

TEST_F(SeriesSamples, UsgsJson) {
  const Series series = sample({.path = "usgs_iv.json", .station = "01491000"}, Quantity::discharge);
  EXPECT_EQ(series.epoch, 1550120400);
  EXPECT_DOUBLE_EQ(series.at(1800), 966 * cubic_foot);
  EXPECT_EQ(sample({.path = "usgs_iv.json", .station = "01645000"}, Quantity::water_level).y.size(), 5);
}

TEST_F(SeriesSamples, FewsNetcdf) {
  const Series series =
      sample({.path = "fews_export_waterlevel.nc", .station = "Burcote"}, Quantity::water_level);
  EXPECT_EQ(series.epoch, 1046476800);
  EXPECT_THAT(series.y, ElementsAre(1.41F, 2.41F, 3.41F));
  EXPECT_THAT([&] { sample({.path = "fews_export_waterlevel.nc", .station = "26"}, Quantity::water_level); },
              Refuses("all are missing"));
}

TEST_F(SeriesSamples, EnsembleNetcdf) {
  SeriesFile file{.path = "rtctools_ensemble.nc", .column = "u_max", .station = "loc_a"};
  EXPECT_EQ(sample(file, Quantity::discharge).x.back(), 24 * 60);
  file.column = "w";
  EXPECT_THAT([&] { sample(file, Quantity::discharge); }, Refuses("members 0 to 2", "member ="));
  file.member = 2;
  EXPECT_EQ(sample(file, Quantity::discharge).x.size(), 25);
}

}  // namespace
}  // namespace thalweg
