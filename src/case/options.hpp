#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "case/case.hpp"
#include "core/field.hpp"

// The one table of options. It feeds the case file's reader, the setters and the manual.

namespace thalweg {

enum class OptionType : std::uint8_t {
  number,
  integer,
  flag,
  text,
  name,  ///< of a node or a reach
  file,
  instant,
  series,
  profile,
  zones,
  rating,
  path,
  sections,
  tide,
  solitary_waves,
  section_table,
  roughness_table,
  station_table,
  constituents,  ///< their names
  scatter,
  points,
  mesh,
  outline,
  wind,
  pressure,
  curve,
  rules,
  raster,
  rain,
  observations,  ///< a series that may have gaps, and need not cover the run
  numbers,
  keys,  ///< of other options
  reach_table,
};

/// Whether its values run over time.
bool in_time(OptionType type);

inline constexpr double most_members = 10000;

inline constexpr std::string_view basin_methods = "finite-volume multiquadric rbf-fd";

/// The numbers that an option takes. They are always finite.
struct Range {
  double least = -std::numeric_limits<double>::infinity();
  double most = std::numeric_limits<double>::infinity();
  bool least_excluded = false;

  bool holds(double value) const;
  /// Such as "above 0" or "from 0.5 to 1"; "" for any number.
  std::string in_words() const;
};

/// The member of a Case that holds an option.
using Slot =
    std::variant<double*, std::optional<double>*, std::int64_t*, bool*, std::optional<bool>*, std::string*,
                 Series*, std::vector<MapPoint>*, std::vector<Section>*, std::vector<Constituent>*,
                 std::vector<SolitaryWave>*, std::vector<std::string>*, Scatter*, Weather*,
                 std::shared_ptr<const BasinMesh>*, std::shared_ptr<const Outline>*, std::vector<Rule>*,
                 std::shared_ptr<const Raster>*, std::vector<double>*, std::shared_ptr<const ReachTable>*>;

struct Option {
  struct Place {
    Scope scope;
    Slot (*slot)(Case& description, std::size_t item);
  };

  std::string_view key;  ///< within its item, such as "shape.width"; in full for the model's own
  Place place;
  OptionType type = OptionType::number;
  std::string_view unit;
  std::optional<Quantity> quantity;  ///< what to look for in a file
  std::string_view columns;          ///< the headings of a curve's table
  Range range;
  std::string_view choices;   ///< the words a text may be, with spaces between; empty for any
  std::string_view fallback;  ///< the default in words, when a new Case does not hold it
  std::string_view replaces;  ///< keys of the same item that cannot be given with it
  std::string_view methods;   ///< the methods that take it, with spaces between; empty for all
  bool live = false;          ///< can be set between steps
  std::string_view meaning;
};

std::span<const Option> all_options();

/// Whether it drives the water over time, and so must cover the run.
bool is_forcing(const Option& option);

/// The option with this key within its scope, or null.
const Option* find_option(Scope scope, std::string_view key);

/// The keys of a scope, and the tables that hold them ("shape" as well as "shape.width").
std::vector<std::string> known_keys(Scope scope);

/// The option that holds the model's initial level or depth when that varies over a basin; otherwise null.
const Option* basin_twin(const Option& option);

/// The words of a list such as `choices`.
std::vector<std::string> words_of(std::string_view list);
bool has_word(std::string_view list, std::string_view word);

}  // namespace thalweg
