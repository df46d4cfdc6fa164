#pragma once

#include <string_view>

#include "io/netcdf/netcdf_file.hpp"

namespace thalweg {

/// Whether a coordinate system, as an EPSG code, WKT or a PROJ string, is one of longitude and latitude.
bool is_geographic(std::string_view crs);

/// Describes the coordinate system in a variable whose name and attributes are those that QGIS looks for.
void add_crs(NetcdfFile& file, std::string_view crs);

}  // namespace thalweg
