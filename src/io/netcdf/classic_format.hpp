#pragma once

#include <filesystem>

namespace thalweg {

/// Refuses a file in one of NetCDF's classic formats whose header promises more than the file holds.
/// NetCDF-C trusts the header: it reads zeros beyond the end, and allocates whatever a count asks for.
void require_whole_classic_file(const std::filesystem::path& path);

}  // namespace thalweg
