/* An error would leak the library's handle, so every argument is read, and every result made, before it
 * exists. */
#include "elliptic.h"

enum { WIDTH, HEIGHT, OPTIONS, COEFFICIENTS, BOUNDARY, X, Y };
enum { QUANTITIES = 3, RESULTS = 6 };

static const char* result_names[RESULTS] = {"u", "du_dx", "du_dy", "inflow", "unknowns", "iterations"};

typedef struct {
  Argument* cells;
  size_t columns;
} Table;

static Table read_table(const mxArray* array, const char* kinds, size_t rows, const char* name) {
  if (!mxIsCell(array) || (!mxIsEmpty(array) && mxGetM(array) != rows)) {
    raise_status(THALWEG_ERROR_ARGUMENT, "%s must be in a cell array of %zu rows", name, rows);
  }
  const size_t count = mxGetNumberOfElements(array);
  const Table table = {mxCalloc(count + 1, sizeof(Argument)), count / rows};
  for (size_t i = 0; i < count; ++i) {
    const mxArray* cell = mxGetCell(array, (mwIndex)i);
    if (cell == NULL) raise_status(THALWEG_ERROR_ARGUMENT, "%s is missing", name);
    table.cells[i] = to_argument(kinds[i % rows], cell, name);
  }
  return table;
}

static int describe(thalweg_elliptic* problem, Table options, Table coefficients, Table boundary) {
  int status = THALWEG_OK;
  for (size_t i = 0; i < options.columns && status == THALWEG_OK; ++i) {
    const Argument* o = options.cells + 2 * i;
    status = thalweg_elliptic_set_option(problem, o[0].text, o[1].text);
  }
  for (size_t i = 0; i < coefficients.columns && status == THALWEG_OK; ++i) {
    const Argument* c = coefficients.cells + 3 * i;
    const Vector samples = c[1].vector;
    const int64_t columns =
        c[2].number >= 1 && c[2].number <= (double)samples.count ? (int64_t)c[2].number : 0;
    status = thalweg_elliptic_set_coefficient(problem, c[0].text, samples.values, columns,
                                              columns > 0 ? samples.count / columns : 0);
  }
  for (size_t i = 0; i < boundary.columns && status == THALWEG_OK; ++i) {
    const Argument* b = boundary.cells + 5 * i;
    status = thalweg_elliptic_set_boundary(problem, b[0].text, b[1].text, b[2].number, b[3].number,
                                           b[4].vector.values, b[4].vector.count);
  }
  return status;
}

mxArray* solve_elliptic(const Argument* a) {
  const Table options = read_table(a[OPTIONS].table, "tt", 2, "solveElliptic: an option");
  const Table coefficients = read_table(a[COEFFICIENTS].table, "tvn", 3, "solveElliptic: a coefficient");
  const Table boundary = read_table(a[BOUNDARY].table, "ttnnv", 5, "solveElliptic: an entry of 'boundary'");
  const int64_t points = a[X].vector.count;
  if (a[Y].vector.count != points) raise_status(THALWEG_ERROR_ARGUMENT, "'x' and 'y' must be of one size");

  const int64_t sizes[RESULTS] = {points, points, points, (int64_t)boundary.columns, 1, 1};
  double* values[RESULTS];
  mxArray* result = mxCreateStructMatrix(1, 1, RESULTS, result_names);
  for (int i = 0; i < RESULTS; ++i) {
    mxArray* column = mxCreateDoubleMatrix((mwSize)sizes[i], 1, mxREAL);
    values[i] = mxGetPr(column);
    mxSetFieldByNumber(result, 0, i, column);
  }

  thalweg_elliptic* problem = NULL;
  check(thalweg_elliptic_create(a[WIDTH].number, a[HEIGHT].number, &problem));
  int status = describe(problem, options, coefficients, boundary);
  if (status == THALWEG_OK) status = thalweg_elliptic_solve(problem);
  for (int i = 0; i < RESULTS && status == THALWEG_OK; ++i) {
    status = i < QUANTITIES ? thalweg_elliptic_evaluate(problem, result_names[i], a[X].vector.values,
                                                        a[Y].vector.values, values[i], points)
                            : thalweg_elliptic_get_result(problem, result_names[i], values[i], sizes[i]);
  }
  thalweg_elliptic_destroy(problem);
  check(status);
  return result;
}
