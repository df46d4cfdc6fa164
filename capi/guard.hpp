#pragma once

#include <thalweg/thalweg.h>

#include <cfenv>
#include <cstdint>
#include <span>
#include <string_view>

#include "core/error.hpp"

// What stands between the host and the library: the floating-point environment, the translation of
// exceptions, and the checks of arguments.

namespace thalweg::capi {

/// While it lives, arithmetic rounds to nearest and never traps. The host's modes and flags then come back.
class FloatingPointScope {
 public:
  FloatingPointScope() { enter(); }
  FloatingPointScope(const FloatingPointScope&) = delete;
  FloatingPointScope& operator=(const FloatingPointScope&) = delete;
  ~FloatingPointScope() { leave(); }

  /// Runs the host's own code in the host's environment.
  template <typename Call>
  auto outside(Call call) {
    struct Return {
      FloatingPointScope& scope;
      ~Return() { scope.enter(); }
    } const afterwards{*this};
    leave();
    return call();
  }

 private:
  void enter() {
    std::fegetenv(&host_);
    std::fesetenv(FE_DFL_ENV);
  }
  void leave() { std::fesetenv(&host_); }

  std::fenv_t host_{};
};

/// Keeps the message of the exception in hand for thalweg_last_error, and gives its status.
int translate_exception() noexcept;

/// Runs `work(FloatingPointScope&)`, and gives its status.
template <typename Work>
int guarded(Work work) noexcept {
  FloatingPointScope scope;
  try {
    work(scope);
    return THALWEG_OK;
  } catch (...) {
    return translate_exception();
  }
}

// `name` is the argument's name in the header.

template <typename T>
T& required(T* pointer, std::string_view name) {
  if (pointer == nullptr) fail(Status::argument, "the argument '{}' is null", name);
  return *pointer;
}

inline std::string_view text(const char* pointer, std::string_view name) { return &required(pointer, name); }

std::size_t count_of(std::int64_t count, std::string_view name);

/// An array of no values may be null.
template <typename T>
std::span<T> array(T* pointer, std::int64_t count, std::string_view name) {
  if (count == 0) return {};
  constexpr std::int64_t most = std::int64_t{1} << 31;
  if (count < 0 || count > most) fail(Status::argument, "the size of '{}' cannot be {}", name, count);
  return {&required(pointer, name), static_cast<std::size_t>(count)};
}

/// Returns text in the caller's buffer, as the header describes.
void give_text(std::string_view value, char* buffer, std::int64_t capacity, std::int64_t* length);

}  // namespace thalweg::capi
