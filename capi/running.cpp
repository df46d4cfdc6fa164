// Running, fields, results and state.

#include <algorithm>
#include <functional>

#include "forecast/ensemble.hpp"
#include "handle.hpp"
#include "report/report.hpp"

using namespace thalweg;
using namespace thalweg::capi;

int thalweg_initialize(thalweg_model* model) {
  return changing(model, [](Model& m) { m.initialize(make_run); });
}

int thalweg_step(thalweg_model* model, double* time) {
  return changing(model, [&](Model& m) {
    m.step();
    if (time != nullptr) *time = m.time();
  });
}

int thalweg_run_until(thalweg_model* model, double time) {
  return changing(model, [&](Model& m, FloatingPointScope& scope) {
    const auto go_on = [&](double reached) { return report_progress(*model, scope, reached, time); };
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
  return reading(model, [&](const Model& m) { m.save_state(text(path, "path")); });
}

int thalweg_load_state(thalweg_model* model, const char* path) {
  return changing(model, [&](Model& m) { m.load_state(std::filesystem::path(text(path, "path"))); });
}

int thalweg_state_size(const thalweg_model* model, int64_t* size) {
  return reading(model, [&](const Model& m) { required(size, "size") = std::ssize(pack_state(m.state())); });
}

int thalweg_get_state(const thalweg_model* model, double* values, int64_t size) {
  return reading(model, [&](const Model& m) {
    const std::vector<double> packed = pack_state(m.state());
    if (size != std::ssize(packed))
      fail(Status::argument, "the state has {} values, but the buffer's size is {}", packed.size(), size);
    std::ranges::copy(packed, array(values, size, "values").begin());
  });
}

int thalweg_set_state(thalweg_model* model, const double* values, int64_t count) {
  return changing(model, [&](Model& m) { m.load_state(unpack_state(array(values, count, "values"))); });
}

int thalweg_write_report(const char* directory, const char* path) {
  return guarded(
      [&](FloatingPointScope& /*scope*/) { write_report(text(directory, "directory"), text(path, "path")); });
}
