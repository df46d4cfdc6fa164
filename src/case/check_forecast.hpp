#pragma once

#include "case/case.hpp"

namespace thalweg {

/// Lets `forecast.lead` set the duration. Refuses it without a `forecast.time`.
void end_at_lead(Case& description);

/// The keys of forecasts and of gauges, against each other and the run.
void check_forecast(const Case& description);

}  // namespace thalweg
