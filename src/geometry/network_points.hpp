#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace thalweg {

/// The points at which a method gives its `network.*` fields: reach after reach, each from its first
/// chainage to its last. A junction appears once in each of its reaches, and a structure or a step in the
/// bed has a point on either side, at one chainage.
struct NetworkPoints {
  std::vector<std::size_t> first{0};  ///< reach r has the points first[r] to first[r + 1] - 1
  std::vector<double> chainage;

  std::size_t size() const { return chainage.size(); }
  std::size_t reaches() const { return first.size() - 1; }
  std::span<const double> along(std::size_t reach) const {
    return std::span(chainage).subspan(first[reach], first[reach + 1] - first[reach]);
  }
};

}  // namespace thalweg
