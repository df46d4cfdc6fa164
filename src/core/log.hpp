#pragma once

#include <fmt/core.h>

#include <cstddef>
#include <functional>
#include <string>
#include <utility>
#include <vector>

namespace thalweg {

enum class Severity : int { info = 0, warning = 1 };

/// Passes messages to the host, and keeps the warnings for the summary.
class Log {
 public:
  using Listener = std::function<void(Severity, const std::string&)>;
  static constexpr std::size_t most_kept = 1000;

  /// A new listener first hears the warnings kept so far: those of loading come before it can be set.
  void listen(Listener listener);
  const std::vector<std::string>& warnings() const { return warnings_; }

  template <typename... Args>
  void info(fmt::format_string<Args...> format, Args&&... args) {
    say(Severity::info, fmt::format(format, std::forward<Args>(args)...));
  }

  template <typename... Args>
  void warn(fmt::format_string<Args...> format, Args&&... args) {
    say(Severity::warning, fmt::format(format, std::forward<Args>(args)...));
  }

 private:
  void say(Severity severity, const std::string& message);

  Listener listener_;
  std::vector<std::string> warnings_;
};

}  // namespace thalweg
