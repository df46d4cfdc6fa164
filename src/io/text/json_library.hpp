#pragma once

#include <nlohmann/json.hpp>

#include "io/text/json.hpp"

// Include this in the place of the library's header. Its destructor allocates a stack, and so ends the
// process when memory has run out. These recurse instead, which is safe since no value here is nested deeply.

namespace thalweg {

template <typename Value>
void release_json(Value& value, nlohmann::json::value_t type) noexcept {
  using Type = nlohmann::json::value_t;
  if (type == Type::object) delete value.object;
  if (type == Type::array) delete value.array;
  if (type == Type::string) delete value.string;
  if (type == Type::binary) delete value.binary;
}

}  // namespace thalweg

template <>
inline void nlohmann::json::json_value::destroy(value_t t) {
  thalweg::release_json(*this, t);
}

template <>
inline void nlohmann::ordered_json::json_value::destroy(value_t t) {
  thalweg::release_json(*this, t);
}
