// Running, fields, results and state.

#include <functional>

#include "handle.hpp"

using namespace thalweg;
using namespace thalweg::capi;

int thalweg_initialize(thalweg_model* model) {
  return changing(model, [](Model& m) { m.initialize(); });
}

int thalweg_step(thalweg_model* model, double* time) {
  return changing(model, [&](Model& m) {
    m.step();
    if (time != nullptr) *time = m.time();
  });
}

int thalweg_run_until(thalweg_model* model, double time) {
  return changing(model, [&](Model& m, FloatingPointScope& scope) {
    const auto go_on = [&](double reached) {
      deliver_messages(*model, scope);
      if (model->doomed || model->progress_callback == nullptr) return !model->doomed;
      const int stop =
          scope.outside([&] { return model->progress_callback(model->progress_context, reached, time); });
      return stop == 0 && !model->doomed;
    };
    m.run_until(time, std::cref(go_on));  // by reference, so that nothing is allocated
  });
}

int thalweg_get_time(const thalweg_model* model, double* time) {
  return reading(model, [&](const Model& m) { required(time, "time") = m.time(); });
}

int thalweg_field_size(const thalweg_model* model, const char* name, int64_t* size) {
  return reading(model, [&](const Model& m) {
    required(size, "size") = static_cast<int64_t>(m.fields().find(text(name, "name")).size);
  });
}

int thalweg_field_attribute(const thalweg_model* model, const char* name, const char* attribute, char* buffer,
                            int64_t capacity, int64_t* length) {
  return reading(model, [&](const Model& m) {
    give_text(m.fields().find(text(name, "name")).attribute(text(attribute, "attribute")), buffer, capacity,
              length);
  });
}

int thalweg_get_field(const thalweg_model* model, const char* name, double* values, int64_t size) {
  return reading(model, [&](const Model& m) {
    m.fields().read(m.simulation(), text(name, "name"), array(values, size, "values"));
  });
}

int thalweg_set_field(thalweg_model* model, const char* name, const double* values, int64_t size) {
  return changing(model, [&](Model& m) { m.set_field(text(name, "name"), array(values, size, "values")); });
}

int thalweg_open_results(thalweg_model* model, const char* directory) {
  return changing(model, [&](Model& m) { m.open_results(text(directory, "directory")); });
}

int thalweg_close_results(thalweg_model* model) {
  return changing(model, [](Model& m) { m.close_results(); });
}

int thalweg_get_summary(const thalweg_model* model, char* buffer, int64_t capacity, int64_t* length) {
  return reading(model, [&](const Model& m) { give_text(m.summary(), buffer, capacity, length); });
}

int thalweg_save_state(const thalweg_model* model, const char* path) {
  return reading(model, [&](const Model& m) { m.simulation().save_state(text(path, "path")); });
}

int thalweg_load_state(thalweg_model* model, const char* path) {
  return changing(model, [&](Model& m) { m.load_state(text(path, "path")); });
}
