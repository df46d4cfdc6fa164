#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/error.hpp"
#include "core/log.hpp"
#include "core/units.hpp"

namespace thalweg {

/// A name in lower case without its spaces and punctuation: "Water_Level" gives "waterlevel".
std::string key_of(std::string_view name);

/// The name of a column or variable, apart from the notes that follow it: "Level (ft)", "level_ft",
/// "Time [UTC]", "Discharge, cubic feet per second".
struct Heading {
  std::string text;       ///< as written
  std::string whole_key;  ///< of all the text
  std::string key;        ///< of the name alone
  std::vector<std::string> notes;

  explicit Heading(std::string_view written);

  /// Whether it has one of the space-separated keys.
  bool is(std::string_view keys) const;
  /// The first note that is a unit.
  std::optional<Unit> unit() const;
};

/// The factor that turns a column into SI units: from the user's `given` unit, which is the value of the key
/// `option`, or else from the heading; nothing when neither says. Refuses an unknown or unfitting unit.
std::optional<double> si_factor(const Heading& heading, Dimension dimension, std::string_view given,
                                std::string_view option, const Origin& origin, Log& log);

}  // namespace thalweg
