#include "core/error.hpp"

namespace thalweg {

std::string Origin::prefix() const {
  if (!file) return {};
  return line > 0 ? fmt::format("{}:{}: ", *file, line) : fmt::format("{}: ", *file);
}

}  // namespace thalweg
