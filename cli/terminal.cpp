#include "terminal.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

namespace thalweg::cli {
namespace {

bool silent = false;

/// A closed pipe must not stop a run, so a failure to print is let pass.
void put(const std::string& text, std::FILE* stream) { std::fputs(text.c_str(), stream); }

std::size_t terminal_columns() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

std::string printable(std::string_view text) {
  const auto byte = [&](std::size_t i) { return i < text.size() ? static_cast<unsigned char>(text[i]) : 0; };
  std::string clean;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool two_bytes = byte(i) == 0xC2 && byte(i + 1) >= 0x80 && byte(i + 1) < 0xA0;  // U+0080 to U+009F
    clean += two_bytes || byte(i) < 0x20 || byte(i) == 0x7F ? ' ' : text[i];
    if (two_bytes) ++i;
  }
  return clean;
}

std::string duration_text(double seconds) {
  if (seconds < 120) return fmt::format("{:.3g} s", seconds);
  if (seconds < 2 * 3600) return fmt::format("{:.3g} min", seconds / 60);
  if (seconds < 4 * 86400) return fmt::format("{:.3g} h", seconds / 3600);
  return fmt::format("{:.4g} d", seconds / 86400);
}

void fall_silent() { silent = true; }

void say(std::string_view line) {
  if (!silent) put(printable(line) + '\n', stdout);
}

void complain(std::string_view kind, std::string_view message) {
  if (silent && kind != "error") return;
  put(fmt::format("thalweg: {}: {}\n", kind, printable(message)), stderr);
}

ProgressBar::ProgressBar(bool wanted) : enabled_(wanted && !silent && isatty(STDERR_FILENO) != 0) {}

void ProgressBar::show(double time, double until) {
  if (!enabled_) return;
  const Clock::time_point now = Clock::now();
  if (!first_time_) {
    first_time_ = time;
    began_ = now;
  } else if (now < next_draw_) {
    return;
  }
  next_draw_ = now + std::chrono::milliseconds(100);

  constexpr std::size_t width = 30;
  const double fraction = std::clamp(time / until, 0.0, 1.0);
  const std::string filled(static_cast<std::size_t>(fraction * width), '#');
  std::string line = fmt::format("[{:.<{}}] {:3.0f}%  {} of {}", filled, width, 100 * fraction,
                                 duration_text(time), duration_text(until));
  if (time > *first_time_) {
    const double pace = std::chrono::duration<double>(now - began_).count() / (time - *first_time_);
    line += fmt::format(", {} left", duration_text(std::ceil(pace * (until - time))));
  }
  put('\r' + line.substr(0, terminal_columns() - 1) + "\x1b[K", stderr);
  drawn_ = true;
}

void ProgressBar::erase() {
  if (drawn_) put("\r\x1b[K", stderr);
  drawn_ = false;
}

}  // namespace thalweg::cli
