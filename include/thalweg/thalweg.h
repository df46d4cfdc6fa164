/* Thalweg: free-surface flow in channel networks and basins. C99.
 *
 * A model is described (by thalweg_load, by the calls below, or both), initialised once, and then stepped.
 *
 * - Every function that returns int returns a status. After a failure, thalweg_last_error() names the cause
 *   and the model is as it was.
 * - A call is named thalweg_VERB_NOUN, or thalweg_VERB where it acts on the whole model. Those that
 *   describe a field, an item or the state are thalweg_NOUN_PROPERTY, such as thalweg_field_size.
 * - thalweg_add_item and thalweg_set_option can describe anything. The other calls that add or set are
 *   short ways, and take numbers as numbers.
 * - Units are SI. Times are seconds since `time.start`. Text and paths are UTF-8. Indices count from 0.
 * - Arrays belong to the caller, and are copied. No pointer may be null unless its note says so, or
 *   it is an array of no values.
 * - Text is returned in the caller's buffer of `capacity` bytes, with a final NUL. `length`, which may be
 *   null, receives its length without the NUL. With a null buffer and no capacity, only `length` is set;
 *   any other buffer that is too small is THALWEG_ERROR_ARGUMENT.
 * - Models are independent: any number may run on any threads, each used by one thread at a time.
 * - The caller's floating-point traps, rounding mode and flags neither affect a call nor are changed by it.
 */
#ifndef THALWEG_THALWEG_H
#define THALWEG_THALWEG_H

#include <stdint.h>

#if defined(__GNUC__) && !defined(THALWEG_STATIC)
#define THALWEG_API __attribute__((visibility("default")))
#else
#define THALWEG_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef struct thalweg_model thalweg_model;

/** Statuses. */
enum {
  THALWEG_OK = 0,
  THALWEG_ERROR_ARGUMENT = 1,    /**< a null pointer, a wrong buffer size, an unknown field or item */
  THALWEG_ERROR_INPUT = 2,       /**< the description of the model, or a file's content, is wrong */
  THALWEG_ERROR_ORDER = 3,       /**< the call is not allowed in the model's present state */
  THALWEG_ERROR_FILE = 4,        /**< a file cannot be read or written */
  THALWEG_ERROR_SOLVER = 5,      /**< the method cannot go on; the message gives the time and place */
  THALWEG_ERROR_UNSUPPORTED = 6, /**< the chosen method, or this build, cannot do that */
  THALWEG_CANCELLED = 7,         /**< the progress callback stopped the run */
  THALWEG_ERROR_MEMORY = 8,      /**< out of memory */
  THALWEG_ERROR_INTERNAL = 9     /**< a fault in Thalweg: please report it */
};

/** Severities of log messages. */
enum { THALWEG_LOG_INFO = 0, THALWEG_LOG_WARNING = 1 };

/* ---- The library ---- */

/** The release, such as "0.1.0". */
THALWEG_API const char* thalweg_version(void);

/** The message of the calling thread's latest failure, valid until its next; "" if there was none. */
THALWEG_API const char* thalweg_last_error(void);

/* ---- Lifetime ---- */

/** Makes an empty model.
 * @param[out] model the new model; null after a failure */
THALWEG_API int thalweg_create(thalweg_model** model);

/** Makes a model from a case file. It can be changed further before thalweg_initialize.
 * @param[in] case_path the TOML file
 * @param[out] model the new model; null after a failure */
THALWEG_API int thalweg_load(const char* case_path, thalweg_model** model);

/** Writes another tool's model as a case, and makes a model from that. Its warnings name what was left out or
 * approximated; import-report.txt, beside case.toml, lists each item.
 * @param[in] source_path a HEC-RAS .prj, a SWMM .inp or a MASCARET .xcas
 * @param[in] plan of HEC-RAS: a plan's title, short name or extension; "" for the current one
 * @param[in] profile of a steady HEC-RAS plan: a profile's name or its number from 1; "" for the default
 * @param[in] directory for case.toml and its tables; made if need be, and files of those names are replaced
 * @param[out] model the new model; null after a failure */
THALWEG_API int thalweg_import(const char* source_path, const char* plan, const char* profile,
                               const char* directory, thalweg_model** model);

/** Copies a model at any stage. The copy goes on to the same bits. It has no callbacks and writes no results.
 * @param[in] model the original
 * @param[out] copy the new model; null after a failure */
THALWEG_API int thalweg_clone(const thalweg_model* model, thalweg_model** copy);

/** Frees a model, closing any results.
 * @param[in] model the model; may be null */
THALWEG_API void thalweg_destroy(thalweg_model* model);

/* ---- Items: before thalweg_initialize ---- */

/** Adds an item with nothing but its name, to be described by its options. This is the way to a storage, a
 * levee, a link and a parameter, and to a structure, a lateral or a station at nodes or along a line.
 * @param[in,out] model the model
 * @param[in] kind "reach", "storage", "structure", "boundary", "lateral", "station", "levee", "link" or
 * "parameter"
 * @param[in] id its name */
THALWEG_API int thalweg_add_item(thalweg_model* model, const char* kind, const char* id);

/** Adds a reach. Give it sections, or the options `length`, `bed` and `shape.*`; and a roughness.
 * @param[in,out] model the model
 * @param[in] id its name
 * @param[in] from_node the node at its first chainage; reaches that name the same node meet there
 * @param[in] to_node the node at its last chainage */
THALWEG_API int thalweg_add_reach(thalweg_model* model, const char* id, const char* from_node,
                                  const char* to_node);

/** Adds a surveyed section to a reach, beyond those it has.
 * @param[in,out] model the model
 * @param[in] reach the reach's id
 * @param[in] chainage the distance along the reach
 * @param[in] offsets `count` distances across the river, in order
 * @param[in] elevations `count` ground levels
 * @param[in] count the number of points
 * @param[in] left_bank points at smaller offsets are overbank
 * @param[in] right_bank points at greater offsets are overbank */
THALWEG_API int thalweg_add_section(thalweg_model* model, const char* reach, double chainage,
                                    const double* offsets, const double* elevations, int64_t count,
                                    double left_bank, double right_bank);

/** Adds a structure. Its dimensions are options, such as "structure.ID.crest".
 * @param[in,out] model the model
 * @param[in] id its name
 * @param[in] type "weir", "gate", "orifice", "culvert", "bridge", "pump", "rating" or "breach"
 * @param[in] reach the reach's id
 * @param[in] chainage its place on the reach */
THALWEG_API int thalweg_add_structure(thalweg_model* model, const char* id, const char* type,
                                      const char* reach, double chainage);

/** Adds a boundary. Its condition is an option, such as "boundary.AT.level".
 * @param[in,out] model the model
 * @param[in] at the name of a node, or of a stretch of a basin's shore; any name if its "line" is set */
THALWEG_API int thalweg_add_boundary(thalweg_model* model, const char* at);

/** Adds a constituent, amplitude cos(2 pi t / period - phase), to a boundary's level.
 * @param[in,out] model the model
 * @param[in] at the boundary's node
 * @param[in] period in s
 * @param[in] amplitude in m
 * @param[in] phase in degrees */
THALWEG_API int thalweg_add_tide(thalweg_model* model, const char* at, double period, double amplitude,
                                 double phase);

/** Adds a named constituent, with its astronomical argument and nodal factor, to a boundary's level.
 * @param[in,out] model the model
 * @param[in] at the boundary's name
 * @param[in] name such as "M2"
 * @param[in] amplitude in m
 * @param[in] phase the Greenwich lag, in degrees */
THALWEG_API int thalweg_add_named_tide(thalweg_model* model, const char* at, const char* name,
                                       double amplitude, double phase);

/** Adds a lateral inflow, which is zero until "lateral.ID.discharge" is set.
 * @param[in,out] model the model
 * @param[in] id its name
 * @param[in] reach the reach's id
 * @param[in] from_chainage where it begins
 * @param[in] to_chainage where it ends; equal to `from_chainage` for an inflow at a point */
THALWEG_API int thalweg_add_lateral(thalweg_model* model, const char* id, const char* reach,
                                    double from_chainage, double to_chainage);

/** Adds a station on a reach.
 * @param[in,out] model the model
 * @param[in] id its name
 * @param[in] reach the reach's id
 * @param[in] chainage its place on the reach */
THALWEG_API int thalweg_add_station(thalweg_model* model, const char* id, const char* reach, double chainage);

/* ---- A basin: before thalweg_initialize ----
 * Its x and y are metres, or longitude and latitude with "basin.coordinates". */

/** Gives the basin as a mesh, in the place of any mesh, raster or outline.
 * @param[in,out] model the model
 * @param[in] x `nodes` eastings
 * @param[in] y `nodes` northings
 * @param[in] bed `nodes` bed levels
 * @param[in] nodes the number of nodes
 * @param[in] corners `width` node indices for each face in turn; a face with fewer is padded with -1
 * @param[in] width the most corners that a face has
 * @param[in] faces the number of faces */
THALWEG_API int thalweg_set_mesh(thalweg_model* model, const double* x, const double* y, const double* bed,
                                 int64_t nodes, const int64_t* corners, int64_t width, int64_t faces);

/** Adds a ring to the basin's outline: the shore round the water, or an island.
 * @param[in,out] model the model
 * @param[in] x `count` eastings
 * @param[in] y `count` northings
 * @param[in] count the number of points; the last joins the first */
THALWEG_API int thalweg_add_ring(thalweg_model* model, const double* x, const double* y, int64_t count);

/** Adds an inflow at a point of the basin, which is zero until "lateral.ID.discharge" is set.
 * @param[in,out] model the model
 * @param[in] id its name
 * @param[in] x its easting
 * @param[in] y its northing */
THALWEG_API int thalweg_add_basin_lateral(thalweg_model* model, const char* id, double x, double y);

/** Adds a station in the basin.
 * @param[in,out] model the model
 * @param[in] id its name
 * @param[in] x its easting
 * @param[in] y its northing */
THALWEG_API int thalweg_add_basin_station(thalweg_model* model, const char* id, double x, double y);

/** Sets an option that varies over the basin, such as "basin.bed", from values at scattered points.
 * @param[in,out] model the model
 * @param[in] key the option
 * @param[in] x `count` eastings
 * @param[in] y `count` northings
 * @param[in] values `count` values
 * @param[in] count the number of points */
THALWEG_API int thalweg_set_scatter(thalweg_model* model, const char* key, const double* x, const double* y,
                                    const double* values, int64_t count);

/** Sets "basin.raster", or an option that varies over the basin such as "basin.manning", from equal cells.
 * @param[in,out] model the model
 * @param[in] key the option
 * @param[in] x0 the easting of the raster's west side
 * @param[in] y0 the northing of its south side
 * @param[in] dx the size of a cell along x
 * @param[in] dy the size of a cell along y
 * @param[in] columns the number of cells along x
 * @param[in] rows the number of cells along y
 * @param[in] values one for each cell, from the south-west with x running fastest; NaN for no data */
THALWEG_API int thalweg_set_raster(thalweg_model* model, const char* key, double x0, double y0, double dx,
                                   double dy, int64_t columns, int64_t rows, const double* values);

/** Sets "physics.wind", "physics.air_pressure" or "physics.rain" from a rectangular grid.
 * @param[in,out] model the model
 * @param[in] key the option
 * @param[in] times `records` times in order
 * @param[in] records their number; 0 for steady weather
 * @param[in] x `columns` rising eastings
 * @param[in] columns their number; 0 if it does not vary with x
 * @param[in] y `rows` rising northings
 * @param[in] rows their number; 0 if it does not vary with y
 * @param[in] values by time, then for wind its component (east, north), then y, with x running fastest
 * @param[in] size the number of values */
THALWEG_API int thalweg_set_weather(thalweg_model* model, const char* key, const double* times,
                                    int64_t records, const double* x, int64_t columns, const double* y,
                                    int64_t rows, const double* values, int64_t size);

/* ---- Options ----
 * A key is the case file's, such as "time.duration". An item's keys hold its name: "reach.upper.manning",
 * "boundary.sea.level". Options marked live in the manual can also be set between steps. */

/** Sets any option from text, as `--set` does.
 * @param[in,out] model the model
 * @param[in] key the option
 * @param[in] value a TOML value, or else a bare string such as a file's name */
THALWEG_API int thalweg_set_option(thalweg_model* model, const char* key, const char* value);

/** Sets a number, a switch (0 or 1), or a constant series or profile.
 * @param[in,out] model the model
 * @param[in] key the option
 * @param[in] value its value */
THALWEG_API int thalweg_set_number(thalweg_model* model, const char* key, double value);

/** Sets an option made of pairs: a series, a profile, roughness zones, a rating, a curve, a path or
 * "basin.points".
 * @param[in,out] model the model
 * @param[in] key the option
 * @param[in] x `count` times, chainages, discharges of a rating, or eastings of a path
 * @param[in] y `count` values, levels of a rating, or northings of a path
 * @param[in] count the number of pairs */
THALWEG_API int thalweg_set_series(thalweg_model* model, const char* key, const double* x, const double* y,
                                   int64_t count);

/** Sets the roughness of the zone that begins at a chainage, making the zone if need be. Live.
 * @param[in,out] model the model
 * @param[in] reach the reach's id
 * @param[in] chainage the values hold from here to the next zone
 * @param[in] channel_manning Manning's n in the channel
 * @param[in] overbank_manning Manning's n on the overbanks, if the reach has any */
THALWEG_API int thalweg_set_roughness(thalweg_model* model, const char* reach, double chainage,
                                      double channel_manning, double overbank_manning);

/** Reads a number, a switch or a constant; of a series in time, its value now.
 * @param[in] model the model
 * @param[in] key the option
 * @param[out] value its value */
THALWEG_API int thalweg_get_number(const thalweg_model* model, const char* key, double* value);

/** Reads an option as text that thalweg_set_option accepts; "" if it is not set.
 * @param[in] model the model
 * @param[in] key the option
 * @param[out] buffer the text
 * @param[in] capacity the buffer's size
 * @param[out] length the text's length */
THALWEG_API int thalweg_get_option(const thalweg_model* model, const char* key, char* buffer,
                                   int64_t capacity, int64_t* length);

/* ---- Running ---- */

/** Checks the description, builds the grid and sets the initial state.
 * @param[in,out] model the model */
THALWEG_API int thalweg_initialize(thalweg_model* model);

/** Takes one step, of the solver's own length. Steps land on each output time, on the end, and on the last
 * point of a series that was set for a stretch only; a step beyond either of the last two is refused.
 * @param[in,out] model the model
 * @param[out] time the time reached; may be null */
THALWEG_API int thalweg_step(thalweg_model* model, double* time);

/** Steps to a time, and lands on it exactly. A cancelled run stays where it had got to. A failed one goes
 * back to where it began, or to the last record it wrote. One that would leave a series is refused at once.
 * @param[in,out] model the model
 * @param[in] time between now and `time.duration` */
THALWEG_API int thalweg_run_until(thalweg_model* model, double time);

/** Reads the model's time.
 * @param[in] model the model
 * @param[out] time seconds since `time.start` */
THALWEG_API int thalweg_get_time(const thalweg_model* model, double* time);

/* ---- Names ----
 * A kind is "reach", "node", "storage", "structure", "boundary", "lateral", "station", "levee", "link",
 * "parameter" or, after thalweg_initialize, "field". A field such as "station.depth" has its values in the
 * order of its kind's items. */

/** Counts the items of a kind.
 * @param[in] model the model
 * @param[in] kind the kind
 * @param[out] count how many there are */
THALWEG_API int thalweg_item_count(const thalweg_model* model, const char* kind, int64_t* count);

/** Gives an item's name.
 * @param[in] model the model
 * @param[in] kind the kind
 * @param[in] index the item
 * @param[out] buffer its name
 * @param[in] capacity the buffer's size
 * @param[out] length the name's length */
THALWEG_API int thalweg_item_name(const thalweg_model* model, const char* kind, int64_t index, char* buffer,
                                  int64_t capacity, int64_t* length);

/** Finds an item by name.
 * @param[in] model the model
 * @param[in] kind the kind
 * @param[in] name its name
 * @param[out] index the item */
THALWEG_API int thalweg_item_index(const thalweg_model* model, const char* kind, const char* name,
                                   int64_t* index);

/* ---- Fields: after thalweg_initialize ---- */

/** Counts a field's values.
 * @param[in] model the model
 * @param[in] name the field, such as "network.water_level"
 * @param[out] size the number of values */
THALWEG_API int thalweg_field_size(const thalweg_model* model, const char* name, int64_t* size);

/** Describes a field.
 * @param[in] model the model
 * @param[in] name the field
 * @param[in] attribute "unit", "location", "meaning" or "writable" (which gives "true" or "false")
 * @param[out] buffer the attribute's value
 * @param[in] capacity the buffer's size
 * @param[out] length the value's length */
THALWEG_API int thalweg_field_attribute(const thalweg_model* model, const char* name, const char* attribute,
                                        char* buffer, int64_t capacity, int64_t* length);

/** Reads a field.
 * @param[in] model the model
 * @param[in] name the field
 * @param[out] values its values
 * @param[in] size exactly the field's size */
THALWEG_API int thalweg_get_field(const thalweg_model* model, const char* name, double* values, int64_t size);

/** Changes a writable field. Any volume that this adds is entered in the balance.
 * @param[in,out] model the model
 * @param[in] name the field
 * @param[in] values its new values
 * @param[in] size exactly the field's size */
THALWEG_API int thalweg_set_field(thalweg_model* model, const char* name, const double* values, int64_t size);

/* ---- Results and state: after thalweg_initialize ---- */

/** Starts writing stations.nc and map.nc, with a first record now. Until then a model writes no results.
 * @param[in,out] model the model
 * @param[in] directory made if need be; results already in it are replaced, state.nc only on closing */
THALWEG_API int thalweg_open_results(thalweg_model* model, const char* directory);

/** Ends the results with a record now, and writes state.nc and summary.json beside them.
 * @param[in,out] model the model */
THALWEG_API int thalweg_close_results(thalweg_model* model);

/** Gives the content of summary.json for the run so far.
 * @param[in] model the model
 * @param[out] buffer the JSON text
 * @param[in] capacity the buffer's size
 * @param[out] length the text's length */
THALWEG_API int thalweg_get_summary(const thalweg_model* model, char* buffer, int64_t capacity,
                                    int64_t* length);

/** Writes the state to a NetCDF file, whole or not at all.
 * @param[in] model the model
 * @param[in] path the file */
THALWEG_API int thalweg_save_state(const thalweg_model* model, const char* path);

/** Goes to the time and state of a file saved by a model of the same geometry. The live options of items go
 * back to what they were then, except where the case has since been edited. Results must not be open.
 * @param[in,out] model the model
 * @param[in] path the file */
THALWEG_API int thalweg_load_state(thalweg_model* model, const char* path);

/** Counts the values of the state as it is now, for thalweg_get_state.
 * @param[in] model the model
 * @param[out] size the number of values */
THALWEG_API int thalweg_state_size(const thalweg_model* model, int64_t* size);

/** Gives the state in memory: what thalweg_save_state would write, with its own version and checksum.
 * @param[in] model the model
 * @param[out] values the state; all are finite, and must be kept to the bit
 * @param[in] size exactly what thalweg_state_size gives */
THALWEG_API int thalweg_get_state(const thalweg_model* model, double* values, int64_t size);

/** Does what thalweg_load_state does, with a state in memory.
 * @param[in,out] model the model
 * @param[in] values `count` values that thalweg_get_state gave
 * @param[in] count their number */
THALWEG_API int thalweg_set_state(thalweg_model* model, const double* values, int64_t count);

/** Writes one HTML page, which needs no other file, from closed results. It needs no model.
 * @param[in] directory the results
 * @param[in] path the page; "" for report.html in that directory */
THALWEG_API int thalweg_write_report(const char* directory, const char* path);

/* ---- Forecasting: before thalweg_initialize ----
 * An ensemble, with or without assimilation, is a model whose options give it members. The calls above run
 * it. */

/** Fits the parameters to the stations' readings and high-water marks, and sets their values. The summary
 * will hold the findings. The progress callback is given the number of runs so far, and 0.
 * @param[in,out] model the model */
THALWEG_API int thalweg_calibrate(thalweg_model* model);

/** Does what a run file of Delft-FEWS asks, from initialising to the outputs, and writes its diagnostics file
 * whatever happens. A failure during the run leaves the model where that stopped.
 * @param[in,out] model the model; an empty one first loads the case that the file names
 * @param[in] run_file the XML file */
THALWEG_API int thalweg_run_fews(thalweg_model* model, const char* run_file);

/** Shares the work among the processes of an MPI communicator: the members of an ensemble, the runs of a
 * calibration, or the cells of a finite-volume basin. Each process must then make this call and every later
 * one that changes the model or gives its state, alike and in the same order. Only the first writes files.
 * @param[in,out] model the model
 * @param[in] communicator its Fortran handle, as MPI_Comm_c2f gives it; or -1 for the whole job, in which
 * case MPI is started if need be, and ended when the process exits */
THALWEG_API int thalweg_set_communicator(thalweg_model* model, int64_t communicator);

/* ---- Callbacks ----
 * They run on the calling thread, and between steps, and may read the model. A call that would change it is
 * THALWEG_ERROR_ORDER. thalweg_destroy cancels the run, and takes effect when the outer call returns. */

typedef void (*thalweg_log_callback)(void* context, int severity, const char* message);

/** Called after each step of thalweg_run_until with the time reached and the time aimed at.
 * A result other than 0 cancels the run. */
typedef int (*thalweg_progress_callback)(void* context, double time, double until);

/** Sets the receiver of messages. It is first given the warnings so far, such as those of thalweg_load.
 * @param[in,out] model the model
 * @param[in] callback the receiver; null for none
 * @param[in] context passed to it untouched; may be null */
THALWEG_API int thalweg_set_log_callback(thalweg_model* model, thalweg_log_callback callback, void* context);

/** Sets the receiver of progress.
 * @param[in,out] model the model
 * @param[in] callback the receiver; null for none
 * @param[in] context passed to it untouched; may be null */
THALWEG_API int thalweg_set_progress_callback(thalweg_model* model, thalweg_progress_callback callback,
                                              void* context);

/* ---- The elliptic solver ----
 * Solves -div(a grad u) + c u = f, such as steady seepage, with spline wavelets. A problem needs no model,
 * and follows the same rules for failures and threads. Any change to it discards its solution. */

typedef struct thalweg_elliptic thalweg_elliptic;

/** Makes a problem on [0, width] x [0, height], with a = 1, c = f = 0, and no flow through its sides.
 * @param[in] width its size along x
 * @param[in] height its size along y; 0 for the interval [0, width]
 * @param[out] problem the new problem; null after a failure */
THALWEG_API int thalweg_elliptic_create(double width, double height, thalweg_elliptic** problem);

/** Frees a problem.
 * @param[in] problem the problem; may be null */
THALWEG_API void thalweg_elliptic_destroy(thalweg_elliptic* problem);

/** Sets an option.
 * @param[in,out] problem the problem
 * @param[in] key "order", "level", "method", "linear_solver" or "tolerance"
 * @param[in] value a number or a bare word */
THALWEG_API int thalweg_elliptic_set_option(thalweg_elliptic* problem, const char* key, const char* value);

/** Sets a coefficient from a regular grid that spans the domain. It is linear between the samples.
 * @param[in,out] problem the problem
 * @param[in] name "a" (above 0), "c" (not negative) or "f"
 * @param[in] values `columns` times `rows` samples from (0, 0), with x running fastest
 * @param[in] columns the number along x; 1 if it does not vary with x
 * @param[in] rows the number along y; 1 if it does not vary with y */
THALWEG_API int thalweg_elliptic_set_coefficient(thalweg_elliptic* problem, const char* name,
                                                 const double* values, int64_t columns, int64_t rows);

/** Sets the condition on a stretch of a side. One with the same ends is replaced; no other may overlap it.
 * @param[in,out] problem the problem
 * @param[in] side "west" (x = 0), "east", "south" (y = 0) or "north"
 * @param[in] condition "value" for u, or "flux" for a du/dn, the flow into the domain
 * @param[in] from the x or y at which it begins; 0 on an interval
 * @param[in] to where it ends; 0 on an interval
 * @param[in] values `count` samples, evenly spaced from end to end and linear between
 * @param[in] count their number; 1 for a constant */
THALWEG_API int thalweg_elliptic_set_boundary(thalweg_elliptic* problem, const char* side,
                                              const char* condition, double from, double to,
                                              const double* values, int64_t count);

/** Solves the problem as it stands.
 * @param[in,out] problem the problem */
THALWEG_API int thalweg_elliptic_solve(thalweg_elliptic* problem);

/** Evaluates the solution or its gradient at points of the domain.
 * @param[in] problem the solved problem
 * @param[in] quantity "u", "du_dx" or "du_dy"
 * @param[in] x `count` coordinates
 * @param[in] y `count` coordinates; not read on an interval, where it may be null
 * @param[out] values `count` results
 * @param[in] count the number of points */
THALWEG_API int thalweg_elliptic_evaluate(const thalweg_elliptic* problem, const char* quantity,
                                          const double* x, const double* y, double* values, int64_t count);

/** Reads a result of the solve.
 * @param[in] problem the solved problem
 * @param[in] name "inflow" (through each stretch, in the order first set), "unknowns" or "iterations"
 * @param[out] values its values
 * @param[in] size exactly their number */
THALWEG_API int thalweg_elliptic_get_result(const thalweg_elliptic* problem, const char* name, double* values,
                                            int64_t size);

#ifdef __cplusplus
}
#endif

#endif /* THALWEG_THALWEG_H */
