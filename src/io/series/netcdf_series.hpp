#pragma once

#include "io/netcdf/cf_file.hpp"
#include "io/series/samples.hpp"
#include "io/series/time_axis.hpp"

namespace thalweg {

/// Reads a CF time series: of one station, of many on one time axis, or in ragged arrays.
Samples read_netcdf_series(const SeriesFile& file, const Measurand& measurand, Log& log);

std::vector<std::string> netcdf_station_ids(const std::filesystem::path& path);

// The parts that serve grids too.

bool is_netcdf_time(const CfFile& file, const CfFile::Variable& variable);
Candidate netcdf_candidate(const CfFile& file, const CfFile::Variable& variable);
/// Refuses unknown units, and a calendar that is not the real one.
TimeAxis netcdf_time_axis(const CfFile& file, const CfFile::Variable& time, const SeriesFile& options);
/// The numbers of an ensemble's members; nothing if the dimension is not one of members.
std::optional<std::vector<double>> members_along(const CfFile& file, const NetcdfFile::Dimension& dimension);
/// The index of the user's member of an ensemble; nothing if the dimension is not one of members.
std::optional<std::size_t> choose_member(const CfFile& file, const NetcdfFile::Dimension& dimension,
                                         const SeriesFile& options);

}  // namespace thalweg
