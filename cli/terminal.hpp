#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

namespace thalweg::cli {

/// The text with each control character as a space, so that a name or title cannot drive the terminal.
std::string printable(std::string_view text);

/// A length of time in the unit that suits it, such as "90 s" or "2.5 h".
std::string duration_text(double seconds);

/// For all but the first of several processes, which would repeat it. Only errors are still written.
void fall_silent();

/// Writes one line to standard output.
void say(std::string_view line);
/// Writes "thalweg: KIND: MESSAGE" to standard error.
void complain(std::string_view kind, std::string_view message);

/// One line on standard error, redrawn in place. It is shown only on a terminal.
class ProgressBar {
 public:
  explicit ProgressBar(bool wanted);

  void show(double time, double until);
  void erase();

 private:
  using Clock = std::chrono::steady_clock;

  bool enabled_;
  bool drawn_ = false;
  std::optional<double> first_time_;
  Clock::time_point began_;
  Clock::time_point next_draw_;
};

}  // namespace thalweg::cli
