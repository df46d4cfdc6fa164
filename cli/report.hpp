#pragma once

#include <string>

namespace thalweg::cli {

/// What `check` says of a valid case. `summary` is the JSON of thalweg_get_summary.
void print_case(const std::string& summary, const std::string& case_path);

/// The closing summary of a run.
void print_run(const std::string& summary, const std::string& directory);

}  // namespace thalweg::cli
