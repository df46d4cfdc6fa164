#include "core/error.hpp"

namespace thalweg {

std::string Origin::prefix() const {
  if (!file) return {};
  return line > 0 ? fmt::format("{}:{}: ", *file, line) : fmt::format("{}: ", *file);
}

Status status_of(const std::exception& error) {
  if (const auto* own = dynamic_cast<const Error*>(&error)) return own->status();
  return dynamic_cast<const std::bad_alloc*>(&error) != nullptr ? Status::memory : Status::internal;
}

}  // namespace thalweg
