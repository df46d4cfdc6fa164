/* Steady seepage under a dam with a flat base, on a permeable layer over rock. The head h obeys
 * div(k grad h) = 0. It is given on the bed on each side of the dam; nothing flows through the rest. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <thalweg/thalweg.h>

static const double pi = 3.14159265358979323846;
static const double length = 80, depth = 10, heel = 30, toe = 50; /* m */
static const double reservoir = 12, tailwater = 2;                /* m */
static const double conductivity = 1e-5;                          /* m/s */

static void check(int status) {
  if (status == THALWEG_OK) return;
  fprintf(stderr, "%s\n", thalweg_last_error());
  _Exit(EXIT_FAILURE);
}

/* The arithmetic-geometric mean of 1 and b. The elliptic integral K(m) is pi / (2 mean(sqrt(1 - m^2))). */
static double mean(double b) {
  double a = 1;
  for (int i = 0; i < 10; ++i) {
    const double geometric = sqrt(a * b);
    a = (a + b) / 2;
    b = geometric;
  }
  return a;
}

/* By conformal mapping, for an endless layer:  q = k H K(m') / (2 K(m)),  m = tanh(pi base / (4 depth)). */
static double exact_discharge(void) {
  const double m = tanh(pi * (toe - heel) / (4 * depth));
  return conductivity * (reservoir - tailwater) * mean(sqrt(1 - m * m)) / (2 * mean(m));
}

int main(void) {
  thalweg_elliptic* ground = NULL;
  check(thalweg_elliptic_create(length, depth, &ground));
  check(thalweg_elliptic_set_option(ground, "order", "4"));
  check(thalweg_elliptic_set_option(ground, "level", "9"));
  check(thalweg_elliptic_set_coefficient(ground, "a", &conductivity, 1, 1));
  check(thalweg_elliptic_set_boundary(ground, "north", "value", 0, heel, &reservoir, 1));
  check(thalweg_elliptic_set_boundary(ground, "north", "value", toe, length, &tailwater, 1));
  check(thalweg_elliptic_solve(ground));

  const double x[] = {35, 40, 45}, y[] = {depth, depth, depth};
  double head[3], inflow[2];
  check(thalweg_elliptic_evaluate(ground, "u", x, y, head, 3));
  check(thalweg_elliptic_get_result(ground, "inflow", inflow, 2));
  thalweg_elliptic_destroy(ground);

  for (int i = 0; i < 3; ++i)
    printf("Head on the base, %2.0f m from the heel: %.3f m\n", x[i] - heel, head[i]);
  printf("Discharge: %.4e m2/s in, %.4e out; exact %.4e\n", inflow[0], -inflow[1], exact_discharge());
  return fabs(inflow[0] / exact_discharge() - 1) < 0.005 ? EXIT_SUCCESS : EXIT_FAILURE;
}
