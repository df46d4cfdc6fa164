#pragma once

#include "io/results/stations_file.hpp"

namespace thalweg {

/// The two kinds of reading that a station can have.
struct Gauged {
  Quantity quantity;
  Series Station::*readings;
};
inline constexpr std::array gauged{Gauged{Quantity::water_level, &Station::observed_level},
                                   Gauged{Quantity::discharge, &Station::observed_discharge}};

bool has_observations(std::span<const Station> stations);

/// observations.nc: the readings of a prepared case's gauges between two times, with a record for each time
/// at which any has one, and its high-water marks.
void write_observations(const std::filesystem::path& path, const ResultHeader& header,
                        std::span<const Station> stations, const NetworkMap& map, double from, double to);

}  // namespace thalweg
