#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "core/checksum.hpp"
#include "core/state.hpp"

// A state holds only doubles. Names and values are known in it by hashes that a double holds exactly.

namespace thalweg {

inline double stored_hash(const Checksum& sum) { return static_cast<double>(sum.value() % (1ULL << 53)); }

inline double stored_hash(std::string_view name) {
  Checksum sum;
  sum.add(name);
  return stored_hash(sum);
}

/// An array whose length only the state knows.
inline std::span<const double> whole_array(const State& state, std::string_view name) {
  const auto found = state.arrays().find(name);
  return state.get(name, found == state.arrays().end() ? 0 : found->second.size());
}

}  // namespace thalweg
