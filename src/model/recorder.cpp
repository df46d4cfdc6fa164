#include "model/recorder.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <deque>
#include <system_error>

#include "case/items.hpp"
#include "io/results/observations_file.hpp"
#include "io/text/draft_file.hpp"
#include "model/fields.hpp"
#include "report/report.hpp"

namespace thalweg {
namespace {

namespace fs = std::filesystem;

constexpr std::array recorded_quantities{
    Quantity::water_level, Quantity::depth,      Quantity::discharge, Quantity::refinement_level,
    Quantity::velocity_x,  Quantity::velocity_y, Quantity::setting,   Quantity::volume};
constexpr std::array flood_extremes{Quantity::max_water_level, Quantity::max_depth, Quantity::max_speed,
                                    Quantity::arrival_time, Quantity::flood_duration};
constexpr const char* state_name = "state.nc";
constexpr const char* summary_name = "summary.json";

/// A run's files in the making. Each replaces an earlier run's file, or if it was not made, removes that.
class Drafts {
 public:
  explicit Drafts(fs::path folder) : folder_(std::move(folder)) {}

  /// Refuses a name that a folder has.
  fs::path target(const char* name) const {
    fs::path path = folder_ / name;
    if (std::error_code error; fs::is_directory(path, error))
      fail(Status::file, "{}: a folder is in the way of the results", path.string());
    return path;
  }
  void leave_out(const char* name) { stale_.push_back(target(name)); }
  /// Where to write the file, if it is wanted.
  const fs::path* begin(const char* name, bool wanted) {
    if (wanted) return &drafts_.emplace_back(target(name)).path();
    leave_out(name);
    return nullptr;
  }

  void publish() const {
    for (const fs::path& path : stale_) {
      std::error_code error;
      fs::remove(path, error);
      require_done(error, "remove the earlier run's file", path);
    }
    for (const Draft& draft : drafts_) draft.publish();  // a file stays open while it is renamed
  }

 private:
  fs::path folder_;
  std::deque<Draft> drafts_;
  std::vector<fs::path> stale_;
};

/// The sites on the map whose method keeps its own extremes, or the others.
std::vector<Site> mapped_sites(const Simulation& simulation, bool own_extremes) {
  std::vector<Site> sites;
  for (const Site site : {Site::network, Site::basin}) {
    const bool keeps = simulation.solver().offers({site, Quantity::max_depth});
    if (simulation.description().output.map && site_size(simulation, site) > 0 && keeps == own_extremes)
      sites.push_back(site);
  }
  return sites;
}

std::vector<Field> offered(const Simulation& simulation, const std::vector<Site>& sites,
                           std::span<const Quantity> wanted = recorded_quantities) {
  std::vector<Field> fields;
  for (const Site site : sites) {
    for (const Quantity quantity : wanted) {
      if (simulation.solver().offers({site, quantity})) fields.push_back({site, quantity});
    }
  }
  return fields;
}

std::vector<Quantity> quantities_at(Site site, std::span<const Field> fields) {
  std::vector<Quantity> found;
  for (const Field field : fields) {
    if (field.site == site) found.push_back(field.quantity);
  }
  return found;
}

/// On copies, since the compiler does not vectorise a choice between references.
void raise_to(std::span<double> most, std::span<const double> values) {
  for (std::size_t i = 0; i < most.size(); ++i) {
    const double before = most[i];
    const double now = values[i];
    most[i] = now > before ? now : before;
  }
}

std::vector<std::string> ids_at(const Case& description, Site site) {
  if (site == Site::reach) {
    std::vector<std::string> ids(
        description.network.table && description.output.map ? description.network.table->size() : 0);
    for (std::size_t row = 0; row < ids.size(); ++row)
      ids[row] = fmt::format("{}", description.network.table->id[row]);
    return ids;
  }
  const Scope scope = scope_named(name_of(site)).value_or(Scope::model);
  std::vector<std::string> ids(item_count(description, scope));
  for (std::size_t item = 0; item < ids.size(); ++item) ids[item] = item_name(description, scope, item);
  return ids;
}

}  // namespace

Recorder::Sample::Sample(const Simulation& simulation, std::vector<Field> wanted)
    : fields(std::move(wanted)) {
  for (const Field field : fields) values.emplace_back(site_size(simulation, field.site));
  read(simulation.solver());
}

void Recorder::Sample::read(const Solver& solver) {
  for (std::size_t f = 0; f < fields.size(); ++f) solver.read(fields[f], values[f]);
}

ResultHeader result_header(const Simulation& simulation) {
  const Case& description = simulation.description();
  const BasinLayout* basin = simulation.topology().basin.get();
  return {description.title, description.time.start, basin != nullptr ? basin->crs : description.crs,
          description.output.compress};
}

Recorder::Recorder(const Simulation& simulation)
    : at_stations_(simulation, offered(simulation, {Site::station})),
      on_map_(simulation, offered(simulation, mapped_sites(simulation, false))),
      flood_(offered(simulation, mapped_sites(simulation, true))),
      flood_extremes_(offered(simulation, mapped_sites(simulation, true), flood_extremes)),
      items_{{{Site::structure, "structures.nc"},
              {Site::storage, "storages.nc"},
              {Site::link, "links.nc"},
              {Site::reach, "routing.nc"}}},
      peaks_{.map = on_map_.values, .watch = Watch(simulation, true)} {
  for (Items& items : items_) items.fields = offered(simulation, {items.site});
  for (std::size_t q = 0; q < at_stations_.fields.size(); ++q) {
    const std::vector<double>& values = at_stations_.values[q];
    peaks_.stations.push_back(
        {at_stations_.fields[q].quantity, values, std::vector(values.size(), simulation.time())});
  }
}

fs::path Recorder::state_path() const { return directory_ / state_name; }

std::vector<MapPart> Recorder::map_parts(const Simulation& simulation) const {
  const Solver& solver = simulation.solver();
  std::vector<MapPart> parts;
  for (const Site site : {Site::network, Site::basin}) {
    MapPart part{.quantities = quantities_at(site, on_map_.fields),
                 .extremes = quantities_at(site, flood_extremes_)};
    if (part.quantities.empty()) part.quantities = quantities_at(site, flood_);
    if (part.quantities.empty()) continue;
    if (site == Site::network) {
      part.network = &simulation.map();
    } else {
      part.basin = simulation.topology().basin.get();
      if (solver.on_faces()) part.faces = solver.basin_places();
    }
    part.bed.resize(site_size(simulation, site));
    solver.read({site, Quantity::bed_level}, part.bed);
    if (site == Site::network) part.banks = bank_levels(simulation.description(), solver.points(), part.bed);
    parts.push_back(std::move(part));
  }
  return parts;
}

void Recorder::create_files(const fs::path& directory, const Simulation& simulation) {
  directory_ = make_folder(directory);
  const Case& description = simulation.description();
  const ResultHeader header = result_header(simulation);
  Drafts drafts(directory_);
  drafts.target(state_name);
  for (const char* name : {summary_name, ensemble_name, report_name}) drafts.leave_out(name);

  if (const fs::path* path = drafts.begin("observations.nc", has_observations(description.stations))) {
    write_observations(*path, header, description.stations, simulation.map(), simulation.time(),
                       simulation.schedule().end);
  }
  stations_file_.emplace(*drafts.begin("stations.nc", true), header, description.stations, simulation.map(),
                         quantities_at(Site::station, at_stations_.fields));
  std::vector<MapPart> parts = map_parts(simulation);
  if (const fs::path* path = drafts.begin("map.nc", !parts.empty())) map_file_.emplace(*path, header, parts);
  parts.clear();  // their beds are large
  for (Items& items : items_) {
    const std::vector<std::string> ids = ids_at(description, items.site);
    if (const fs::path* path = drafts.begin(items.name, !ids.empty()))
      items.file.emplace(*path, header, items.site, ids, quantities_at(items.site, items.fields));
  }
  record(simulation);
  drafts.publish();
}

std::span<const double> Recorder::read(const Simulation& simulation, Field field) {
  scratch_.resize(site_size(simulation, field.site));  // the first record makes room
  simulation.solver().read(field, scratch_);
  return scratch_;
}

void Recorder::observe(const Simulation& simulation) {
  at_stations_.read(simulation.solver());
  for (std::size_t q = 0; q < peaks_.stations.size(); ++q) {
    StationPeaks& peaks = peaks_.stations[q];
    const bool directed = peaks.quantity == Quantity::discharge || peaks.quantity == Quantity::velocity_x ||
                          peaks.quantity == Quantity::velocity_y;
    for (std::size_t i = 0; i < peaks.value.size(); ++i) {
      const double value = at_stations_.values[q][i];
      if (directed ? std::abs(value) > std::abs(peaks.value[i]) : value > peaks.value[i]) {
        peaks.value[i] = value;
        peaks.time[i] = simulation.time();
      }
    }
  }
  peaks_.watch.observe(simulation);
  on_map_.read(simulation.solver());
  for (std::size_t q = 0; q < peaks_.map.size(); ++q) raise_to(peaks_.map[q], on_map_.values[q]);
}

std::size_t Recorder::record(const Simulation& simulation) {
  const Schedule stops = simulation.schedule();
  const double time = stops.snap(simulation.time());
  const std::size_t index = records_ > 0 && stops.same(time, latest_) ? records_ - 1 : records_;
  // Each array is one that is held, or else a field that is read when its turn comes.
  const auto from = [&](std::span<const std::vector<double>> held, std::span<const Field> others) {
    return [&, held, others](std::size_t k) -> std::span<const double> {
      return k < held.size() ? std::span(held[k]) : read(simulation, others[k - held.size()]);
    };
  };
  const auto write = [&](RecordFile& file, const auto& values) {
    file.write(index, time, std::cref(values));
  };
  if (stations_file_) write(*stations_file_, from(at_stations_.values, {}));
  if (map_file_) {
    write(*map_file_, from(on_map_.values, flood_));
    const auto maxima = from(peaks_.map, flood_extremes_);
    map_file_->write_maxima(std::cref(maxima));
  }
  for (Items& items : items_) {
    if (items.file) write(*items.file, from({}, items.fields));
  }
  records_ = index + 1;
  latest_ = time;
  return index;
}

void Recorder::write_summary(const std::string& summary) const {
  const Draft draft(directory_ / summary_name);
  draft.write(summary);
  draft.publish();
}

}  // namespace thalweg
