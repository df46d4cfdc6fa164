#include <algorithm>
#include <limits>
#include <unordered_set>

#include "core/date_time.hpp"
#include "core/text.hpp"
#include "io/series/time_axis.hpp"
#include "io/series/usgs.hpp"
#include "io/table/cell.hpp"
#include "io/text/json.hpp"
#include "io/text/json_library.hpp"

namespace thalweg {
namespace {

std::string site_of(const Json& series) { return series.at("sourceInfo").at("siteCode").at(0).at("value"); }

std::string chosen_site(const Json& all, const SeriesFile& file, const Origin& origin) {
  std::vector<std::string> sites;
  std::vector<std::string> names;
  std::unordered_set<std::string> seen;
  for (const Json& series : all) {
    if (!seen.insert(site_of(series)).second) continue;
    sites.push_back(site_of(series));
    names.push_back(series.at("sourceInfo").value("siteName", ""));
  }
  if (sites.empty()) refuse(origin, "the file holds no series");
  return sites[choose_station(sites, names, file, origin)];
}

/// The record of one parameter by one sensor.
struct Source {
  const Json* series;
  const Json* values;
};

/// Named by its parameter code, with the statistic or the method where the site has several.
Candidate describe(const Json& series, const Json& method) {
  const Json& variable = series.at("variable");
  const std::string code = variable.at("variableCode").at(0).at("value");
  std::string name = code;
  const std::string statistic = variable.value("/options/option/0/optionCode"_json_pointer, "00000");
  if (statistic != "00000") name += "_" + statistic;
  if (series.at("values").size() > 1) name = method.at("method").at(0).at("methodID").dump() + "_" + name;
  Candidate candidate{Heading(name), Heading(variable.value("variableDescription", "")).key};
  candidate.heading.notes.push_back(variable.at("unit").at("unitCode"));
  describe_usgs_parameter(code, candidate);
  return candidate;
}

void read_points(const Source& source, const SeriesFile& file, Samples& samples, Log& log) {
  const Json& marker = source.series->at("variable").value("noDataValue", Json());
  // Daily values name no zone: their days are those of the site.
  const std::string site_zone =
      source.series->value("/sourceInfo/timeZoneInfo/defaultTimeZone/zoneOffset"_json_pointer, "");
  const std::optional<double> zone = file.time_zone.empty() ? parse_time_zone(site_zone) : given_zone(file);
  bool zone_assumed = false;
  for (const Json& point : *source.values) {
    const auto& time = point.at("dateTime").get_ref<const std::string&>();
    const std::optional<DateTime> date = read_date_time(time);
    if (!date || !date->unknown_zone.empty())
      refuse(samples.origin, "'{}' is not a date and time", excerpt(time));
    zone_assumed = zone_assumed || (!date->zone && !zone);
    samples.x.push_back(date->instant(zone.value_or(0)));

    const Json& value = point.at("value");
    const std::string text = value.is_string() ? value.get<std::string>() : value.dump();
    const std::optional<double> number = parse_number(text);
    if (!number && !is_missing(text))
      refuse(samples.origin, "'{}' at {} is not a number", excerpt(text), time);
    const bool missing = !number || (marker.is_number() && marker.get<double>() == *number);
    samples.y.push_back(missing ? std::numeric_limits<double>::quiet_NaN() : *number);
  }
  if (zone_assumed) warn_of_no_zone(samples.origin, log);
}

}  // namespace

Samples read_usgs_json(const TextFile& text, const SeriesFile& file, const Measurand& measurand,
                       Log& log) try {
  const Json document = parse_json(text);
  const Json& all = document.at("value").at("timeSeries");
  const std::string site = chosen_site(all, file, text.origin);
  std::vector<Candidate> candidates;
  std::vector<Source> sources;
  for (const Json& series : all) {
    if (site_of(series) != site) continue;
    for (const Json& method : series.at("values")) {
      candidates.push_back(describe(series, method));
      sources.push_back({&series, &method.at("value")});
    }
  }
  const std::size_t chosen = choose_candidate(candidates, file, measurand, text.origin, log);
  const Heading& heading = candidates[chosen].heading;
  Samples samples{.to_si = value_factor(heading, file, measurand, true, text.origin, log),
                  .dated = true,
                  .name = heading.text,
                  .origin = text.origin};
  read_points(sources[chosen], file, samples, log);
  return samples;
} catch (const Json::exception& error) {
  const std::string_view what = error.what();
  refuse(text.origin, "this JSON is not a USGS time series:{}", excerpt(what.substr(what.find(']') + 1)));
}

}  // namespace thalweg
