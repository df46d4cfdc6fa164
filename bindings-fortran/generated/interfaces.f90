! Written by bindings-fortran/generate.py from thalweg.h. Do not edit.
! allow(assumed-size)
module thalweg_c
  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_funptr, c_int, c_int64_t, c_ptr
  implicit none
  private
  public :: c_version, c_last_error, c_create, c_load, c_import, c_clone, c_destroy, c_add_item, &
      c_add_reach, c_add_section, c_add_structure, c_add_boundary, c_add_tide, c_add_named_tide, &
      c_add_lateral, c_add_station, c_set_mesh, c_add_ring, c_add_basin_lateral, c_add_basin_station, &
      c_set_scatter, c_set_raster, c_set_weather, c_set_option, c_set_number, c_set_series, &
      c_set_roughness, c_get_number, c_get_option, c_initialize, c_step, c_run_until, c_get_time, &
      c_item_count, c_item_name, c_item_index, c_field_size, c_field_attribute, c_get_field, c_set_field, &
      c_open_results, c_close_results, c_get_summary, c_save_state, c_load_state, c_state_size, &
      c_get_state, c_set_state, c_write_report, c_calibrate, c_run_fews, c_set_communicator, &
      c_set_log_callback, c_set_progress_callback, c_elliptic_create, c_elliptic_destroy, &
      c_elliptic_set_option, c_elliptic_set_coefficient, c_elliptic_set_boundary, c_elliptic_solve, &
      c_elliptic_evaluate, c_elliptic_get_result

  interface
    function c_version() bind(c, name="thalweg_version")
      import :: c_ptr
      implicit none
      type(c_ptr) :: c_version
    end function c_version

    function c_last_error() bind(c, name="thalweg_last_error")
      import :: c_ptr
      implicit none
      type(c_ptr) :: c_last_error
    end function c_last_error

    function c_create(model) bind(c, name="thalweg_create")
      import :: c_int, c_ptr
      implicit none
      type(c_ptr), intent(out) :: model
      integer(c_int) :: c_create
    end function c_create

    function c_load(case_path, model) bind(c, name="thalweg_load")
      import :: c_char, c_int, c_ptr
      implicit none
      character(kind=c_char, len=1), intent(in) :: case_path(*)
      type(c_ptr), intent(out) :: model
      integer(c_int) :: c_load
    end function c_load

    function c_import(source_path, plan, profile, directory, model) bind(c, name="thalweg_import")
      import :: c_char, c_int, c_ptr
      implicit none
      character(kind=c_char, len=1), intent(in) :: source_path(*)
      character(kind=c_char, len=1), intent(in) :: plan(*)
      character(kind=c_char, len=1), intent(in) :: profile(*)
      character(kind=c_char, len=1), intent(in) :: directory(*)
      type(c_ptr), intent(out) :: model
      integer(c_int) :: c_import
    end function c_import

    function c_clone(model, copy) bind(c, name="thalweg_clone")
      import :: c_int, c_ptr
      implicit none
      type(c_ptr), value :: model
      type(c_ptr), intent(out) :: copy
      integer(c_int) :: c_clone
    end function c_clone

    subroutine c_destroy(model) bind(c, name="thalweg_destroy")
      import :: c_ptr
      implicit none
      type(c_ptr), value :: model
    end subroutine c_destroy

    function c_add_item(model, kind, id) bind(c, name="thalweg_add_item")
      import :: c_char, c_int, c_ptr
      implicit none
      type(c_ptr), value :: model
      character(kind=c_char, len=1), intent(in) :: kind(*)
      character(kind=c_char, len=1), intent(in) :: id(*)
      integer(c_int) :: c_add_item
    end function c_add_item

    function c_add_reach(model, id, from_node, to_node) bind(c, name="thalweg_add_reach")
      import :: c_char, c_int, c_ptr
      implicit none
      type(c_ptr), value :: model
      character(kind=c_char, len=1), intent(in) :: id(*)
      character(kind=c_char, len=1), intent(in) :: from_node(*)
      character(kind=c_char, len=1), intent(in) :: to_node(*)
      integer(c_int) :: c_add_reach
    end function c_add_reach

    function c_add_section(model, reach, chainage, offsets, elevations, count, left_bank, right_bank) &
        bind(c, name="thalweg_add_section")
      import :: c_char, c_double, c_int, c_int64_t, c_ptr
      implicit none
      type(c_ptr), value :: model
      character(kind=c_char, len=1), intent(in) :: reach(*)
      real(c_double), value :: chainage
      real(c_double), intent(in) :: offsets(*)
      real(c_double), intent(in) :: elevations(*)
      integer(c_int64_t), value :: count
      real(c_double), value :: left_bank
      real(c_double), value :: right_bank
      integer(c_int) :: c_add_section
    end function c_add_section

    function c_add_structure(model, id, type, reach, chainage) bind(c, name="thalweg_add_structure")
      import :: c_char, c_double, c_int, c_ptr
      implicit none
      type(c_ptr), value :: model
      character(kind=c_char, len=1), intent(in) :: id(*)
      character(kind=c_char, len=1), intent(in) :: type(*)
      character(kind=c_char, len=1), intent(in) :: reach(*)
      real(c_double), value :: chainage
      integer(c_int) :: c_add_structure
    end function c_add_structure

    function c_add_boundary(model, at) bind(c, name="thalweg_add_boundary")
      import :: c_char, c_int, c_ptr
      implicit none
      type(c_ptr), value :: model
      character(kind=c_char, len=1), intent(in) :: at(*)
      integer(c_int) :: c_add_boundary
    end function c_add_boundary

    function c_add_tide(model, at, period, amplitude, phase) bind(c, name="thalweg_add_tide")
      import :: c_char, c_double, c_int, c_ptr
      implicit none
      type(c_ptr), value :: model
      character(kind=c_char, len=1), intent(in) :: at(*)
      real(c_double), value :: period
      real(c_double), value :: amplitude
      real(c_double), value :: phase
      integer(c_int) :: c_add_tide
    end function c_add_tide

    function c_add_named_tide(model, at, name, amplitude, phase) bind(c, name="thalweg_add_named_tide")
      import :: c_char, c_double, c_int, c_ptr
      implicit none
      type(c_ptr), value :: model
      character(kind=c_char, len=1), intent(in) :: at(*)
      character(kind=c_char, len=1), intent(in) :: name(*)
      real(c_double), value :: amplitude
      real(c_double), value :: phase
      integer(c_int) :: c_add_named_tide
    end function c_add_named_tide

    function c_add_lateral(model, id, reach, from_chainage, to_chainage) bind(c, name="thalweg_add_lateral")
      import :: c_char, c_double, c_int, c_ptr
      implicit none
      type(c_ptr), value :: model
      character(kind=c_char, len=1), intent(in) :: id(*)
      character(kind=c_char, len=1), intent(in) :: reach(*)
      real(c_double), value :: from_chainage
      real(c_double), value :: to_chainage
      integer(c_int) :: c_add_lateral
    end function c_add_lateral

    function c_add_station(model, id, reach, chainage) bind(c, name="thalweg_add_station")
      import :: c_char, c_double, c_int, c_ptr
      implicit none
      type(c_ptr), value :: model
      character(kind=c_char, len=1), intent(in) :: id(*)
      character(kind=c_char, len=1), intent(in) :: reach(*)
      real(c_double), value :: chainage
      integer(c_int) :: c_add_station
    end function c_add_station

    function c_set_mesh(model, x, y, bed, nodes, corners, width, faces) bind(c, name="thalweg_set_mesh")
      import :: c_double, c_int, c_int64_t, c_ptr
      implicit none
      type(c_ptr), value :: model
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(in) :: y(*)
      real(c_double), intent(in) :: bed(*)
      integer(c_int64_t), value :: nodes
      integer(c_int64_t), intent(in) :: corners(*)
      integer(c_int64_t), value :: width
      integer(c_int64_t), value :: faces
      integer(c_int) :: c_set_mesh
    end function c_set_mesh

    function c_add_ring(model, x, y, count) bind(c, name="thalweg_add_ring")
      import :: c_double, c_int, c_int64_t, c_ptr
      implicit none
      type(c_ptr), value :: model
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(in) :: y(*)
      integer(c_int64_t), value :: count
      integer(c_int) :: c_add_ring
    end function c_add_ring

    function c_add_basin_lateral(model, id, x, y) bind(c, name="thalweg_add_basin_lateral")
      import :: c_char, c_double, c_int, c_ptr
      implicit none
      type(c_ptr), value :: model
      character(kind=c_char, len=1), intent(in) :: id(*)
      real(c_double), value :: x
      real(c_double), value :: y
      integer(c_int) :: c_add_basin_lateral
    end function c_add_basin_lateral

    function c_add_basin_station(model, id, x, y) bind(c, name="thalweg_add_basin_station")
      import :: c_char, c_double, c_int, c_ptr
      implicit none
      type(c_ptr), value :: model
      character(kind=c_char, len=1), intent(in) :: id(*)
      real(c_double), value :: x
      real(c_double), value :: y
      integer(c_int) :: c_add_basin_station
    end function c_add_basin_station

    function c_set_scatter(model, key, x, y, values, count) bind(c, name="thalweg_set_scatter")
      import :: c_char, c_double, c_int, c_int64_t, c_ptr
      implicit none
      type(c_ptr), value :: model
      character(kind=c_char, len=1), intent(in) :: key(*)
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(in) :: y(*)
      real(c_double), intent(in) :: values(*)
      integer(c_int64_t), value :: count
      integer(c_int) :: c_set_scatter
    end function c_set_scatter

    function c_set_raster(model, key, x0, y0, dx, dy, columns, rows, values) bind(c, &
        name="thalweg_set_raster")
      import :: c_char, c_double, c_int, c_int64_t, c_ptr
      implicit none
      type(c_ptr), value :: model
      character(kind=c_char, len=1), intent(in) :: key(*)
      real(c_double), value :: x0
      real(c_double), value :: y0
      real(c_double), value :: dx
      real(c_double), value :: dy
      integer(c_int64_t), value :: columns
      integer(c_int64_t), value :: rows
      real(c_double), intent(in) :: values(*)
      integer(c_int) :: c_set_raster
    end function c_set_raster

    function c_set_weather(model, key, times, records, x, columns, y, rows, values, size) bind(c, &
        name="thalweg_set_weather")
      import :: c_char, c_double, c_int, c_int64_t, c_ptr
      implicit none
      type(c_ptr), value :: model
      character(kind=c_char, len=1), intent(in) :: key(*)
      real(c_double), intent(in) :: times(*)
      integer(c_int64_t), value :: records
      real(c_double), intent(in) :: x(*)
      integer(c_int64_t), value :: columns
      real(c_double), intent(in) :: y(*)
      integer(c_int64_t), value :: rows
      real(c_double), intent(in) :: values(*)
      integer(c_int64_t), value :: size
      integer(c_int) :: c_set_weather
    end function c_set_weather

    function c_set_option(model, key, value) bind(c, name="thalweg_set_option")
      import :: c_char, c_int, c_ptr
      implicit none
      type(c_ptr), value :: model
      character(kind=c_char, len=1), intent(in) :: key(*)
      character(kind=c_char, len=1), intent(in) :: value(*)
      integer(c_int) :: c_set_option
    end function c_set_option

    function c_set_number(model, key, value) bind(c, name="thalweg_set_number")
      import :: c_char, c_double, c_int, c_ptr
      implicit none
      type(c_ptr), value :: model
      character(kind=c_char, len=1), intent(in) :: key(*)
      real(c_double), value :: value
      integer(c_int) :: c_set_number
    end function c_set_number

    function c_set_series(model, key, x, y, count) bind(c, name="thalweg_set_series")
      import :: c_char, c_double, c_int, c_int64_t, c_ptr
      implicit none
      type(c_ptr), value :: model
      character(kind=c_char, len=1), intent(in) :: key(*)
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(in) :: y(*)
      integer(c_int64_t), value :: count
      integer(c_int) :: c_set_series
    end function c_set_series

    function c_set_roughness(model, reach, chainage, channel_manning, overbank_manning) bind(c, &
        name="thalweg_set_roughness")
      import :: c_char, c_double, c_int, c_ptr
      implicit none
      type(c_ptr), value :: model
      character(kind=c_char, len=1), intent(in) :: reach(*)
      real(c_double), value :: chainage
      real(c_double), value :: channel_manning
      real(c_double), value :: overbank_manning
      integer(c_int) :: c_set_roughness
    end function c_set_roughness

    function c_get_number(model, key, value) bind(c, name="thalweg_get_number")
      import :: c_char, c_double, c_int, c_ptr
      implicit none
      type(c_ptr), value :: model
      character(kind=c_char, len=1), intent(in) :: key(*)
      real(c_double), intent(out) :: value
      integer(c_int) :: c_get_number
    end function c_get_number

    function c_get_option(model, key, buffer, capacity, length) bind(c, name="thalweg_get_option")
      import :: c_char, c_int, c_int64_t, c_ptr
      implicit none
      type(c_ptr), value :: model
      character(kind=c_char, len=1), intent(in) :: key(*)
      character(kind=c_char, len=1), intent(inout) :: buffer(*)
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(out) :: length
      integer(c_int) :: c_get_option
    end function c_get_option

    function c_initialize(model) bind(c, name="thalweg_initialize")
      import :: c_int, c_ptr
      implicit none
      type(c_ptr), value :: model
      integer(c_int) :: c_initialize
    end function c_initialize

    function c_step(model, time) bind(c, name="thalweg_step")
      import :: c_double, c_int, c_ptr
      implicit none
      type(c_ptr), value :: model
      real(c_double), intent(out) :: time
      integer(c_int) :: c_step
    end function c_step

    function c_run_until(model, time) bind(c, name="thalweg_run_until")
      import :: c_double, c_int, c_ptr
      implicit none
      type(c_ptr), value :: model
      real(c_double), value :: time
      integer(c_int) :: c_run_until
    end function c_run_until

    function c_get_time(model, time) bind(c, name="thalweg_get_time")
      import :: c_double, c_int, c_ptr
      implicit none
      type(c_ptr), value :: model
      real(c_double), intent(out) :: time
      integer(c_int) :: c_get_time
    end function c_get_time

    function c_item_count(model, kind, count) bind(c, name="thalweg_item_count")
      import :: c_char, c_int, c_int64_t, c_ptr
      implicit none
      type(c_ptr), value :: model
      character(kind=c_char, len=1), intent(in) :: kind(*)
      integer(c_int64_t), intent(out) :: count
      integer(c_int) :: c_item_count
    end function c_item_count

    function c_item_name(model, kind, index, buffer, capacity, length) bind(c, name="thalweg_item_name")
      import :: c_char, c_int, c_int64_t, c_ptr
      implicit none
      type(c_ptr), value :: model
      character(kind=c_char, len=1), intent(in) :: kind(*)
      integer(c_int64_t), value :: index
      character(kind=c_char, len=1), intent(inout) :: buffer(*)
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(out) :: length
      integer(c_int) :: c_item_name
    end function c_item_name

    function c_item_index(model, kind, name, index) bind(c, name="thalweg_item_index")
      import :: c_char, c_int, c_int64_t, c_ptr
      implicit none
      type(c_ptr), value :: model
      character(kind=c_char, len=1), intent(in) :: kind(*)
      character(kind=c_char, len=1), intent(in) :: name(*)
      integer(c_int64_t), intent(out) :: index
      integer(c_int) :: c_item_index
    end function c_item_index

    function c_field_size(model, name, size) bind(c, name="thalweg_field_size")
      import :: c_char, c_int, c_int64_t, c_ptr
      implicit none
      type(c_ptr), value :: model
      character(kind=c_char, len=1), intent(in) :: name(*)
      integer(c_int64_t), intent(out) :: size
      integer(c_int) :: c_field_size
    end function c_field_size

    function c_field_attribute(model, name, attribute, buffer, capacity, length) bind(c, &
        name="thalweg_field_attribute")
      import :: c_char, c_int, c_int64_t, c_ptr
      implicit none
      type(c_ptr), value :: model
      character(kind=c_char, len=1), intent(in) :: name(*)
      character(kind=c_char, len=1), intent(in) :: attribute(*)
      character(kind=c_char, len=1), intent(inout) :: buffer(*)
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(out) :: length
      integer(c_int) :: c_field_attribute
    end function c_field_attribute

    function c_get_field(model, name, values, size) bind(c, name="thalweg_get_field")
      import :: c_char, c_double, c_int, c_int64_t, c_ptr
      implicit none
      type(c_ptr), value :: model
      character(kind=c_char, len=1), intent(in) :: name(*)
      real(c_double), intent(inout) :: values(*)
      integer(c_int64_t), value :: size
      integer(c_int) :: c_get_field
    end function c_get_field

    function c_set_field(model, name, values, size) bind(c, name="thalweg_set_field")
      import :: c_char, c_double, c_int, c_int64_t, c_ptr
      implicit none
      type(c_ptr), value :: model
      character(kind=c_char, len=1), intent(in) :: name(*)
      real(c_double), intent(in) :: values(*)
      integer(c_int64_t), value :: size
      integer(c_int) :: c_set_field
    end function c_set_field

    function c_open_results(model, directory) bind(c, name="thalweg_open_results")
      import :: c_char, c_int, c_ptr
      implicit none
      type(c_ptr), value :: model
      character(kind=c_char, len=1), intent(in) :: directory(*)
      integer(c_int) :: c_open_results
    end function c_open_results

    function c_close_results(model) bind(c, name="thalweg_close_results")
      import :: c_int, c_ptr
      implicit none
      type(c_ptr), value :: model
      integer(c_int) :: c_close_results
    end function c_close_results

    function c_get_summary(model, buffer, capacity, length) bind(c, name="thalweg_get_summary")
      import :: c_char, c_int, c_int64_t, c_ptr
      implicit none
      type(c_ptr), value :: model
      character(kind=c_char, len=1), intent(inout) :: buffer(*)
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(out) :: length
      integer(c_int) :: c_get_summary
    end function c_get_summary

    function c_save_state(model, path) bind(c, name="thalweg_save_state")
      import :: c_char, c_int, c_ptr
      implicit none
      type(c_ptr), value :: model
      character(kind=c_char, len=1), intent(in) :: path(*)
      integer(c_int) :: c_save_state
    end function c_save_state

    function c_load_state(model, path) bind(c, name="thalweg_load_state")
      import :: c_char, c_int, c_ptr
      implicit none
      type(c_ptr), value :: model
      character(kind=c_char, len=1), intent(in) :: path(*)
      integer(c_int) :: c_load_state
    end function c_load_state

    function c_state_size(model, size) bind(c, name="thalweg_state_size")
      import :: c_int, c_int64_t, c_ptr
      implicit none
      type(c_ptr), value :: model
      integer(c_int64_t), intent(out) :: size
      integer(c_int) :: c_state_size
    end function c_state_size

    function c_get_state(model, values, size) bind(c, name="thalweg_get_state")
      import :: c_double, c_int, c_int64_t, c_ptr
      implicit none
      type(c_ptr), value :: model
      real(c_double), intent(inout) :: values(*)
      integer(c_int64_t), value :: size
      integer(c_int) :: c_get_state
    end function c_get_state

    function c_set_state(model, values, count) bind(c, name="thalweg_set_state")
      import :: c_double, c_int, c_int64_t, c_ptr
      implicit none
      type(c_ptr), value :: model
      real(c_double), intent(in) :: values(*)
      integer(c_int64_t), value :: count
      integer(c_int) :: c_set_state
    end function c_set_state

    function c_write_report(directory, path) bind(c, name="thalweg_write_report")
      import :: c_char, c_int
      implicit none
      character(kind=c_char, len=1), intent(in) :: directory(*)
      character(kind=c_char, len=1), intent(in) :: path(*)
      integer(c_int) :: c_write_report
    end function c_write_report

    function c_calibrate(model) bind(c, name="thalweg_calibrate")
      import :: c_int, c_ptr
      implicit none
      type(c_ptr), value :: model
      integer(c_int) :: c_calibrate
    end function c_calibrate

    function c_run_fews(model, run_file) bind(c, name="thalweg_run_fews")
      import :: c_char, c_int, c_ptr
      implicit none
      type(c_ptr), value :: model
      character(kind=c_char, len=1), intent(in) :: run_file(*)
      integer(c_int) :: c_run_fews
    end function c_run_fews

    function c_set_communicator(model, communicator) bind(c, name="thalweg_set_communicator")
      import :: c_int, c_int64_t, c_ptr
      implicit none
      type(c_ptr), value :: model
      integer(c_int64_t), value :: communicator
      integer(c_int) :: c_set_communicator
    end function c_set_communicator

    function c_set_log_callback(model, callback, context) bind(c, name="thalweg_set_log_callback")
      import :: c_funptr, c_int, c_ptr
      implicit none
      type(c_ptr), value :: model
      type(c_funptr), value :: callback
      type(c_ptr), value :: context
      integer(c_int) :: c_set_log_callback
    end function c_set_log_callback

    function c_set_progress_callback(model, callback, context) bind(c, name="thalweg_set_progress_callback")
      import :: c_funptr, c_int, c_ptr
      implicit none
      type(c_ptr), value :: model
      type(c_funptr), value :: callback
      type(c_ptr), value :: context
      integer(c_int) :: c_set_progress_callback
    end function c_set_progress_callback

    function c_elliptic_create(width, height, problem) bind(c, name="thalweg_elliptic_create")
      import :: c_double, c_int, c_ptr
      implicit none
      real(c_double), value :: width
      real(c_double), value :: height
      type(c_ptr), intent(out) :: problem
      integer(c_int) :: c_elliptic_create
    end function c_elliptic_create

    subroutine c_elliptic_destroy(problem) bind(c, name="thalweg_elliptic_destroy")
      import :: c_ptr
      implicit none
      type(c_ptr), value :: problem
    end subroutine c_elliptic_destroy

    function c_elliptic_set_option(problem, key, value) bind(c, name="thalweg_elliptic_set_option")
      import :: c_char, c_int, c_ptr
      implicit none
      type(c_ptr), value :: problem
      character(kind=c_char, len=1), intent(in) :: key(*)
      character(kind=c_char, len=1), intent(in) :: value(*)
      integer(c_int) :: c_elliptic_set_option
    end function c_elliptic_set_option

    function c_elliptic_set_coefficient(problem, name, values, columns, rows) bind(c, &
        name="thalweg_elliptic_set_coefficient")
      import :: c_char, c_double, c_int, c_int64_t, c_ptr
      implicit none
      type(c_ptr), value :: problem
      character(kind=c_char, len=1), intent(in) :: name(*)
      real(c_double), intent(in) :: values(*)
      integer(c_int64_t), value :: columns
      integer(c_int64_t), value :: rows
      integer(c_int) :: c_elliptic_set_coefficient
    end function c_elliptic_set_coefficient

    function c_elliptic_set_boundary(problem, side, condition, from, to, values, count) bind(c, &
        name="thalweg_elliptic_set_boundary")
      import :: c_char, c_double, c_int, c_int64_t, c_ptr
      implicit none
      type(c_ptr), value :: problem
      character(kind=c_char, len=1), intent(in) :: side(*)
      character(kind=c_char, len=1), intent(in) :: condition(*)
      real(c_double), value :: from
      real(c_double), value :: to
      real(c_double), intent(in) :: values(*)
      integer(c_int64_t), value :: count
      integer(c_int) :: c_elliptic_set_boundary
    end function c_elliptic_set_boundary

    function c_elliptic_solve(problem) bind(c, name="thalweg_elliptic_solve")
      import :: c_int, c_ptr
      implicit none
      type(c_ptr), value :: problem
      integer(c_int) :: c_elliptic_solve
    end function c_elliptic_solve

    function c_elliptic_evaluate(problem, quantity, x, y, values, count) bind(c, &
        name="thalweg_elliptic_evaluate")
      import :: c_char, c_double, c_int, c_int64_t, c_ptr
      implicit none
      type(c_ptr), value :: problem
      character(kind=c_char, len=1), intent(in) :: quantity(*)
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(in) :: y(*)
      real(c_double), intent(inout) :: values(*)
      integer(c_int64_t), value :: count
      integer(c_int) :: c_elliptic_evaluate
    end function c_elliptic_evaluate

    function c_elliptic_get_result(problem, name, values, size) bind(c, name="thalweg_elliptic_get_result")
      import :: c_char, c_double, c_int, c_int64_t, c_ptr
      implicit none
      type(c_ptr), value :: problem
      character(kind=c_char, len=1), intent(in) :: name(*)
      real(c_double), intent(inout) :: values(*)
      integer(c_int64_t), value :: size
      integer(c_int) :: c_elliptic_get_result
    end function c_elliptic_get_result
  end interface
end module thalweg_c
