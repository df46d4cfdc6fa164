/* A small model framework: it drives the lateral inflow of a case through BMI, and reads a level back.
 * Usage: host CASE */
#include <stdio.h>
#include <thalweg/bmi.h>

static int route(Bmi* bmi, const char* case_path) {
  double* levels = NULL;
  if (bmi->initialize(bmi, case_path)) return BMI_FAILURE;
  if (bmi->get_value_ptr(bmi, "channel_station_water_surface__elevation", (void**)&levels))
    return BMI_FAILURE;
  for (int hour = 1; hour <= 2; ++hour) {
    int first = 0;
    double runoff = 5.0 * hour;
    if (bmi->set_value_at_indices(bmi, "channel_lateral_water__volume_inflow_rate", &first, 1, &runoff) ||
        bmi->update_until(bmi, 3600.0 * hour)) {
      return BMI_FAILURE;
    }
    printf("%d h  %.3f m\n", hour, levels[0]);
  }
  return BMI_SUCCESS;
}

int main(int argc, char** argv) {
  Bmi bmi;
  thalweg_register_bmi(&bmi);
  const int status = route(&bmi, argc > 1 ? argv[1] : "case.toml");
  if (status != BMI_SUCCESS) puts(thalweg_last_error());
  bmi.finalize(&bmi);
  return status;
}
