#include "io/series/netcdf_series.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/text.hpp"
#include "io/netcdf/netcdf_file.hpp"
#include "io/series/choice.hpp"
#include "io/series/time_axis.hpp"
#include "io/table/cell.hpp"

namespace thalweg {
namespace {

using Variable = NetcdfFile::Variable;

bool runs_along(const Variable& variable, int dimension) {
  return std::any_of(variable.dimensions.begin(), variable.dimensions.end(),
                     [&](const NetcdfFile::Dimension& own) { return own.id == dimension; });
}

class SeriesReader {
 public:
  explicit SeriesReader(const SeriesFile& options) : options_(options), cf_(options.path) {
    for (const Variable& variable : variables_) {
      if (variable.dimensions.size() == 1 && is_netcdf_time(cf_, variable)) times_.push_back(&variable);
    }
    if (times_.empty())
      refuse(origin_, "no variable of one dimension has units such as 'hours since 2000-01-01'");
  }

  Samples read(const Measurand& measurand, Log& log) {
    std::vector<Candidate> candidates;
    std::vector<const Variable*> series;
    for (const Variable& variable : variables_) {
      if (!variable.numeric() || is_netcdf_time(cf_, variable) || time_of(variable) == nullptr ||
          is_helper(variable))
        continue;
      candidates.push_back(netcdf_candidate(cf_, variable));
      series.push_back(&variable);
    }
    const std::size_t chosen = choose_candidate(candidates, options_, measurand, origin_, log);
    const Variable& variable = *series[chosen];
    const Variable& time = *time_of(variable);
    const int time_dimension = time.dimensions.front().id;

    std::vector<std::size_t> start;
    std::vector<std::size_t> count;
    for (const NetcdfFile::Dimension& dimension : variable.dimensions) {
      start.push_back(dimension.id == time_dimension ? 0 : choose_index(variable, dimension));
      count.push_back(dimension.id == time_dimension ? dimension.size : 1);
    }
    const std::vector<double> values = cf_.unpacked(variable, file_.read(variable.id, start, count));
    const std::vector<double> times = cf_.values(time);
    const std::vector<bool> wanted = rows_of_station(time.dimensions.front());
    if (!station_chosen_) choose_station_on(std::nullopt, 1);
    if (options_.member && !member_chosen_)
      log.warn("{}'{}' has no members, so 'member' has no effect", origin_.prefix(), variable.name);

    const TimeAxis axis = netcdf_time_axis(cf_, time, options_);
    Samples samples{
        .to_si = value_factor(candidates[chosen].heading, options_, measurand, true, origin_, log),
        .dated = axis.epoch.has_value(),
        .name = variable.name,
        .origin = origin_};
    for (std::size_t i = 0; i < std::min({times.size(), values.size(), wanted.size()}); ++i) {
      if (!wanted[i] || !(std::abs(times[i]) < 1e30)) continue;
      samples.x.push_back(axis.seconds(times[i]));
      samples.y.push_back(values[i]);
    }
    return samples;
  }

  std::vector<std::string> station_ids() const {
    for (const Variable& variable : variables_) {
      if (attribute(variable, "cf_role") == "timeseries_id" || variable.name == "station_id")
        return texts_of(variable);
    }
    refuse(origin_, "no variable names the stations: one needs cf_role = \"timeseries_id\"");
  }

 private:
  std::string attribute(const Variable& variable, const char* name) const {
    return cf_.attribute(variable, name);
  }

  /// Bounds, flags and the indices of ragged arrays.
  bool is_helper(const Variable& variable) const {
    return !attribute(variable, "instance_dimension").empty() ||
           !attribute(variable, "flag_meanings").empty() ||
           std::any_of(times_.begin(), times_.end(),
                       [&](const Variable* time) { return attribute(*time, "bounds") == variable.name; });
  }

  /// A forecast has a time of issue too, so the one called time comes first.
  const Variable* time_of(const Variable& variable) const {
    const Variable* found = nullptr;
    for (const Variable* time : times_) {
      if (!runs_along(variable, time->dimensions.front().id)) continue;
      if (found == nullptr || time->name == "time" || attribute(*time, "standard_name") == "time")
        found = time;
    }
    return found;
  }

  std::size_t choose_index(const Variable& variable, const NetcdfFile::Dimension& dimension) {
    if (const auto member = choose_member(cf_, dimension, options_)) {
      member_chosen_ = true;
      return *member;
    }
    const bool of_stations =
        !labels_on(dimension.id).empty() || is_one_of(dimension.name, "station stations");
    if (of_stations && !station_chosen_) return choose_station_on(dimension.id, dimension.size);
    if (dimension.size == 1) return 0;
    refuse(origin_, "'{}' is not a series: it also varies along '{}'", variable.name, dimension.name);
  }

  /// The variables that name the places along a dimension, or the file's only place. The ids come first.
  std::vector<const Variable*> labels_on(std::optional<int> dimension) const {
    std::vector<const Variable*> labels;
    for (const Variable& variable : variables_) {
      const std::size_t rank =
          variable.dimensions.size() - (variable.type == NetcdfFile::Type::character ? 1 : 0);
      if (dimension ? rank != 1 || variable.dimensions.front().id != *dimension : rank != 0) continue;
      const bool id = attribute(variable, "cf_role") == "timeseries_id" ||
                      is_one_of(variable.name, "station_id station feature_id");
      if (id || !variable.numeric()) labels.insert(id ? labels.begin() : labels.end(), &variable);
    }
    return labels;
  }

  std::vector<std::string> texts_of(const Variable& label) const {
    if (!label.numeric()) return file_.read_texts(label);
    std::vector<std::string> texts;
    for (const double number : file_.read(label)) texts.push_back(fmt::format("{}", number));
    return texts;
  }

  /// Stations with no ids are numbered from 0.
  std::size_t choose_station_on(std::optional<int> dimension, std::size_t count) {
    station_chosen_ = true;
    const std::vector<const Variable*> labels = labels_on(dimension);
    std::vector<std::string> ids = labels.empty() ? std::vector<std::string>() : texts_of(*labels.front());
    while (dimension && ids.size() < count) ids.push_back(std::to_string(ids.size()));
    const auto names = std::find_if(labels.begin(), labels.end(), [](const Variable* label) {
      return label->name.find("name") != std::string::npos;
    });
    return choose_station(ids, names != labels.end() ? texts_of(**names) : ids, options_, origin_);
  }

  /// In ragged arrays the stations share one dimension, with an index for each row or a count for each
  /// station.
  std::vector<bool> rows_of_station(const NetcdfFile::Dimension& rows) {
    std::vector<bool> wanted(rows.size, true);
    for (const Variable& variable : variables_) {
      if (!variable.numeric() || variable.dimensions.size() != 1) continue;
      const NetcdfFile::Dimension& own = variable.dimensions.front();
      if (attribute(variable, "sample_dimension") == rows.name) {
        const std::size_t station = choose_station_on(own.id, own.size);
        const std::vector<double> counts = file_.read(variable);
        if (counts.empty()) refuse(origin_, "the file holds no stations");
        const double first =
            std::accumulate(counts.begin(), counts.begin() + static_cast<std::ptrdiff_t>(station), 0.0);
        for (std::size_t i = 0; i < rows.size; ++i) {
          wanted[i] = static_cast<double>(i) >= first && static_cast<double>(i) < first + counts[station];
        }
      } else if (const std::string name = attribute(variable, "instance_dimension");
                 !name.empty() && own.id == rows.id) {
        const NetcdfFile::Dimension stations = dimension_named(name);
        const auto station = static_cast<double>(choose_station_on(stations.id, stations.size));
        const std::vector<double> indices = file_.read(variable);
        for (std::size_t i = 0; i < rows.size; ++i) wanted[i] = indices[i] == station;
      }
    }
    return wanted;
  }

  NetcdfFile::Dimension dimension_named(const std::string& name) const {
    for (const Variable& variable : variables_) {
      for (const NetcdfFile::Dimension& dimension : variable.dimensions) {
        if (dimension.name == name) return dimension;
      }
    }
    refuse(origin_, "no variable has the dimension '{}' of the stations", excerpt(name));
  }

  const SeriesFile& options_;
  CfFile cf_;
  const Origin& origin_ = cf_.origin();
  const NetcdfFile& file_ = cf_.netcdf();
  const std::vector<Variable>& variables_ = cf_.variables();
  std::vector<const Variable*> times_;
  bool station_chosen_ = false;
  bool member_chosen_ = false;
};

}  // namespace

bool is_netcdf_time(const CfFile& file, const Variable& variable) {
  return variable.numeric() &&
         (variable.name == "time" ||
          lower_case(file.attribute(variable, "units")).find(" since ") != std::string::npos);
}

Candidate netcdf_candidate(const CfFile& file, const Variable& variable) {
  const std::string standard = file.attribute(variable, "standard_name");
  Candidate candidate{Heading(variable.name), key_of(standard.substr(0, standard.find(' '))) + " " +
                                                  key_of(file.attribute(variable, "long_name"))};
  if (const std::string unit = file.attribute(variable, "units"); !unit.empty())
    candidate.heading.notes = {unit};
  return candidate;
}

TimeAxis netcdf_time_axis(const CfFile& file, const Variable& time, const SeriesFile& options) {
  if (const auto given = given_time_axis(options)) return *given;
  const std::string units = file.attribute(time, "units");
  const std::optional<TimeAxis> axis = parse_time_axis(units, given_zone(options).value_or(0));
  if (!axis)
    refuse(file.origin(), "the units '{}' of '{}' are not understood; set time_unit", excerpt(units),
           time.name);
  const std::string calendar = file.attribute(time, "calendar");
  if (same_but_for_case(calendar, "proleptic_gregorian")) return *axis;
  if (!calendar.empty() && !is_one_of(calendar, "standard gregorian")) {
    refuse(file.origin(), "'{}' has the calendar '{}', and only real dates can be read", time.name,
           excerpt(calendar));
  }
  constexpr double gregorian_reform = -12219292800;
  if (axis->epoch.value_or(0) < gregorian_reform)
    refuse(file.origin(), "'{}' counts from a Julian date; set time_unit", time.name);
  return *axis;
}

std::optional<std::vector<double>> members_along(const CfFile& file, const NetcdfFile::Dimension& dimension) {
  const auto is_realization = [&](const Variable& variable) {
    return file.attribute(variable, "standard_name") == "realization";
  };
  const auto coordinate =
      std::find_if(file.variables().begin(), file.variables().end(), [&](const Variable& other) {
        return other.numeric() && other.dimensions.size() == 1 && runs_along(other, dimension.id) &&
               (other.name == dimension.name || is_realization(other));
      });
  const bool has_coordinate = coordinate != file.variables().end();
  if (!is_one_of(dimension.name, "realization realisation member ensemble ensemble_member ens") &&
      !(has_coordinate && is_realization(*coordinate))) {
    return std::nullopt;
  }
  if (dimension.size > 1'000'000) refuse(file.origin(), "an ensemble cannot have {} members", dimension.size);
  std::vector<double> members = has_coordinate ? file.values(*coordinate) : std::vector<double>();
  if (members.empty() ||
      std::any_of(members.begin(), members.end(), [](double member) { return !(std::abs(member) < 1e15); })) {
    members.resize(dimension.size);
    std::iota(members.begin(), members.end(), 0.0);
  }
  if (members.empty()) refuse(file.origin(), "the ensemble has no members");
  return members;
}

std::optional<std::size_t> choose_member(const CfFile& file, const NetcdfFile::Dimension& dimension,
                                         const SeriesFile& options) {
  const std::optional<std::vector<double>> along = members_along(file, dimension);
  if (!along) return std::nullopt;
  const std::vector<double>& members = *along;
  if (!options.member && dimension.size == 1) return 0;
  const auto found = options.member
                         ? std::find(members.begin(), members.end(), static_cast<double>(*options.member))
                         : members.end();
  if (found != members.end()) return static_cast<std::size_t>(found - members.begin());
  refuse(file.origin(),
         "the file holds the members {} to {}; choose one with member = ..., or run an ensemble with member "
         "= \"all\"",
         members.front(), members.back());
}

std::vector<std::string> netcdf_station_ids(const std::filesystem::path& path) {
  const SeriesFile file{.path = path};
  return SeriesReader(file).station_ids();
}

Samples read_netcdf_series(const SeriesFile& file, const Measurand& measurand, Log& log) {
  return SeriesReader(file).read(measurand, log);
}

}  // namespace thalweg
