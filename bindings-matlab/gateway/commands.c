/* To bind a C function: write it a function and a row here, and a method of +thalweg/Model.m or, if it takes
 * no model, a file like +thalweg/version.m. */
#include "commands.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "elliptic.h"
#include "models.h"

/* ---- Lifetime ---- */

static mxArray* version(const Argument* a) {
  (void)a;
  return from_text(thalweg_version());
}

static mxArray* live_models(const Argument* a) {
  (void)a;
  return mxCreateDoubleScalar((double)count_models());
}

static mxArray* create(const Argument* a) {
  (void)a;
  thalweg_model* model = NULL;
  check(thalweg_create(&model));
  return adopt_model(model);
}

static mxArray* load(const Argument* a) {
  thalweg_model* model = NULL;
  check(thalweg_load(a[0].text, &model));
  return adopt_model(model);
}

static mxArray* import_model(const Argument* a) {
  thalweg_model* model = NULL;
  check(thalweg_import(a[0].text, a[2].text, a[3].text, a[1].text, &model));
  return adopt_model(model);
}

static mxArray* copy(const Argument* a) {
  thalweg_model* model = NULL;
  check(thalweg_clone(a[0].model, &model));
  mxArray* handle = adopt_model(model);
  mxDestroyArray(take_messages(model)); /* the original has given these warnings already */
  return handle;
}

static int destroy(const Argument* a) {
  release_model(a[0].handle);
  return THALWEG_OK;
}

/* ---- Items and options ---- */

static int64_t common_count(Vector first, Vector second, const char* names) {
  if (first.count == second.count) return first.count;
  raise_status(THALWEG_ERROR_ARGUMENT,
               "%s must be of one length, but have %" PRId64 " and %" PRId64 " values", names, first.count,
               second.count);
}

static int add_item(const Argument* a) { return thalweg_add_item(a[0].model, a[1].text, a[2].text); }

static int add_reach(const Argument* a) {
  return thalweg_add_reach(a[0].model, a[1].text, a[2].text, a[3].text);
}

static int add_section(const Argument* a) {
  const int64_t count = common_count(a[3].vector, a[4].vector, "'offsets' and 'elevations'");
  return thalweg_add_section(a[0].model, a[1].text, a[2].number, a[3].vector.values, a[4].vector.values,
                             count, a[5].number, a[6].number);
}

static int add_structure(const Argument* a) {
  return thalweg_add_structure(a[0].model, a[1].text, a[2].text, a[3].text, a[4].number);
}

static int add_boundary(const Argument* a) { return thalweg_add_boundary(a[0].model, a[1].text); }

static int add_tide(const Argument* a) {
  return thalweg_add_tide(a[0].model, a[1].text, a[2].number, a[3].number, a[4].number);
}

static int add_named_tide(const Argument* a) {
  return thalweg_add_named_tide(a[0].model, a[1].text, a[2].text, a[3].number, a[4].number);
}

static int add_lateral(const Argument* a) {
  return thalweg_add_lateral(a[0].model, a[1].text, a[2].text, a[3].number, a[4].number);
}

static int add_station(const Argument* a) {
  return thalweg_add_station(a[0].model, a[1].text, a[2].text, a[3].number);
}

static int set_option(const Argument* a) { return thalweg_set_option(a[0].model, a[1].text, a[2].text); }

static int set_number(const Argument* a) { return thalweg_set_number(a[0].model, a[1].text, a[2].number); }

static int set_series(const Argument* a) {
  const int64_t count = common_count(a[2].vector, a[3].vector, "'x' and 'y'");
  return thalweg_set_series(a[0].model, a[1].text, a[2].vector.values, a[3].vector.values, count);
}

static int set_roughness(const Argument* a) {
  return thalweg_set_roughness(a[0].model, a[1].text, a[2].number, a[3].number, a[4].number);
}

static mxArray* get_number(const Argument* a) {
  double value = 0;
  check(thalweg_get_number(a[0].model, a[1].text, &value));
  return mxCreateDoubleScalar(value);
}

/* ---- A basin ---- */

/* The corners come face by face, counted from 1 and padded with 0 or NaN. */
static int set_mesh(const Argument* a) {
  const int64_t nodes = common_count(a[1].vector, a[2].vector, "'x' and 'y'");
  common_count(a[1].vector, a[3].vector, "'x' and 'bed'");
  const Vector given = a[4].vector;
  if (!(a[5].number >= 1 && a[5].number <= (double)given.count)) {
    raise_status(THALWEG_ERROR_ARGUMENT, "'faces' must have a row of nodes for each face");
  }
  const int64_t width = (int64_t)a[5].number;
  int64_t* corners = mxMalloc((size_t)given.count * sizeof *corners);
  for (int64_t i = 0; i < given.count; ++i) {
    const double node = isnan(given.values[i]) ? 0 : given.values[i];
    if (node < 0 || node > (double)nodes || node != floor(node)) {
      raise_status(THALWEG_ERROR_INPUT,
                   "the mesh has %" PRId64 " nodes, counted from 1, but face %" PRId64 " names node %g",
                   nodes, i / width + 1, node);
    }
    corners[i] = (int64_t)node - 1;
  }
  return thalweg_set_mesh(a[0].model, a[1].vector.values, a[2].vector.values, a[3].vector.values, nodes,
                          corners, width, given.count / width);
}

static int add_ring(const Argument* a) {
  const int64_t count = common_count(a[1].vector, a[2].vector, "'x' and 'y'");
  return thalweg_add_ring(a[0].model, a[1].vector.values, a[2].vector.values, count);
}

static int add_basin_lateral(const Argument* a) {
  return thalweg_add_basin_lateral(a[0].model, a[1].text, a[2].number, a[3].number);
}

static int add_basin_station(const Argument* a) {
  return thalweg_add_basin_station(a[0].model, a[1].text, a[2].number, a[3].number);
}

static int set_scatter(const Argument* a) {
  const int64_t count = common_count(a[2].vector, a[3].vector, "'x' and 'y'");
  common_count(a[2].vector, a[4].vector, "'x' and 'values'");
  return thalweg_set_scatter(a[0].model, a[1].text, a[2].vector.values, a[3].vector.values,
                             a[4].vector.values, count);
}

/* The values come row by row. */
static int set_raster(const Argument* a) {
  const Vector values = a[6].vector;
  if (!(a[7].number >= 1 && a[7].number <= (double)values.count)) {
    raise_status(THALWEG_ERROR_ARGUMENT, "'values' must have a row of cells for each y");
  }
  const int64_t columns = (int64_t)a[7].number;
  return thalweg_set_raster(a[0].model, a[1].text, a[2].number, a[3].number, a[4].number, a[5].number,
                            columns, values.count / columns, values.values);
}

static int set_weather(const Argument* a) {
  return thalweg_set_weather(a[0].model, a[1].text, a[2].vector.values, a[2].vector.count, a[3].vector.values,
                             a[3].vector.count, a[4].vector.values, a[4].vector.count, a[5].vector.values,
                             a[5].vector.count);
}

/* ---- Text and names ---- */

typedef int (*TextGetter)(const Argument* a, char* buffer, int64_t capacity, int64_t* length);

static mxArray* fetch_text(TextGetter get, const Argument* a) {
  int64_t length = 0;
  check(get(a, NULL, 0, &length));
  char* buffer = mxMalloc((size_t)length + 1);
  check(get(a, buffer, length + 1, NULL));
  return from_text(buffer);
}

static int option_text(const Argument* a, char* buffer, int64_t capacity, int64_t* length) {
  return thalweg_get_option(a[0].model, a[1].text, buffer, capacity, length);
}

static int name_text(const Argument* a, char* buffer, int64_t capacity, int64_t* length) {
  return thalweg_item_name(a[0].model, a[1].text, (int64_t)a[2].number - 1, buffer, capacity, length);
}

static int attribute_text(const Argument* a, char* buffer, int64_t capacity, int64_t* length) {
  return thalweg_field_attribute(a[0].model, a[1].text, a[2].text, buffer, capacity, length);
}

static int summary_text(const Argument* a, char* buffer, int64_t capacity, int64_t* length) {
  return thalweg_get_summary(a[0].model, buffer, capacity, length);
}

static mxArray* get_option(const Argument* a) { return fetch_text(option_text, a); }

static mxArray* field_attribute(const Argument* a) { return fetch_text(attribute_text, a); }

static mxArray* get_summary(const Argument* a) { return fetch_text(summary_text, a); }

static double items_of_kind(const Argument* a) {
  int64_t count = 0;
  check(thalweg_item_count(a[0].model, a[1].text, &count));
  return (double)count;
}

static mxArray* item_count(const Argument* a) { return mxCreateDoubleScalar(items_of_kind(a)); }

static mxArray* item_name(const Argument* a) {
  const double count = items_of_kind(a);
  const double index = a[2].number;
  if (index >= 1 && index <= count && index == floor(index)) return fetch_text(name_text, a);
  raise_status(THALWEG_ERROR_ARGUMENT, "there is no %s %g: there are %.0f, counted from 1", a[1].text, index,
               count);
}

static mxArray* item_index(const Argument* a) {
  int64_t index = 0;
  check(thalweg_item_index(a[0].model, a[1].text, a[2].text, &index));
  return mxCreateDoubleScalar((double)index + 1);
}

/* ---- Running ---- */

static int initialize(const Argument* a) { return thalweg_initialize(a[0].model); }

static mxArray* step(const Argument* a) {
  double reached = 0;
  check(thalweg_step(a[0].model, &reached));
  return mxCreateDoubleScalar(reached);
}

static int run_until(const Argument* a) { return thalweg_run_until(a[0].model, a[1].number); }

static int stop_after_a_step(void* stepped, double reached, double until) {
  (void)reached;
  (void)until;
  *(bool*)stepped = true;
  return 1;
}

/* Takes the next step of a run until a time, and tells whether there was one. The host reports progress
 * between such calls, where an error or Ctrl-C in its callback has no library to unwind. */
static mxArray* step_towards(const Argument* a) {
  bool stepped = false;
  check(thalweg_set_progress_callback(a[0].model, stop_after_a_step, &stepped));
  const int status = run_until(a);
  check(thalweg_set_progress_callback(a[0].model, NULL, NULL));
  if (status != THALWEG_CANCELLED) check(status);
  return mxCreateLogicalScalar(stepped);
}

static mxArray* get_time(const Argument* a) {
  double now = 0;
  check(thalweg_get_time(a[0].model, &now));
  return mxCreateDoubleScalar(now);
}

static int repeat_warnings(const Argument* a) {
  keep_messages(a[0].model);
  return THALWEG_OK;
}

static mxArray* messages(const Argument* a) { return take_messages(a[0].model); }

/* ---- Fields, results and state ---- */

static int64_t values_in_field(const Argument* a) {
  int64_t size = 0;
  check(thalweg_field_size(a[0].model, a[1].text, &size));
  return size;
}

static mxArray* field_size(const Argument* a) { return mxCreateDoubleScalar((double)values_in_field(a)); }

static mxArray* get_field(const Argument* a) {
  const int64_t size = values_in_field(a);
  mxArray* column = mxCreateDoubleMatrix((mwSize)size, 1, mxREAL);
  double* values = mxGetPr(column);
  check(thalweg_get_field(a[0].model, a[1].text, values, size));
  if (strcmp(a[1].text, "network.reach") == 0 || strcmp(a[1].text, "mesh.corners") == 0) { /* indices */
    for (int64_t i = 0; i < size; ++i) ++values[i];
  }
  return column;
}

static int set_field(const Argument* a) {
  return thalweg_set_field(a[0].model, a[1].text, a[2].vector.values, a[2].vector.count);
}

static int open_results(const Argument* a) {
  if (THALWEG_MATLAB_NETCDF) return thalweg_open_results(a[0].model, a[1].text);
  /* The library would refuse too, but only after making the folder. */
  raise_status(THALWEG_ERROR_UNSUPPORTED,
               "this build cannot write results: it was made without -DTHALWEG_MATLAB_NETCDF=ON");
}

static int close_results(const Argument* a) { return thalweg_close_results(a[0].model); }

static int save_state(const Argument* a) { return thalweg_save_state(a[0].model, a[1].text); }

static int load_state(const Argument* a) { return thalweg_load_state(a[0].model, a[1].text); }

static int64_t values_in_state(const Argument* a) {
  int64_t size = 0;
  check(thalweg_state_size(a[0].model, &size));
  return size;
}

static mxArray* state_size(const Argument* a) { return mxCreateDoubleScalar((double)values_in_state(a)); }

static mxArray* get_state(const Argument* a) {
  const int64_t size = values_in_state(a);
  mxArray* column = mxCreateDoubleMatrix((mwSize)size, 1, mxREAL);
  check(thalweg_get_state(a[0].model, mxGetPr(column), size));
  return column;
}

static int set_state(const Argument* a) {
  return thalweg_set_state(a[0].model, a[1].vector.values, a[1].vector.count);
}

static int write_report(const Argument* a) { return thalweg_write_report(a[0].text, a[1].text); }

/* ---- Forecasting ---- */

static int calibrate(const Argument* a) { return thalweg_calibrate(a[0].model); }

static int run_fews(const Argument* a) { return thalweg_run_fews(a[0].model, a[1].text); }

static int set_communicator(const Argument* a) {
  if (!(fabs(a[1].number) < 1e15) || a[1].number != floor(a[1].number))
    raise_status(THALWEG_ERROR_ARGUMENT, "'communicator' must be a whole number");
  return thalweg_set_communicator(a[0].model, (int64_t)a[1].number);
}

static const Command commands[] = {
    {"version", "", "", .ask = version},
    {"liveModels", "", "", .ask = live_models},
    {"create", "", "", .ask = create},
    {"load", "t", "casePath", .ask = load},
    {"import", "tttt", "sourcePath, directory, plan, profile", .ask = import_model},
    {"copy", "m", "model", .ask = copy},
    {"delete", "h", "model", .act = destroy},
    {"addItem", "mtt", "model, kind, id", .act = add_item},
    {"addReach", "mttt", "model, id, fromNode, toNode", .act = add_reach},
    {"addSection", "mtnvvnn", "model, reach, chainage, offsets, elevations, leftBank, rightBank",
     .act = add_section},
    {"addStructure", "mtttn", "model, id, type, reach, chainage", .act = add_structure},
    {"addBoundary", "mt", "model, at", .act = add_boundary},
    {"addTide", "mtnnn", "model, at, period, amplitude, phase", .act = add_tide},
    {"addNamedTide", "mttnn", "model, at, name, amplitude, phase", .act = add_named_tide},
    {"addLateral", "mttnn", "model, id, reach, fromChainage, toChainage", .act = add_lateral},
    {"addStation", "mttn", "model, id, reach, chainage", .act = add_station},
    {"setMesh", "mvvvvn", "model, x, y, bed, faces, width", .act = set_mesh},
    {"addRing", "mvv", "model, x, y", .act = add_ring},
    {"addBasinLateral", "mtnn", "model, id, x, y", .act = add_basin_lateral},
    {"addBasinStation", "mtnn", "model, id, x, y", .act = add_basin_station},
    {"setScatter", "mtvvv", "model, key, x, y, values", .act = set_scatter},
    {"setRaster", "mtnnnnvn", "model, key, x0, y0, dx, dy, values, columns", .act = set_raster},
    {"setWeather", "mtvvvv", "model, key, times, x, y, values", .act = set_weather},
    {"setOption", "mtt", "model, key, value", .act = set_option},
    {"setNumber", "mtn", "model, key, value", .act = set_number},
    {"setSeries", "mtvv", "model, key, x, y", .act = set_series},
    {"setRoughness", "mtnnn", "model, reach, chainage, channelManning, overbankManning",
     .act = set_roughness},
    {"getNumber", "mt", "model, key", .ask = get_number},
    {"getOption", "mt", "model, key", .ask = get_option},
    {"initialize", "m", "model", .act = initialize},
    {"step", "m", "model", .ask = step},
    {"runUntil", "mn", "model, time", .act = run_until},
    {"stepTowards", "mn", "model, time", .ask = step_towards},
    {"getTime", "m", "model", .ask = get_time},
    {"itemCount", "mt", "model, kind", .ask = item_count},
    {"itemName", "mtn", "model, kind, index", .ask = item_name},
    {"itemIndex", "mtt", "model, kind, name", .ask = item_index},
    {"fieldSize", "mt", "model, name", .ask = field_size},
    {"fieldAttribute", "mtt", "model, name, attribute", .ask = field_attribute},
    {"getField", "mt", "model, name", .ask = get_field},
    {"setField", "mtv", "model, name, values", .act = set_field},
    {"openResults", "mt", "model, directory", .act = open_results},
    {"closeResults", "m", "model", .act = close_results},
    {"getSummary", "m", "model", .ask = get_summary},
    {"saveState", "mt", "model, path", .act = save_state},
    {"loadState", "mt", "model, path", .act = load_state},
    {"stateSize", "m", "model", .ask = state_size},
    {"getState", "m", "model", .ask = get_state},
    {"setState", "mv", "model, values", .act = set_state},
    {"writeReport", "tt", "directory, path", .act = write_report},
    {"calibrate", "m", "model", .act = calibrate},
    {"runFews", "mt", "model, runFile", .act = run_fews},
    {"setCommunicator", "mn", "model, communicator", .act = set_communicator},
    {"repeatWarnings", "m", "model", .act = repeat_warnings},
    {"takeMessages", "m", "model", .ask = messages},
    {"solveElliptic", "nncccvv", "width, height, options, coefficients, boundary, x, y",
     .ask = solve_elliptic},
};

const Command* find_command(const char* name) {
  for (size_t i = 0; i < sizeof commands / sizeof *commands; ++i) {
    if (strcmp(commands[i].name, name) == 0) return &commands[i];
  }
  return NULL;
}
