/* Builds a small river network in code, and routes a flood through it while deciding, hour by hour, how much
 * to pump out.
 *
 *   spring --- upper ---> fork --- lower (weir) ---> sea
 *   hill ----- brook -----^
 */
#include <stdio.h>
#include <stdlib.h>
#include <thalweg/thalweg.h>

static void check(int status) {
  if (status == THALWEG_OK) return;
  fprintf(stderr, "thalweg: %s\n", thalweg_last_error());
  exit(EXIT_FAILURE); /* NOLINT(concurrency-mt-unsafe) */
}

static void describe_reaches(thalweg_model* model) {
  /* A surveyed reach: a channel between offsets 40 and 64, with a floodplain on each side. */
  const double offsets[] = {0, 5, 40, 44, 60, 64, 100, 105};
  const double top[] = {11, 7.2, 7, 4, 4, 7, 7.2, 11};
  const double bottom[] = {9, 5.2, 5, 2, 2, 5, 5.2, 9};
  check(thalweg_add_reach(model, "upper", "spring", "fork"));
  check(thalweg_add_section(model, "upper", 0, offsets, top, 8, 40, 64));
  check(thalweg_add_section(model, "upper", 4000, offsets, bottom, 8, 40, 64));
  check(thalweg_set_roughness(model, "upper", 0, 0.03, 0.06));

  /* Prismatic reaches take the case file's keys. */
  check(thalweg_add_reach(model, "brook", "hill", "fork"));
  check(thalweg_set_number(model, "reach.brook.length", 1500));
  check(thalweg_set_option(model, "reach.brook.bed", "[[0, 5], [1500, 2]]"));
  check(thalweg_set_option(model, "reach.brook.shape.type", "rectangle"));
  check(thalweg_set_number(model, "reach.brook.shape.width", 6));
  check(thalweg_set_number(model, "reach.brook.manning", 0.035));

  check(thalweg_add_reach(model, "lower", "fork", "sea"));
  check(thalweg_set_number(model, "reach.lower.length", 6000));
  check(thalweg_set_option(model, "reach.lower.bed", "[[0, 2], [6000, -2]]"));
  check(thalweg_set_option(model, "reach.lower.shape.type", "rectangle"));
  check(thalweg_set_number(model, "reach.lower.shape.width", 30));
  check(thalweg_set_number(model, "reach.lower.manning", 0.028));

  check(thalweg_add_structure(model, "mill", "weir", "lower", 2000));
  check(thalweg_set_number(model, "structure.mill.crest", 2));
}

static void describe_flows(thalweg_model* model) {
  const double times[] = {0, 4 * 3600, 12 * 3600};
  const double flood[] = {20, 120, 20};
  check(thalweg_add_boundary(model, "spring"));
  check(thalweg_set_series(model, "boundary.spring.discharge", times, flood, 3));
  check(thalweg_add_boundary(model, "hill"));
  check(thalweg_set_number(model, "boundary.hill.discharge", 3));
  check(thalweg_add_boundary(model, "sea"));
  check(thalweg_add_tide(model, "sea", 44712, 0.8, 90));

  check(thalweg_add_lateral(model, "pump", "lower", 500, 500));
  check(thalweg_add_station(model, "town", "upper", 3500));
  check(thalweg_set_number(model, "time.duration", 12 * 3600));
  check(thalweg_set_number(model, "solver.spacing", 100));
}

int main(void) {
  thalweg_model* model = NULL;
  check(thalweg_create(&model));
  describe_reaches(model);
  describe_flows(model);
  check(thalweg_initialize(model));

  for (int hour = 1; hour <= 12; ++hour) {
    double level = 0;
    check(thalweg_run_until(model, hour * 3600.0));
    check(thalweg_get_field(model, "station.water_level", &level, 1));
    check(thalweg_set_number(model, "lateral.pump.discharge", level > 4.5 ? -10 : 0));
    printf("%2d h  level at the town %.3f m\n", hour, level);
  }

  double pumped = 0;
  double error = 0;
  check(thalweg_get_field(model, "lateral.volume", &pumped, 1));
  check(thalweg_get_field(model, "volume.relative_error", &error, 1));
  printf("pumped out %.0f m3; relative volume error %.1e\n", -pumped, error);
  thalweg_destroy(model);
  return pumped < 0 && error > -1e-12 && error < 1e-12 ? EXIT_SUCCESS : EXIT_FAILURE;
}
