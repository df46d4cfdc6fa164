#include "case/check_forecast.hpp"

#include "core/date_time.hpp"

namespace thalweg {
namespace {

void require_forecast_time(const Case& description, bool needed, std::string_view key) {
  const std::optional<double> now = description.forecast_time();
  if (needed && !now) refuse(description.origin, "{} needs a forecast.time", key);
  if (now && *now < 0) {
    refuse(description.origin, "forecast.time, {}, is before time.start, {}",
           format_date_time(description.time.start + *now), format_date_time(description.time.start));
  }
}

}  // namespace

void end_at_lead(Case& description) {
  const std::optional<double> lead = description.forecast.lead;
  require_forecast_time(description, lead.has_value(), "forecast.lead");
  if (lead) description.time.duration = description.forecast_time().value_or(0) + *lead;
}

void check_forecast(const Case& description) {
  require_forecast_time(description, !description.forecast.states.empty(), "forecast.states");
  const double duration = description.time.duration.value_or(0);
  if (const double now = description.forecast_time().value_or(0); now > duration) {
    refuse(description.origin, "forecast.time, {}, is after the end of the run, {}; give a forecast.lead",
           format_date_time(description.time.start + now),
           format_date_time(description.time.start + duration));
  }
  if (description.ensemble.quantiles.empty())
    refuse(description.origin, "ensemble.quantiles needs at least one");
  for (const Station& station : description.stations) {
    if (station.observed_discharge.given() && station.x && station.line.empty())
      refuse(station.origin, "station '{}' has an observed_discharge, which in a basin needs a line",
             station.id);
  }
}

}  // namespace thalweg
