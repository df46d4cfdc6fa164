#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/case_file/values.hpp"
#include "io/series/series_file.hpp"

// Internal to this folder, as it brings in toml++.

namespace thalweg {

/// Reads the parts of one option's value, and refuses them in that option's name.
class NodeReader {
 public:
  NodeReader(const Subject& subject, Search search, Log& log)
      : subject_(subject), search_(search), log_(log) {}

 protected:
  OptionType type() const { return subject_.option().type; }
  Origin origin(const toml::node& node) const { return origin_in(subject_.origin, node.source()); }
  [[noreturn]] void refuse_type(const toml::node& node) const;
  [[noreturn]] void refuse_at(const toml::node& node, std::string_view cause) const;

  double number(const toml::node& node) const;
  double number_or(const toml::table& fields, std::string_view key, double fallback) const;
  /// Names such as 12 and codes such as 60 are often written without quotes.
  std::string text(const toml::node& node) const;
  double instant(const toml::node& node) const;
  const toml::array& array(const toml::node& node) const;
  /// A table with all of the `required` keys, and none but those and the `optional` ones.
  const toml::table& table(const toml::node& node, std::string_view required,
                           std::string_view optional) const;
  std::filesystem::path file(const toml::node& node) const;
  SeriesFile series_file(const toml::node& node) const;
  /// Adds a point's x to a series: a number or, in a series over time, a date.
  void add_x(Series& series, const toml::node& node) const;

  template <typename Read>
  auto each(const toml::node& node, Read read) const {
    std::vector<decltype(read(node))> elements;
    for (const toml::node& entry : array(node)) elements.push_back(read(entry));
    return elements;
  }

  std::vector<double> numbers(const toml::node& node) const;

  const Subject& subject_;
  Search search_;
  Log& log_;
};

/// The value of an option of a type that only basins have.
Value basin_value_from(const toml::node& node, const Subject& subject, Search search, Log& log);

}  // namespace thalweg
