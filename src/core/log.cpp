#include "core/log.hpp"

namespace thalweg {

void Log::listen(Listener listener) {
  listener_ = std::move(listener);
  if (!listener_) return;
  for (const std::string& warning : warnings_) listener_(Severity::warning, warning);
}

void Log::say(Severity severity, const std::string& message) {
  if (severity == Severity::warning && warnings_.size() < most_kept) warnings_.push_back(message);
  if (listener_) listener_(severity, message);
}

}  // namespace thalweg
