#pragma once

#include <filesystem>
#include <string_view>

#include "case/access.hpp"
#include "core/log.hpp"

namespace thalweg {

/// Reads a case file and the tables it names. Each value is checked alone; `validate` checks the whole.
Case read_case(const std::filesystem::path& file, Log& log);

/// Reads the value of an option from a TOML value or else a bare string, for set_option or set_live; ""
/// is the default. Files are read, a relative path being looked for beside the case file and then in the
/// working directory.
Value read_value(const Case& description, Key key, std::string_view text, Log& log);

/// Sets an option of a case that is not yet initialised, as `--set` does.
inline void set_from_text(Case& description, std::string_view key, std::string_view text, Log& log) {
  const Key resolved = resolve(description, key);
  set_option(description, resolved, read_value(description, resolved, text, log));
}

}  // namespace thalweg
