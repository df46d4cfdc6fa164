// The life of a handle, and its callbacks.

#include "handle.hpp"
#include "model/import_case.hpp"

namespace thalweg::capi {

void deliver_messages(thalweg_model& handle, FloatingPointScope& scope) {
  for (const auto& message : std::exchange(handle.messages, {})) {
    if (handle.doomed || handle.log_callback == nullptr) return;
    scope.outside([&] {
      handle.log_callback(handle.log_context, static_cast<int>(message.first), message.second.c_str());
    });
  }
}

bool report_progress(thalweg_model& handle, FloatingPointScope& scope, double reached, double until) {
  deliver_messages(handle, scope);
  if (handle.doomed || handle.progress_callback == nullptr) return !handle.doomed;
  const int stop =
      scope.outside([&] { return handle.progress_callback(handle.progress_context, reached, until); });
  return stop == 0 && !handle.doomed;
}

void end_change(thalweg_model& handle, FloatingPointScope& scope) {
  struct Release {
    thalweg_model& handle;
    ~Release() {
      handle.busy = false;
      if (handle.doomed) thalweg_destroy(&handle);
    }
  } const at_last{handle};
  deliver_messages(handle, scope);
}

}  // namespace thalweg::capi

using namespace thalweg;
using namespace thalweg::capi;

const char* thalweg_version(void) { return THALWEG_VERSION; }

int thalweg_create(thalweg_model** model) {
  return guarded([&](FloatingPointScope& /*scope*/) {
    required(model, "model") = nullptr;
    *model = new thalweg_model;
  });
}

int thalweg_load(const char* case_path, thalweg_model** model) {
  return guarded([&](FloatingPointScope& /*scope*/) {
    required(model, "model") = nullptr;
    *model = new thalweg_model{Model(text(case_path, "case_path"))};
  });
}

int thalweg_import(const char* source_path, const char* plan, const char* profile, const char* directory,
                   thalweg_model** model) {
  return guarded([&](FloatingPointScope& /*scope*/) {
    required(model, "model") = nullptr;
    const SourceModel source{text(source_path, "source_path"), std::string(text(plan, "plan")),
                             std::string(text(profile, "profile"))};
    const std::filesystem::path folder = text(directory, "directory");
    const std::vector<std::string> warnings = import_case(source, folder);
    std::unique_ptr<thalweg_model> made(new thalweg_model{Model(folder / "case.toml")});
    for (const std::string& warning : warnings) made->model.log().warn("{}", warning);
    *model = made.release();
  });
}

int thalweg_clone(const thalweg_model* model, thalweg_model** copy) {
  return guarded([&](FloatingPointScope& /*scope*/) {
    required(copy, "copy") = nullptr;
    *copy = new thalweg_model{required(model, "model").model};
  });
}

void thalweg_destroy(thalweg_model* model) {
  if (model == nullptr) return;
  if (model->busy) {
    model->doomed = true;
    return;
  }
  const FloatingPointScope scope;
  try {
    if (model->model.results_open()) model->model.close_results();
  } catch (...) {
    translate_exception();
  }
  delete model;
}

int thalweg_set_log_callback(thalweg_model* model, thalweg_log_callback callback, void* context) {
  return changing(model, [&](Model& m) {
    model->log_callback = callback;
    model->log_context = context;
    const auto queue = [model](Severity severity, const std::string& message) {
      model->messages.emplace_back(severity, message);
    };
    m.log().listen(callback != nullptr ? queue : Log::Listener());
  });
}

int thalweg_set_progress_callback(thalweg_model* model, thalweg_progress_callback callback, void* context) {
  return changing(model, [&](Model& /*m*/) {
    model->progress_callback = callback;
    model->progress_context = context;
  });
}
