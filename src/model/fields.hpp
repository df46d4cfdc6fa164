#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "model/simulation.hpp"

namespace thalweg {

/// A field as the host sees it: the solver's or the model's own.
struct NamedField {
  std::string name;  ///< LOCATION.QUANTITY
  std::string_view unit;
  std::string_view meaning;
  std::size_t size = 0;
  std::function<void(const Simulation&, std::span<double>)> read;
  std::function<void(Simulation&, std::span<const double>, Log&)> write;  ///< empty if it cannot be written

  /// "unit", "location", "meaning" or "writable".
  std::string_view attribute(std::string_view which) const;
};

/// The number of values of a field at a site.
std::size_t site_size(const Simulation& simulation, Site site);

/// The fields of a simulation and of its copies.
class Fields {
 public:
  explicit Fields(const Simulation& simulation);

  std::span<const std::string> names() const { return names_; }
  /// An unknown name is Status::argument. Allocates nothing.
  const NamedField& find(std::string_view name) const;

  /// These two check the number of values; `write` also that they are finite.
  void read(const Simulation& simulation, std::string_view name, std::span<double> values) const;
  void write(Simulation& simulation, std::string_view name, std::span<const double> values, Log& log) const;
  /// Takes the place of any field of that name.
  void add(NamedField field);

 private:
  std::vector<NamedField> fields_;
  std::vector<std::string> names_;
};

}  // namespace thalweg
