#pragma once

#include <limits>
#include <span>
#include <vector>

#include "core/field.hpp"
#include "solvers/channel/channel.hpp"

namespace thalweg {

/// Stands for a value that a host's write leaves alone.
inline constexpr double unchanged = std::numeric_limits<double>::quiet_NaN();

/// The fields that a host may write.
inline bool is_channel_state(Field field) {
  return field.site == Site::network &&
         (field.quantity == Quantity::water_level || field.quantity == Quantity::depth ||
          field.quantity == Quantity::discharge);
}

inline void check_depths(std::span<const double> depths) {
  for (std::size_t i = 0; i < depths.size(); ++i) {
    if (depths[i] < 0) fail(Status::argument, "depth {} of network.depth is negative: {}", i, depths[i]);
  }
}

/// The level at each point where the written levels or depths differ from those `now`.
inline std::vector<double> changed_levels(const Channel& channel, std::span<const double> values,
                                          std::span<const double> now, bool as_depth) {
  if (as_depth) check_depths(values);
  std::vector<double> levels(values.size(), unchanged);
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (values[i] != now[i]) levels[i] = values[i] + (as_depth ? channel.bed(i) : 0);
  }
  return levels;
}

}  // namespace thalweg
