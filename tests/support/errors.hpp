#pragma once

#include <gmock/gmock.h>

#include <string>

#include "core/error.hpp"

namespace thalweg::test {

/// Matches a callable that throws an Error whose message holds every one of `parts`.
template <typename... Parts>
auto Refuses(const Parts&... parts) {
  return testing::ThrowsMessage<Error>(testing::AllOf(testing::HasSubstr(std::string(parts))...));
}

}  // namespace thalweg::test
