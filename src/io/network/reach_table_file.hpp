#pragma once

#include <filesystem>

#include "core/log.hpp"
#include "geometry/reach_table.hpp"

namespace thalweg {

/// From NetCDF, in SI units: docs/continental.md.
ReachTable read_reach_table(const std::filesystem::path& path, Log& log);

}  // namespace thalweg
