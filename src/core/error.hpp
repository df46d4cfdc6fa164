#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>

namespace thalweg {

/// Why a call failed. The numbers are those of the C header.
enum class Status : int {
  ok = 0,
  argument = 1,     ///< a null pointer, a wrong buffer size, an unknown name
  input = 2,        ///< the description of the model is wrong
  order = 3,        ///< the call is not allowed in the model's present state
  file = 4,         ///< a file cannot be read or written
  solver = 5,       ///< the numerical method cannot go on
  unsupported = 6,  ///< the chosen method, or this build, cannot do that
  cancelled = 7,
  memory = 8,
  internal = 9,
};

/// Where a piece of input was written. Input given through the API has no file.
struct Origin {
  std::shared_ptr<const std::string> file;
  std::int64_t line = 0;  ///< from 1; 0 for the file as a whole

  /// "file:line: ", "file: " or "", to stand before a message.
  std::string prefix() const;
};

class Error : public std::runtime_error {
 public:
  Error(Status status, const std::string& message) : std::runtime_error(message), status_(status) {}
  Status status() const { return status_; }

 private:
  Status status_;
};

Status status_of(const std::exception& error);

template <typename... Args>
[[noreturn]] void fail(Status status, fmt::format_string<Args...> format, Args&&... args) {
  throw Error(status, fmt::format(format, std::forward<Args>(args)...));
}

/// Refuses bad input, naming the file and line it came from.
template <typename... Args>
[[noreturn]] void refuse(const Origin& origin, fmt::format_string<Args...> format, Args&&... args) {
  throw Error(Status::input, origin.prefix() + fmt::format(format, std::forward<Args>(args)...));
}

}  // namespace thalweg
