/* scenario.c through BMI, loaded as NOAA NextGen loads it: by dlopen, and read through pointers taken once.
 * Usage: scenario_bmi LIBRARY CASE */
#include <dlfcn.h>
#include <stdio.h>
#include <string.h>
#include <thalweg/bmi.h>

static int report(Bmi* bmi, const double* levels, const double* discharges) {
  double time = 0;
  const int status = bmi->get_current_time(bmi, &time);
  printf("time %.17g\n", time);
  for (int i = 0; i < 2; ++i) printf("level %.17g\ndischarge %.17g\n", levels[i], discharges[i]);
  return status;
}

int main(int argc, char** argv) {
  void* library = argc == 3 ? dlopen(argv[1], RTLD_NOW | RTLD_LOCAL) : NULL;
  void* symbol = library ? dlsym(library, "thalweg_register_bmi") : NULL;
  if (!symbol) return 2;
  Bmi* (*registration)(Bmi*) = NULL;
  memcpy((void*)&registration, (void*)&symbol, sizeof symbol);

  Bmi own;
  Bmi* bmi = registration(&own);
  double* levels = NULL;
  double* discharges = NULL;
  double inflow = 85.5;
  double runoff = 4.25;
  return bmi->initialize(bmi, argv[2]) ||
         bmi->get_value_ptr(bmi, "channel_station_water_surface__elevation", (void**)&levels) ||
         bmi->get_value_ptr(bmi, "channel_station_water__volume_flow_rate", (void**)&discharges) ||
         bmi->update(bmi) || report(bmi, levels, discharges) ||
         bmi->set_value(bmi, "channel_boundary_water__volume_inflow_rate", &inflow) ||
         bmi->set_value(bmi, "channel_lateral_water__volume_inflow_rate", &runoff) ||
         bmi->update_until(bmi, 3600) || report(bmi, levels, discharges) ||
         printf("refused %d\n", bmi->update_until(bmi, 60) == BMI_FAILURE) < 0 ||
         bmi->update_until(bmi, 7200) || report(bmi, levels, discharges) || bmi->finalize(bmi);
}
