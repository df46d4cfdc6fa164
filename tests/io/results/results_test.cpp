#include <thread>

#include "io/results/map_file.hpp"
#include "io/results/state_file.hpp"
#include "io/results/stations_file.hpp"
#include "io/series/series_file.hpp"
#include "io/text/local_file.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"

namespace thalweg {
namespace {

FieldValues always(std::span<const double> values) {
  return [values](std::size_t /*quantity*/) { return values; };
}

namespace fs = std::filesystem;
using test::Refuses;
using testing::ElementsAre;

std::vector<double> values_of(const fs::path& path, const std::string& name) {
  const NetcdfFile file = NetcdfFile::open(path);
  for (const auto& variable : file.variables()) {
    if (variable.name == name) return file.read(variable);
  }
  throw std::runtime_error("no variable " + name);
}

class ResultFiles : public testing::Test {
 protected:
  /// Writes the levels `time` and `-time`.
  static void write(StationsFile& file, std::size_t record, double time) {
    const std::vector<double> levels{time, -time};
    file.write(record, time, always(levels));
  }

  test::Scratch scratch;
  fs::path path = scratch.folder() / "résultats #1.nc";
  ResultHeader header{.title = "Crue", .start = 1709251200.5};
  NetworkMap map{
      {"Rhône", "b"}, {{0, 3, 5}, {0, 10, 30, 0, 5}}, {{0, 1, 3, 3, 3}, {0, 0, 0, 0, 7}, {false, true}}};
  std::vector<Station> stations{{"Pont d’Avignon", "Rhône", 20}, {"長江", "b", 5}};
  std::vector<Quantity> quantities{Quantity::water_level};
  Log log;
};

TEST_F(ResultFiles, StationsReadBackAsSeriesWhileBeingWritten) {
  StationsFile file(path, header, stations, map, quantities);
  write(file, 0, 0);
  write(file, 1, 30);
  write(file, 1, 60);
  const Series series = read_series({.path = path, .station = "長江"}, Quantity::water_level, log);
  EXPECT_EQ(series.epoch, header.start);
  EXPECT_THAT(series.x, ElementsAre(0, 60));
  EXPECT_THAT(series.y, ElementsAre(0, -60));
  EXPECT_THAT(values_of(path, "station_x"), ElementsAre(2, 3));
  EXPECT_THAT(values_of(path, "station_y"), ElementsAre(0, 7));
  EXPECT_THAT([&] { write(file, 3, 90); }, Refuses("record 3"));
}

TEST_F(ResultFiles, StationsFileExistsWithNoStations) {
  StationsFile file(path, header, {}, map, quantities);
  file.write(0, 5, always({}));
  EXPECT_THAT(values_of(path, "time"), ElementsAre(5));
}

TEST_F(ResultFiles, MapHasEdgesWithinReachesAndItsLastMaxima) {
  const std::vector<double> bed{5, 4, 3, 2, 1};
  const std::vector<double> level{6, 5, 4, 3, 2};
  MapFile file(path, header,
               std::vector<MapPart>{
                   {.network = &map, .bed = bed, .quantities = {quantities.begin(), quantities.end()}}});
  file.write(0, 0, always(bed));
  file.write_maxima(always(bed));
  file.write_maxima(always(level));
  EXPECT_THAT(values_of(path, "mesh1d_edge_nodes"), ElementsAre(0, 1, 1, 2, 3, 4));
  EXPECT_THAT(values_of(path, "reach_index"), ElementsAre(0, 0, 0, 1, 1));
  EXPECT_EQ(values_of(path, "water_level"), bed);
  EXPECT_EQ(values_of(path, "max_water_level"), level);
  EXPECT_EQ(NetcdfFile::open(path).text_attribute(NetcdfFile::global, "layout"), "partly schematic");
}

TEST_F(ResultFiles, ManyThreadsWriteBothFormatsInSilence) {
  testing::internal::CaptureStderr();
  std::vector<std::thread> threads;
  threads.reserve(6);
  for (int i = 0; i < 6; ++i) {
    threads.emplace_back([&, i] {
      const fs::path own = scratch.folder() / std::to_string(i);
      StationsFile file(own, {.compress = i % 2 == 0}, stations, map, quantities);
      for (std::size_t record = 0; record < 20; ++record)
        write(file, record, i + static_cast<double>(record));
      file.close();
      EXPECT_EQ(values_of(own, "water_level").back(), -(i + 19));
      EXPECT_EQ(read_bytes(own, 4), i % 2 == 0 ? "\x89HDF" : "CDF\x02");
    });
  }
  for (std::thread& thread : threads) thread.join();
  EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
}

TEST_F(ResultFiles, RefuseUrlsAndMissingFolders) {
  const auto creating = [](const fs::path& target) {
    return [target] { NetcdfFile::create(target, NetcdfFile::Format::offset64); };
  };
  EXPECT_THAT(creating("file://" + path.string() + "#mode=nczarr,file"), Refuses("URL"));
  EXPECT_THAT(creating("[log]file://" + path.string()), Refuses("URL"));
  EXPECT_THAT(creating(scratch.folder() / "none/a.nc"), Refuses("no such folder"));
  EXPECT_THAT(creating(scratch.folder()), Refuses("is a folder"));
}

class StateFile : public ResultFiles {
 protected:
  StateFile() {
    saved.state.put("level", std::vector{0.1, -2.5, 1e-300});
    saved.state.put("weirs/flow", std::span<const double>());
    saved.state.put("steps", 7);
  }
  void expect_saved(const SavedState& found) const {
    EXPECT_THAT(found, testing::FieldsAre(saved.method, saved.geometry, saved.start, saved.time, testing::_,
                                          testing::_));
    EXPECT_EQ(found.state.arrays(), saved.state.arrays());
  }

  SavedState read_from(const std::string& bytes) const {
    remove(path);  // overwriting makes some file systems flush
    return read_state_file(scratch.write(path.filename(), bytes));
  }

  SavedState saved{"semi-implicit", 0xfedcba9876543210, 1709251200, 0.1};
};

TEST_F(StateFile, ReplacesTheOldOneAndLeavesNothingElse) {
  write_state_file(path, {.method = "older"});
  write_state_file(path, saved);
  expect_saved(read_state_file(path));
  EXPECT_EQ(std::distance(fs::directory_iterator(scratch.folder()), {}), 1);
}

TEST_F(StateFile, StillReadsFormatOne) {
  expect_saved(read_state_file(test::source_path("tests/io/results/state_format_1.nc")));
}

TEST_F(StateFile, IsRefusedWhereverItIsCutShort) {
  write_state_file(path, saved);
  const std::string bytes = read_bytes(path, 10'000);
  for (std::size_t size = 4; size < bytes.size(); ++size) {
    ASSERT_THAT([&] { read_from(bytes.substr(0, size)); }, Refuses("cut short")) << size;
  }
}

TEST_F(StateFile, NeverGivesOtherValuesAfterDamageToAnyByte) {
  write_state_file(path, saved);
  const std::string bytes = read_bytes(path, 10'000);
  for (std::size_t i = 0; i < 2 * bytes.size(); ++i) {
    std::string damaged = bytes;
    damaged[i / 2] = static_cast<char>(damaged[i / 2] ^ (i % 2 == 0 ? 0x01 : 0xc0));
    try {
      expect_saved(read_from(damaged));
    } catch (const Error& error) {
      ASSERT_THAT(error.what(), testing::HasSubstr(path.string()));
    }
  }
}

TEST_F(StateFile, RefusesANewerFormatAndOtherFiles) {
  NetcdfFile newer = NetcdfFile::create(path, NetcdfFile::Format::offset64);
  newer.set_attribute(NetcdfFile::global, "thalweg_state_format", 2);
  newer.close();
  EXPECT_THAT([&] { read_state_file(path); }, Refuses("format 2", "newer"));
  StationsFile(path, header, stations, map, quantities).close();
  EXPECT_THAT([&] { read_state_file(path); }, Refuses("not a state file"));
  EXPECT_THAT([&] { read_from("text"); }, Refuses("not a NetCDF file"));
}

}  // namespace
}  // namespace thalweg
