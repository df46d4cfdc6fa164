#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/series/series_file.hpp"
#include "io/table/heading.hpp"

// Which of a file's series the user means, whatever its format.

namespace thalweg {

Dimension dimension_of(std::optional<Quantity> quantity);

/// The space-separated keys of the headings that a quantity goes by.
std::string_view keys_of(std::optional<Quantity> quantity);

/// A column or variable that could be the series.
struct Candidate {
  Heading heading;
  std::string other_keys;  ///< space-separated: its standard name, its parameter code
};

/// The one that `column` names; else the only one; else the only one with the quantity's name, or failing
/// that its kind of unit. Refuses when that leaves none or several.
std::size_t choose_candidate(std::span<const Candidate> candidates, const SeriesFile& file,
                             std::optional<Quantity> quantity, const Origin& origin, Log& log);

/// The one that `station` names, by its id or else its entry in `names`; or the only one.
std::size_t choose_station(std::span<const std::string> ids, std::span<const std::string> names,
                           const SeriesFile& file, const Origin& origin);

/// The factor to SI. Where no unit is stated or given it is 1, with a warning if that is `doubtful`.
double value_factor(const Heading& heading, const SeriesFile& file, std::optional<Quantity> quantity,
                    bool doubtful, const Origin& origin, Log& log);

}  // namespace thalweg
