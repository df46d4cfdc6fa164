#include "io/results/observations_file.hpp"

#include <algorithm>
#include <set>

namespace thalweg {
namespace {

double reading_at(const Series& series, double time) {
  const auto found = std::ranges::lower_bound(series.x, time);
  return found != series.x.end() && *found == time ? series.y.begin()[found - series.x.begin()] : no_value;
}

class ObservationsFile : public StationSeriesFile {
 public:
  ObservationsFile(const std::filesystem::path& path, const ResultHeader& header,
                   std::span<const Station> stations, const NetworkMap& map)
      : StationSeriesFile(path, header, stations, map), stations_(stations), values_(stations.size()) {
    for (const Gauged& kind : gauged)
      file_.set_attribute(at_stations(add_recorded(kind.quantity, station_dimension_)), "_FillValue",
                          no_value);
    const int marks =
        at_stations(add_numbers("high_water", "highest level that was seen", "m", {station_dimension_}));
    write_stations();
    file_.write(marks, of_each([](const Station& station) { return station.high_water.value_or(no_value); }));
    begin_records();
  }

  void add_record(std::size_t record, double time) {
    write_unsynced(record, time, [&](std::size_t kind) {
      return of_each(
          [&](const Station& station) { return reading_at(station.*gauged[kind].readings, time); });
    });
  }

 private:
  template <typename Read>
  std::span<const double> of_each(const Read& read) {
    std::ranges::transform(stations_, values_.begin(), read);
    return values_;
  }

  std::span<const Station> stations_;
  std::vector<double> values_;
};

}  // namespace

bool has_observations(std::span<const Station> stations) {
  return std::ranges::any_of(stations, [](const Station& station) {
    return station.observed_level.given() || station.observed_discharge.given() || station.high_water;
  });
}

void write_observations(const std::filesystem::path& path, const ResultHeader& header,
                        std::span<const Station> stations, const NetworkMap& map, double from, double to) {
  std::set<double> times;
  for (const Station& station : stations) {
    for (const Gauged& kind : gauged) {
      const std::vector<double>& own = (station.*kind.readings).x;
      times.insert(std::ranges::lower_bound(own, from), std::ranges::upper_bound(own, to));
    }
  }
  ObservationsFile file(path, header, stations, map);
  std::size_t record = 0;
  for (const double time : times) file.add_record(record++, time);
  file.close();
}

}  // namespace thalweg
