#include <algorithm>
#include <cmath>
#include <numeric>

#include "io/text/json_library.hpp"
#include "report/parts.hpp"

namespace thalweg::report {
namespace {

constexpr std::size_t most_stations = 60;
constexpr std::size_t most_stretches = 400;
constexpr std::size_t most_quantiles = 9;

/// The ends, and the lowest and the highest of each stretch, so that no peak is lost.
std::vector<std::size_t> outline_of(std::span<const double> values) {
  const std::vector<std::size_t> ends = spread_over(values.size(), most_stretches);
  std::vector<std::size_t> kept;
  for (std::size_t k = 1; k < ends.size(); ++k) {
    const auto [low, high] = std::ranges::minmax_element(values.subspan(ends[k - 1], ends[k] - ends[k - 1]));
    for (const double* found : {&*low, &*high})
      kept.push_back(static_cast<std::size_t>(found - values.data()));
  }
  if (!values.empty()) kept.insert(kept.end(), {0, values.size() - 1});
  std::ranges::sort(kept);
  kept.erase(std::unique(kept.begin(), kept.end()), kept.end());
  return kept;
}

Json curve_of(const ResultFile& file, const std::string& name, std::size_t station) {
  const std::vector<double> times = file.whole("time");
  const std::vector<double> all = file.slice(name, 2, 1, station);
  std::vector<std::size_t> present;
  for (std::size_t k = 0; k < all.size(); ++k) {
    if (std::isfinite(all[k])) present.push_back(k);
  }
  const std::vector<double> values = pick(all, present);
  const std::vector<std::size_t> kept = outline_of(values);
  return {{"time", pick(pick(times, present), kept)}, {"values", short_numbers(pick(values, kept))}};
}

Json fan_of(const ResultFile& ensemble, const std::string& name, std::size_t station) {
  const std::vector<double> mean = ensemble.slice(name + "_mean", 2, 1, station);
  const std::vector<double> quantiles = ensemble.slice(name + "_quantile", 3, 1, station);
  const std::vector<double> shares = ensemble.whole("quantile");
  const std::vector<std::size_t> kept = outline_of(mean);
  std::vector<std::size_t> rising(shares.size());
  std::iota(rising.begin(), rising.end(), 0);
  std::ranges::sort(rising, {}, [&](std::size_t q) { return shares[q]; });
  Json curves = Json::array();
  for (const std::size_t rank : spread_over(rising.size(), most_quantiles)) {
    const std::size_t q = rising[rank];
    std::vector<std::size_t> places = kept;
    for (std::size_t& place : places) place = place * shares.size() + q;
    curves.push_back({{"share", shares[q]}, {"values", short_numbers(pick(quantiles, places))}});
  }
  return {{"time", pick(ensemble.whole("time"), kept)},
          {"values", short_numbers(pick(mean, kept))},
          {"quantiles", curves}};
}

bool has_any(std::span<const double> values) {
  return std::ranges::any_of(values, [](double value) { return std::isfinite(value); });
}

}  // namespace

Json hydrographs(const ResultFile& stations, const ResultFile* ensemble, const ResultFile* observations) {
  if (stations.find("station_id") == nullptr) return {{"count", 0}, {"stations", Json::array()}};
  const std::vector<std::string> ids = stations.names("station_id");
  const auto warnings_of = [&](std::size_t s) {
    return stations.find("warning_level") != nullptr ? stations.slice("warning_level", 2, 0, s)
                                                     : std::vector<double>();
  };
  std::vector<std::size_t> shown(ids.size());
  std::iota(shown.begin(), shown.end(), 0);
  if (shown.size() > most_stations) {
    std::stable_partition(shown.begin(), shown.end(), [&](std::size_t s) {
      return has_any(warnings_of(s)) ||
             (observations != nullptr && has_any(observations->slice("water_level", 2, 1, s)));
    });
    shown.resize(most_stations);
  }

  Json list = Json::array();
  for (const std::size_t s : shown) {
    Json entry{{"id", ids[s]}, {"warning_levels", short_numbers(warnings_of(s))}};
    for (const std::string name : {"water_level", "discharge"}) {
      if (stations.find(name) == nullptr) continue;
      entry[name] = ensemble != nullptr ? fan_of(*ensemble, name, s) : curve_of(stations, name, s);
      if (observations != nullptr) entry[name]["observed"] = curve_of(*observations, name, s);
    }
    if (observations != nullptr)
      entry["high_water"] = short_numbers(observations->slice("high_water", 1, 0, s))[0];
    list.push_back(std::move(entry));
  }
  return {{"count", ids.size()}, {"stations", list}};
}

}  // namespace thalweg::report
