#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "case/access.hpp"

// The checks that one value can fail alone. They run when it is set, and again in validation.

namespace thalweg {

/// The option that a value is meant for, and where the value was written.
struct Subject {
  const Case& description;
  Key key;
  const Origin& origin;

  const Option& option() const { return *key.option; }

  /// Refuses with a message that starts with the option's full name.
  template <typename... Args>
  [[noreturn]] void refuse(fmt::format_string<Args...> format, Args&&... args) const {
    thalweg::refuse(origin, "{} {}", full_name(description, key),
                    fmt::format(format, std::forward<Args>(args)...));
  }
  /// Refuses a value of the wrong type, saying what the option takes.
  [[noreturn]] void refuse_type() const;
};

void check_value(const Subject& subject, double number);
void check_value(const Subject& subject, const std::string& text);
void check_value(const Subject& subject, const Series& series);
void check_value(const Subject& subject, const std::vector<MapPoint>& path);
void check_value(const Subject& subject, const std::vector<Section>& sections);
void check_value(const Subject& subject, const std::vector<Constituent>& tide);
void check_value(const Subject& subject, const std::vector<SolitaryWave>& waves);

void check_value(const Subject& subject, const std::vector<std::string>& constituents);
void check_value(const Subject& subject, const std::vector<double>& numbers);
void check_value(const Subject& subject, const std::vector<Rule>& rules);
void check_value(const Subject& subject, const Scatter& scatter);
void check_value(const Subject& subject, const Weather& weather);
void check_value(const Subject& subject, const std::shared_ptr<const BasinMesh>& mesh);
void check_value(const Subject& subject, const std::shared_ptr<const Outline>& outline);

void check_value(const Subject& subject, const std::shared_ptr<const Raster>& raster);

void check_value(const Subject& subject, const std::shared_ptr<const ReachTable>& table);

template <typename Number>
void check_value(const Subject& subject, const std::optional<Number>& number) {
  if (number) check_value(subject, *number);
}

/// Real surveys have offsets that step back a little, at undercut banks. Such an overhang is accepted up to
/// this many metres and this share of the section's width, and `prepare` makes it vertical.
inline constexpr double largest_overhang = 1;
inline constexpr double largest_overhang_share = 0.01;

/// Checks a section of a reach, and that it lies beyond the one before it, which may be null.
void check_section(const Section& section, const Section* previous, std::string_view reach);

}  // namespace thalweg
