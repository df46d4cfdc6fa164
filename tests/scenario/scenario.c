/* The scenario that every language repeats: build a network in code, step, change a boundary and a lateral,
 * query, provoke an error, go on, destroy. case.toml holds the same network, for interfaces that can only
 * load one. */
#include <stdio.h>
#include <stdlib.h>
#include <thalweg/thalweg.h>

static void check(int status) {
  if (status == THALWEG_OK) return;
  fprintf(stderr, "%s\n", thalweg_last_error());
  exit(EXIT_FAILURE); /* NOLINT(concurrency-mt-unsafe) */
}

static void describe(thalweg_model* model) {
  const double offsets[] = {0, 30, 34, 46, 50, 80};
  const double top[] = {9, 6, 3, 3, 6, 9};
  const double bottom[] = {7, 4, 1, 1, 4, 7};
  const double times[] = {0, 7200};
  const double levels[] = {1.5, 2.25};
  check(thalweg_add_reach(model, "upper", "spring", "fork"));
  check(thalweg_add_section(model, "upper", 0, offsets, top, 6, 30, 50));
  check(thalweg_add_section(model, "upper", 3000, offsets, bottom, 6, 30, 50));
  check(thalweg_set_roughness(model, "upper", 0, 0.03, 0.06));
  check(thalweg_add_reach(model, "lower", "fork", "sea"));
  check(thalweg_set_number(model, "reach.lower.length", 2000));
  check(thalweg_set_option(model, "reach.lower.bed", "[[0, 1.0], [2000, -0.5]]"));
  check(thalweg_set_option(model, "reach.lower.shape.type", "rectangle"));
  check(thalweg_set_number(model, "reach.lower.shape.width", 25));
  check(thalweg_set_number(model, "reach.lower.manning", 0.025));
  check(thalweg_add_structure(model, "mill", "weir", "lower", 1000));
  check(thalweg_set_number(model, "structure.mill.crest", 1.75));
  check(thalweg_add_boundary(model, "spring"));
  check(thalweg_set_number(model, "boundary.spring.discharge", 20));
  check(thalweg_add_boundary(model, "sea"));
  check(thalweg_set_series(model, "boundary.sea.level", times, levels, 2));
  check(thalweg_add_tide(model, "sea", 7200, 0.25, 90));
  check(thalweg_add_lateral(model, "runoff", "upper", 500, 2500));
  check(thalweg_add_station(model, "town", "upper", 1500));
  check(thalweg_add_station(model, "quay", "lower", 1500));
  check(thalweg_set_number(model, "time.duration", 7200));
  check(thalweg_set_number(model, "time.step", 60)); /* short enough for one step to be one BMI update */
  check(thalweg_set_number(model, "output.interval", 3600));
}

static void report(const thalweg_model* model) {
  double time = 0;
  double levels[2];
  double discharges[2];
  check(thalweg_get_time(model, &time));
  check(thalweg_get_field(model, "station.water_level", levels, 2));
  check(thalweg_get_field(model, "station.discharge", discharges, 2));
  printf("time %.17g\n", time);
  for (int i = 0; i < 2; ++i) printf("level %.17g\ndischarge %.17g\n", levels[i], discharges[i]);
}

int main(void) {
  thalweg_model* model = NULL;
  check(thalweg_create(&model));
  describe(model);
  check(thalweg_initialize(model));
  check(thalweg_step(model, NULL));
  report(model);

  check(thalweg_set_number(model, "boundary.spring.discharge", 85.5));
  check(thalweg_set_number(model, "lateral.runoff.discharge", 4.25));
  check(thalweg_run_until(model, 3600));
  report(model);

  printf("refused %d\n", thalweg_run_until(model, 60) == THALWEG_ERROR_ARGUMENT); /* time cannot go back */
  check(thalweg_run_until(model, 7200));
  report(model);
  thalweg_destroy(model);
  return 0;
}
