#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace thalweg {

/// Named arrays that hold all a run needs to go on with the same bits.
class State {
 public:
  using Arrays = std::map<std::string, std::vector<double>, std::less<>>;

  /// The array `name`, with `size` values for the caller to fill. Allocates only the first time.
  std::span<double> make(std::string_view name, std::size_t size);
  void put(std::string_view name, std::span<const double> values);
  void put(std::string_view name, double value) { make(name, 1)[0] = value; }

  /// Refuses an array that is missing, has another size, or holds a value that is not finite.
  std::span<const double> get(std::string_view name, std::size_t size) const;
  double get(std::string_view name) const { return get(name, 1)[0]; }

  const Arrays& arrays() const { return arrays_; }

 private:
  Arrays arrays_;
};

}  // namespace thalweg
