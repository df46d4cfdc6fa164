#pragma once

#include <cstddef>

namespace thalweg {

struct RowRange {
  std::size_t begin = 0;
  std::size_t end = 0;

  std::size_t size() const { return end - begin; }
};

}  // namespace thalweg
