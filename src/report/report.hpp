#pragma once

#include <filesystem>

namespace thalweg {

inline constexpr const char* report_name = "report.html";

/// Writes one page that needs no other file, from the results in a folder: docs/report.md. With no `page`, it
/// goes into that folder.
void write_report(const std::filesystem::path& results, const std::filesystem::path& page);

}  // namespace thalweg
