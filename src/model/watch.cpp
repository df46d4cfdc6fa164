#include "model/watch.hpp"

#include <algorithm>
#include <cmath>

namespace thalweg {
namespace {

std::size_t readings_before(const Series& readings, double time) {
  return static_cast<std::size_t>(std::ranges::lower_bound(readings.x, time) - readings.x.begin());
}

}  // namespace

ReadingError::ReadingError(const Station& station, Quantity quantity) : least_(station.level_error) {
  if (quantity != Quantity::discharge) return;
  constexpr double trickle = 1e-3;  // m3/s
  const std::vector<double>& readings = station.observed_discharge.y;
  double usual = 0;
  for (const double reading : readings) usual += std::abs(reading) / static_cast<double>(readings.size());
  share_ = station.discharge_error;
  least_ = share_ * std::max(usual, trickle);
}

Watch::Watch(const Simulation& simulation, bool with_readings) : first_(simulation.time()), latest_(first_) {
  const std::vector<Station>& stations = simulation.description().stations;
  passing_times_.assign(stations.size() * most_warning_levels(stations), no_value);
  with_readings = with_readings && has_observations(stations);
  if (passing_times_.empty() && !with_readings) return;
  highest_.assign(stations.size(), -no_value);
  for (std::size_t kind = 0; kind < (with_readings ? gauged.size() : 1); ++kind) {
    if (simulation.solver().offers({Site::station, gauged[kind].quantity}))
      before_[kind] = now_[kind] = std::vector<double>(stations.size());
  }
  if (with_readings) {
    modelled_ = std::make_shared<std::vector<std::vector<double>>>();
    for (const Station& station : stations) {
      for (const Gauged& kind : gauged) modelled_->emplace_back((station.*kind.readings).x.size(), no_value);
    }
  }
  observe(simulation);
}

void Watch::observe(const Simulation& simulation) {
  if (highest_.empty()) return;
  before_.swap(now_);
  for (std::size_t kind = 0; kind < gauged.size(); ++kind) {
    if (!now_[kind].empty()) simulation.solver().read({Site::station, gauged[kind].quantity}, now_[kind]);
  }
  std::ranges::transform(highest_, now_[0], highest_.begin(),
                         [](double a, double b) { return std::max(a, b); });
  note_passings(simulation.description(), simulation.time());
  if (modelled_) note_readings(simulation.description(), simulation.time());
  latest_ = simulation.time();
}

/// At the start of the forecast, the last look counts: a correction by gauges may follow the step.
void Watch::note_passings(const Case& description, double time) {
  const double from = std::max(description.forecast_time().value_or(0), first_);
  if (time < from) return;
  const std::size_t width = passing_times_.size() / description.stations.size();
  for (std::size_t s = 0; s < description.stations.size(); ++s) {
    const std::vector<double>& levels = description.stations[s].warning_levels;
    const double before = before_[0][s];
    const double now = now_[0][s];
    for (std::size_t w = 0; w < levels.size(); ++w) {
      double& passed = passing_times_[s * width + w];
      if (time == from) {
        passed = now > levels[w] ? time : no_value;
      } else if (passed == no_value && now > levels[w]) {
        passed = std::max(
            before < levels[w] ? std::lerp(latest_, time, (levels[w] - before) / (now - before)) : latest_,
            from);
      }
    }
  }
}

/// A second look at one time changes nothing, so a reading is set against the model before it was corrected.
void Watch::note_readings(const Case& description, double time) {
  if (time == latest_ && time != first_) return;
  for (std::size_t s = 0; s < description.stations.size(); ++s) {
    for (std::size_t kind = 0; kind < gauged.size() && !now_[kind].empty(); ++kind) {
      const Series& readings = description.stations[s].*gauged[kind].readings;
      std::vector<double>& modelled = (*modelled_)[s * gauged.size() + kind];
      for (std::size_t k = readings_before(readings, latest_); k < modelled.size() && readings.x[k] <= time;
           ++k) {
        if (readings.x[k] == time) {
          modelled[k] = now_[kind][s];
        } else if (readings.x[k] > latest_) {
          modelled[k] =
              std::lerp(before_[kind][s], now_[kind][s], (readings.x[k] - latest_) / (time - latest_));
        }
      }
    }
  }
}

Watch::Pairs Watch::pairs(const Case& description, std::size_t station, std::size_t kind, double from) const {
  if (!modelled_ || now_[kind].empty()) return {};
  const Series& readings = description.stations[station].*gauged[kind].readings;
  const std::size_t end = readings_before(readings, std::nextafter(latest_, no_value));
  const std::size_t begin = std::min(readings_before(readings, std::max(from, first_)), end);
  return {std::span(readings.y).subspan(begin, end - begin),
          std::span((*modelled_)[station * gauged.size() + kind]).subspan(begin, end - begin)};
}

}  // namespace thalweg
