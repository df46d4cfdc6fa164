#pragma once

#include "io/series/samples.hpp"

namespace thalweg {

/// Reads a CF time series: of one station, of many on one time axis, or in ragged arrays.
Samples read_netcdf_series(const SeriesFile& file, Quantity quantity, Log& log);

}  // namespace thalweg
