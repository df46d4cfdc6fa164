#include "core/state.hpp"

#include <algorithm>
#include <cmath>

#include "core/error.hpp"

namespace thalweg {

std::span<double> State::make(std::string_view name, std::size_t size) {
  auto found = arrays_.find(name);
  if (found == arrays_.end()) found = arrays_.emplace(name, std::vector<double>()).first;
  found->second.resize(size);
  return found->second;
}

void State::put(std::string_view name, std::span<const double> values) {
  std::copy(values.begin(), values.end(), make(name, values.size()).begin());
}

std::span<const double> State::get(std::string_view name, std::size_t size) const {
  const auto found = arrays_.find(name);
  if (found == arrays_.end()) fail(Status::input, "the state has no '{}'", name);
  const std::vector<double>& values = found->second;
  if (values.size() != size) {
    fail(Status::input, "the state has {} values of '{}', and this model needs {}", values.size(), name,
         size);
  }
  if (!std::all_of(values.begin(), values.end(), [](double value) { return std::isfinite(value); })) {
    fail(Status::input, "the state's '{}' holds a value that is not finite", name);
  }
  return values;
}

}  // namespace thalweg
