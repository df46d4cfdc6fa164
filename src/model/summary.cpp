#include "model/summary.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "case/check_basin.hpp"
#include "case/items.hpp"
#include "core/date_time.hpp"
#include "hydraulics/constituents.hpp"
#include "io/text/json_library.hpp"

namespace thalweg {
namespace {

constexpr int summary_format = 1;
constexpr std::size_t most_places = 10;

OrderedJson items_part(const Case& description) {
  OrderedJson items;
  for (const Scope scope : item_scopes)
    items[std::string(scope_name(scope))] = item_count(description, scope);
  return items;
}

/// A point of the solver in the user's own terms.
OrderedJson place_of(const Simulation& simulation, std::size_t point) {
  const NetworkPoints& points = simulation.solver().points();
  const std::vector<std::string>& nodes = simulation.topology().nodes;
  if (const auto& table = simulation.description().network.table)
    return {{"reach", fmt::format("{}", table->id[point])}, {"chainage", 0}};
  if (point >= points.size() + nodes.size()) {
    const MapPoint place = simulation.topology().basin->projection.to_user(
        simulation.solver().basin_places()[point - points.size() - nodes.size()]);
    return {{"x", place.x}, {"y", place.y}};
  }
  if (point >= points.size()) return {{"node", nodes[point - points.size()]}};
  const auto reach = std::ranges::upper_bound(points.first, point) - points.first.begin() - 1;
  return {{"reach", simulation.description().reaches.begin()[reach].id},
          {"chainage", points.chainage[point]}};
}

OrderedJson limiting_places(const Simulation& simulation) {
  struct Place {
    std::size_t point, cause;
    std::uint32_t steps;
  };
  const auto& limits = simulation.statistics().limits;
  std::vector<Place> places;
  for (std::size_t point = 0; point < limits.size(); ++point) {
    for (std::size_t cause = 0; cause < limit_causes.size(); ++cause) {
      if (limits[point][cause] > 0) places.push_back({point, cause, limits[point][cause]});
    }
  }
  std::ranges::stable_sort(places, std::greater(), &Place::steps);
  OrderedJson list = OrderedJson::array();
  for (const Place& place : std::span(places).first(std::min(places.size(), most_places))) {
    list.push_back(place_of(simulation, place.point));
    list.back().update({{"cause", limit_causes[place.cause]}, {"steps", place.steps}});
  }
  return list;
}

OrderedJson flows(const Account& account) {
  return {{"inflow", account.in.value()}, {"outflow", account.out.value()}};
}

OrderedJson flows_by_item(const Case& description, Scope scope, std::span<const Account> accounts) {
  OrderedJson list = OrderedJson::array();
  for (std::size_t i = 0; i < accounts.size(); ++i) {
    list.push_back({{"id", item_name(description, scope, i)}});
    list.back().update(flows(accounts[i]));
  }
  return list;
}

OrderedJson volume_part(const Simulation& simulation) {
  const Case& description = simulation.description();
  const Balance& balance = simulation.balance();
  const std::span accounts(balance.items);
  const double storage = simulation.solver().storage();
  OrderedJson volume = {
      {"initial", balance.initial},
      {"final", storage},
      {"inflow", balance.total().in.value()},
      {"outflow", balance.total().out.value()},
      {"error", balance.error(storage)},
      {"relative_error", balance.relative_error(storage)},
      {"boundaries",
       flows_by_item(description, Scope::boundary, accounts.first(description.boundaries.size()))},
      {"laterals",
       flows_by_item(description, Scope::lateral,
                     accounts.subspan(description.boundaries.size(), description.laterals.size()))},
      {"rain", 0.0},
      {"set_fields", flows(balance.set_fields)},
      {"assimilation", flows(balance.assimilation)},
      {"removed_items", flows(balance.removed)},
  };
  std::size_t place = description.boundaries.size() + description.laterals.size();
  for (const std::string_view name : whole_accounts(description))
    volume[std::string(name)] = accounts[place++].net();
  return volume;
}

OrderedJson peaks_part(const Case& description, const Peaks& peaks) {
  OrderedJson list = OrderedJson::array();
  if (peaks.stations.empty()) return list;
  for (std::size_t i = 0; i < description.stations.size(); ++i) {
    list.push_back({{"station", description.stations[i].id}});
    for (const StationPeaks& of : peaks.stations) {
      list.back()[std::string(describe(of.quantity).name)] = {{"value", of.value[i]}, {"time", of.time[i]}};
    }
  }
  return list;
}

OrderedJson harmonics_part(const Simulation& simulation) {
  const Case& description = simulation.description();
  const Harmonics& harmonics = simulation.harmonics();
  const std::string obstacle = harmonics.obstacle(description, simulation.time(), simulation.time());
  if (!obstacle.empty()) return {{"span", harmonics.span()}, {"unavailable", obstacle}};

  const std::vector<HarmonicFit::Tide> tides = harmonics.tides(description, simulation.time());
  OrderedJson list = OrderedJson::array();
  for (const Station& station : description.stations) list.push_back({{"station", station.id}});
  auto tide = tides.begin();
  for (const Quantity quantity : harmonics.quantities()) {
    for (OrderedJson& station : list) {
      OrderedJson& part = station[std::string(describe(quantity).name)];
      part["mean"] = tide->mean;
      for (std::size_t k = 0; k < tide->waves.size(); ++k) {
        part[std::string(constituent_name(harmonics.constituents()[k]))] = {
            {"amplitude", tide->waves[k].amplitude}, {"phase", tide->waves[k].phase}};
      }
      ++tide;
    }
  }
  return {{"span", harmonics.span()}, {"stations", list}};
}

/// The efficiency of Nash and Sutcliffe is  1 - sum (model - gauge)^2 / sum (gauge - its mean)^2.
OrderedJson scores_of(const Watch::Pairs& pairs) {
  const auto count = static_cast<double>(pairs.observed.size());
  const double mean = std::reduce(pairs.observed.begin(), pairs.observed.end()) / count;
  double bias = 0;
  double squares = 0;
  double variance = 0;
  for (std::size_t k = 0; k < pairs.observed.size(); ++k) {
    const double error = pairs.modelled[k] - pairs.observed[k];
    bias += error / count;
    squares += error * error / count;
    variance += std::pow(pairs.observed[k] - mean, 2) / count;
  }
  const auto [least, most] = std::ranges::minmax(pairs.observed);
  return {{"readings", pairs.observed.size()},
          {"rmse", std::sqrt(squares)},
          {"bias", bias},
          {"nse", most > least ? OrderedJson(1 - squares / variance) : OrderedJson()},
          {"peak_error", std::ranges::max(pairs.modelled) - most}};
}

OrderedJson passings_part(const Case& description, const Watch& watch) {
  OrderedJson list = OrderedJson::array();
  const std::size_t width = watch.passing_times().size() / description.stations.size();
  for (std::size_t s = 0; s < description.stations.size(); ++s) {
    const Station& station = description.stations[s];
    for (std::size_t w = 0; w < station.warning_levels.size(); ++w) {
      const double time = watch.passing_times()[s * width + w];
      list.push_back({{"station", station.id},
                      {"level", station.warning_levels[w]},
                      {"time", time == no_value ? OrderedJson() : OrderedJson(time)}});
    }
  }
  return list;
}

}  // namespace

OrderedJson fit_json(const Case& description, const Watch& watch, double from) {
  OrderedJson list = OrderedJson::array();
  for (std::size_t s = 0; s < watch.highest().size(); ++s) {
    const Station& station = description.stations[s];
    OrderedJson entry{{"station", station.id}};
    for (std::size_t kind = 0; kind < gauged.size(); ++kind) {
      if (const Watch::Pairs pairs = watch.pairs(description, s, kind, from); !pairs.observed.empty())
        entry[std::string(describe(gauged[kind].quantity).name)] = scores_of(pairs);
    }
    if (station.high_water)
      entry["high_water"] = {{"observed", *station.high_water},
                             {"peak_error", watch.highest()[s] - *station.high_water}};
    if (entry.size() > 1) list.push_back(std::move(entry));
  }
  return list;
}

std::string summary_json(const Run& run, const Peaks& peaks, const std::string& calibration,
                         std::span<const std::string> warnings) {
  const Simulation& simulation = run.lead();
  const Case& description = simulation.description();
  const StepStatistics& statistics = simulation.statistics();
  const auto cells = simulation.solver().cells();
  OrderedJson summary = {
      {"format", summary_format},
      {"version", THALWEG_VERSION},
      {"title", description.title},
      {"method", description.solver.method},
      {"methods", methods_at_work(description)},
      {"status", simulation.finished() ? "finished" : "stopped early"},
      {"time",
       {{"start", format_date_time(description.time.start)},
        {"from", statistics.from},
        {"reached", simulation.time()},
        {"duration", simulation.schedule().end},
        {"interval", simulation.schedule().interval}}},
      {"items", items_part(description)},
      {"steps", statistics.steps},
      {"iterations", statistics.iterations},
      {"cells", cells},
      {"mean_cells", statistics.steps > 0 ? statistics.cell_steps / static_cast<double>(statistics.steps)
                                          : static_cast<double>(cells)},
      {"solve_seconds", statistics.seconds},
      {"step",
       {{"shortest", statistics.shortest},
        {"longest", statistics.longest},
        {"limited", statistics.limited},
        {"places", limiting_places(simulation)}}},
      {"volume", volume_part(simulation)},
      {"peaks", peaks_part(description, peaks)},
  };
  if (simulation.harmonics().wanted()) summary["harmonics"] = harmonics_part(simulation);
  if (const std::optional<double> now = description.forecast_time()) summary["time"]["forecast"] = *now;
  if (!peaks.watch.passing_times().empty())
    summary["warning_levels"] = passings_part(description, peaks.watch);
  if (OrderedJson fit = fit_json(description, peaks.watch, description.calibration.from); !fit.empty())
    summary["fit"] = std::move(fit);
  if (!calibration.empty()) summary["calibration"] = OrderedJson::parse(calibration);
  run.summarise(summary);
  summary["warnings"] = std::vector(warnings.begin(), warnings.end());
  return summary.dump(2, ' ', false, OrderedJson::error_handler_t::replace) + '\n';
}

}  // namespace thalweg
