#pragma once

#include <thalweg/thalweg.h>

#include <string>
#include <utility>
#include <vector>

#include "guard.hpp"
#include "model/model.hpp"

/// A model, with its host's callbacks.
struct thalweg_model {
  thalweg::Model model;
  thalweg_log_callback log_callback = nullptr;
  void* log_context = nullptr;
  thalweg_progress_callback progress_callback = nullptr;
  void* progress_context = nullptr;

  /// Messages wait here until the model is between steps, so that a callback reads a whole state.
  std::vector<std::pair<thalweg::Severity, std::string>> messages;
  bool busy = false;    ///< a call that changes the model is under way, so any other comes from a callback
  bool doomed = false;  ///< a callback has destroyed it, and it goes when that call returns
};

namespace thalweg::capi {

void deliver_messages(thalweg_model& handle, FloatingPointScope& scope);

/// Delivers the messages and calls the progress callback. False if the host wants the work stopped.
bool report_progress(thalweg_model& handle, FloatingPointScope& scope, double reached, double until);

/// Ends a call that changed the model: delivers its messages, and carries out a deferred thalweg_destroy.
void end_change(thalweg_model& handle, FloatingPointScope& scope);

/// Runs `work(const Model&)`.
template <typename Work>
int reading(const thalweg_model* handle, Work work) noexcept {
  return guarded([&](FloatingPointScope& /*scope*/) { work(required(handle, "model").model); });
}

/// Runs `work(Model&)` or `work(Model&, FloatingPointScope&)`, unless the call comes from a callback.
template <typename Work>
int changing(thalweg_model* handle, Work work) noexcept {
  return guarded([&](FloatingPointScope& scope) {
    if (std::exchange(required(handle, "model").busy, true)) {
      fail(Status::order, "a model cannot be changed from its own callback");
    }
    try {
      if constexpr (std::is_invocable_v<Work, Model&>) {
        work(handle->model);
      } else {
        work(handle->model, scope);
      }
    } catch (...) {
      end_change(*handle, scope);
      throw;
    }
    end_change(*handle, scope);
  });
}

}  // namespace thalweg::capi
