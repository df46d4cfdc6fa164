// Calibration, Delft-FEWS and MPI.

#include "forecast/calibration.hpp"
#include "forecast/fews_run.hpp"
#include "handle.hpp"

using namespace thalweg;
using namespace thalweg::capi;

int thalweg_calibrate(thalweg_model* model) {
  return changing(model, [&](Model& m, FloatingPointScope& scope) {
    calibrate(m, [&](double runs) { return report_progress(*model, scope, runs, 0); });
  });
}

int thalweg_run_fews(thalweg_model* model, const char* run_file) {
  return changing(model, [&](Model& m, FloatingPointScope& scope) {
    run_for_fews(m, text(run_file, "run_file"),
                 [&](double time, double end) { return report_progress(*model, scope, time, end); });
  });
}

int thalweg_set_communicator(thalweg_model* model, int64_t communicator) {
  return changing(model, [&](Model& m) {
    m.draft();  // which refuses before MPI is touched
    m.set_team(join_team(communicator));
  });
}
