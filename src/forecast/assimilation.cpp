#include "forecast/assimilation.hpp"

#include <algorithm>
#include <cmath>

#include "case/parameters.hpp"
#include "core/date_time.hpp"
#include "forecast/water_distance.hpp"
#include "io/text/json_library.hpp"

namespace thalweg {
namespace {

/// At each site the levels come first, as writing them keeps the flows.
constexpr auto corrected_fields = std::to_array<Field>({{Site::network, Quantity::water_level},
                                                        {Site::network, Quantity::discharge},
                                                        {Site::storage, Quantity::water_level},
                                                        {Site::basin, Quantity::water_level},
                                                        {Site::basin, Quantity::velocity_x},
                                                        {Site::basin, Quantity::velocity_y}});

constexpr double least_corrected_depth = 0.01;  // m: a linear correction says nothing of dry ground
constexpr double most_depth_taken = 0.5;        // as a share, in one correction
constexpr double least_spread_kept = 0.1;       // of a parameter's own, so that it can still follow a change

std::vector<double> read_whole(const Simulation& simulation, Field field) {
  std::vector<double> values(site_size(simulation, field.site));
  simulation.solver().read(field, values);
  return values;
}

double last_correction(const Case& description) {
  return description.forecast_time().value_or(description.time.duration.value_or(0));
}

}  // namespace

Assimilation::Assimilation(const Members& members, Log& log) {
  const Case& description = members.description();
  const Simulation& prototype = members.prototype();
  Layout layout;
  for (const Field field : corrected_fields) {
    const std::size_t size = site_size(prototype, field.site);
    if (size == 0 || !prototype.solver().offers(field) || !prototype.solver().writable(field)) continue;
    layout.fields.emplace_back(field, size);
    layout.water_rows += size;
  }
  for (std::size_t p = 0; p < description.parameters.size(); ++p) {
    const Parameter& parameter = description.parameters[p];
    if (parameter.adjust && (parameter.spread > 0 || !parameter.members.empty()))
      layout.parameters.push_back(p);
  }
  for (std::size_t s = 0; s < description.stations.size(); ++s) {
    const Station& station = description.stations[s];
    for (std::size_t kind = 0; kind < gauged.size(); ++kind) {
      if (station.assimilate && (station.*gauged[kind].readings).given() &&
          prototype.solver().offers({Site::station, gauged[kind].quantity}))
        layout.gauges.push_back({s, kind, ReadingError(station, gauged[kind].quantity)});
    }
  }
  if (layout.gauges.empty())
    log.warn("no station has readings to assimilate, so the ensemble runs uncorrected");
  if (description.assimilation.radius) localise(prototype, *description.assimilation.radius, layout);
  tallies_.resize(layout.gauges.size());
  layout_ = std::make_shared<const Layout>(std::move(layout));
}

void Assimilation::localise(const Simulation& prototype, double radius, Layout& layout) {
  const Case& description = prototype.description();
  WaterDistance distance(prototype);
  std::vector<std::vector<Key>> targets;
  targets.reserve(layout.parameters.size());
  for (const std::size_t p : layout.parameters)
    targets.push_back(keys_of(description, description.parameters[p]));
  for (Gauge& gauge : layout.gauges) {
    distance.measure_from(gauge.station);
    std::uint32_t row = 0;
    const auto add = [&](double metres) {
      if (const double share = taper(metres / radius); share > 0)
        gauge.weights.push_back({row, static_cast<float>(share)});
      ++row;
    };
    for (const auto& [field, size] : layout.fields) {
      for (std::size_t i = 0; i < size; ++i) add(distance.to(field.site, i));
    }
    for (const std::vector<Key>& keys : targets)
      add(distance.to(std::ranges::min(keys, {}, [&](Key key) { return distance.to(key); })));
    for (const Gauge& other : layout.gauges) add(distance.to(Site::station, other.station));
  }
}

std::optional<double> Assimilation::next_after(const Members& members, double time) const {
  const Case& description = members.description();
  const Schedule stops = members.prototype().schedule();
  const double last = last_correction(description);
  if (layout_->gauges.empty() || time > last || stops.same(time, last)) return std::nullopt;
  return stops.snap(
      std::min(stops.multiple_after(time, description.assimilation.interval.value_or(last)), last));
}

/// One at that time, or else the line between two that are at most two intervals apart. No reading of the
/// future counts.
std::optional<double> Assimilation::reading_of(const Case& description, const Gauge& gauge, double time) {
  const Series& readings = description.stations[gauge.station].*gauged[gauge.kind].readings;
  constexpr double jitter = 1e-3;
  const auto next = std::ranges::lower_bound(readings.x, time - jitter);
  if (next == readings.x.end()) return std::nullopt;
  if (*next <= time + jitter) return readings.at(*next);
  if (next == readings.x.begin() || *next > last_correction(description) ||
      *next - next[-1] > 2 * description.assimilation.interval.value_or(0))
    return std::nullopt;
  return readings.at(time);
}

EnsembleFilter Assimilation::gather_rows(const Members& members) const {
  const std::vector<std::size_t> living = members.living();
  const Case& description = members.description();
  std::vector<std::vector<double>> water = members.collect([&](const Simulation& simulation) {
    std::vector<double> values;
    for (const auto& entry : layout_->fields)
      std::ranges::copy(read_whole(simulation, entry.first), std::back_inserter(values));
    return values;
  });
  std::vector<double> rows(layout_->row_of_gauge(layout_->gauges.size()) * living.size());
  for (std::size_t column = 0; column < living.size(); ++column) {
    const std::size_t m = living[column];
    std::vector<double> values = std::move(water[m]);
    for (const std::size_t p : layout_->parameters)
      values.push_back(members.draws().estimate(description, p, m, members.time()));
    for (const Gauge& gauge : layout_->gauges) {  // the news begins with the gauged quantities
      values.push_back(
          members.news()[m].at_stations[gauge.kind * description.stations.size() + gauge.station]);
    }
    for (std::size_t row = 0; row < values.size(); ++row) rows[row * living.size() + column] = values[row];
  }
  return {std::move(rows), living.size()};
}

void Assimilation::filter_rows(const Members& members, EnsembleFilter& filter, Log& log) {
  const Case& description = members.description();
  std::vector<std::pair<std::size_t, double>> accepted;
  for (std::size_t g = 0; g < layout_->gauges.size(); ++g) {
    const Gauge& gauge = layout_->gauges[g];
    const std::optional<double> reading = reading_of(description, gauge, members.time());
    if (!reading) continue;
    const std::size_t row = layout_->row_of_gauge(g);
    const double miss = *reading - filter.mean(row);
    if (std::abs(miss) <=
        description.assimilation.outliers * std::hypot(filter.spread(row), gauge.error.of(*reading))) {
      accepted.emplace_back(g, *reading);
      tallies_[g].squares_before += miss * miss;
    } else if (tallies_[g].rejected++ == 0) {
      log.warn(
          "station '{}' reads a {} of {:.6g} at {}, where the members have {:.6g} with a spread of {:.2g}; "
          "it is rejected, "
          "and any later rejections there are only counted",
          description.stations[gauge.station].id, describe(gauged[gauge.kind].quantity).long_name, *reading,
          format_date_time(description.time.start + members.time()), filter.mean(row), filter.spread(row));
    }
  }
  for (const auto& [g, reading] : accepted)
    filter.correct(layout_->row_of_gauge(g), reading, layout_->gauges[g].error.of(reading),
                   layout_->gauges[g].weights);
  for (const auto& [g, reading] : accepted) {
    ++tallies_[g].used;
    tallies_[g].squares_after += std::pow(reading - filter.mean(layout_->row_of_gauge(g)), 2);
  }
  filter.relax_to_prior_spread(description.assimilation.inflation);
}

void Assimilation::write_water(EnsembleFilter& filter, std::size_t column, Simulation& simulation) const {
  std::vector<std::vector<double>> depths;
  for (const auto& entry : layout_->fields)
    depths.push_back(read_whole(simulation, {entry.first.site, Quantity::depth}));
  std::size_t row = 0;
  for (std::size_t f = 0; f < layout_->fields.size(); ++f) {
    const Field field = layout_->fields[f].first;
    std::vector<double> values = read_whole(simulation, field);
    for (std::size_t i = 0; i < values.size(); ++i, ++row) {
      const double depth = depths[f][i];
      const double wanted = filter.row(row)[column];
      if (depth < least_corrected_depth) continue;
      values[i] = field.quantity == Quantity::water_level
                      ? std::max(wanted, values[i] - most_depth_taken * depth)
                      : wanted;
    }
    simulation.write(field, values, &Balance::assimilation);
  }
}

void Assimilation::correct(Members& members, Log& log, const Run::Observer& observer) {
  const Case& description = members.description();
  const std::vector<std::size_t> living = members.living();
  const auto is_read = [&](const Gauge& gauge) {
    return reading_of(description, gauge, members.time()).has_value();
  };
  if (living.size() < 2 || std::ranges::none_of(layout_->gauges, is_read)) return;

  EnsembleFilter filter = gather_rows(members);
  filter_rows(members, filter, log);
  for (std::size_t k = 0; k < layout_->parameters.size(); ++k) {
    const std::size_t p = layout_->parameters[k];
    const std::size_t row = layout_->water_rows + k;
    const double least = least_spread_kept * description.parameters[p].spread;
    if (const double spread = filter.spread(row); spread > 0 && spread < least)
      filter.widen(row, least / spread);
    for (std::size_t column = 0; column < living.size(); ++column)
      members.draws().correct(description, p, living[column], members.time(), filter.row(row)[column]);
  }
  ++corrections_;
  members.correct(
      [&](std::size_t m, Simulation& simulation) {
        write_water(filter, static_cast<std::size_t>(std::ranges::lower_bound(living, m) - living.begin()),
                    simulation);
      },
      log, observer);
}

OrderedJson Assimilation::summary(const Members& members) const {
  OrderedJson gauges = OrderedJson::array();
  for (std::size_t g = 0; g < tallies_.size(); ++g) {
    const Tally& tally = tallies_[g];
    const auto rms = [&](double squares) {
      return tally.used > 0 ? OrderedJson(std::sqrt(squares / static_cast<double>(tally.used)))
                            : OrderedJson();
    };
    gauges.push_back({{"station", members.description().stations[layout_->gauges[g].station].id},
                      {"quantity", describe(gauged[layout_->gauges[g].kind].quantity).name},
                      {"used", tally.used},
                      {"rejected", tally.rejected},
                      {"rmse_before", rms(tally.squares_before)},
                      {"rmse_after", rms(tally.squares_after)}});
  }
  const std::vector<std::size_t> living = members.living();
  double volume = 0;
  for (const std::size_t m : living)
    volume += members.news()[m].assimilated_volume / static_cast<double>(living.size());
  return {{"corrections", corrections_}, {"volume", volume}, {"gauges", gauges}};
}

}  // namespace thalweg
