! Written by bindings-fortran/generate.py from thalweg.h. Do not edit.
module thalweg_calls
  use, intrinsic :: iso_c_binding, only: c_double, c_int, c_int64_t, c_ptr
  use thalweg_c, only: c_add_item, c_add_reach, c_add_section, c_add_structure, c_add_boundary, c_add_tide, &
      c_add_named_tide, c_add_lateral, c_add_station, c_add_ring, c_add_basin_lateral, c_add_basin_station, &
      c_set_scatter, c_set_option, c_set_number, c_set_series, c_set_roughness, c_get_number, c_get_option, &
      c_initialize, c_step, c_run_until, c_get_time, c_item_count, c_field_size, c_field_attribute, &
      c_open_results, c_close_results, c_get_summary, c_save_state, c_load_state, c_state_size, &
      c_set_state, c_calibrate, c_run_fews
  use thalweg_constants, only: THALWEG_OK
  use thalweg_handles, only: found, handle_holder
  use thalweg_support, only: c_string, make_room, report, same_size, text_buffer
  implicit none
  private

  type, abstract, extends(handle_holder), public :: model_calls
  contains
    procedure :: add_item
    procedure :: add_reach
    procedure :: add_section
    procedure :: add_structure
    procedure :: add_boundary
    procedure :: add_tide
    procedure :: add_named_tide
    procedure :: add_lateral
    procedure :: add_station
    procedure :: add_ring
    procedure :: add_basin_lateral
    procedure :: add_basin_station
    procedure :: set_scatter
    procedure :: set_option
    procedure :: set_number
    procedure :: set_series
    procedure :: set_roughness
    procedure :: get_number
    procedure :: get_option
    procedure :: initialize
    procedure :: step
    procedure :: run_until
    procedure :: get_time
    procedure :: item_count
    procedure :: field_size
    procedure :: field_attribute
    procedure :: open_results
    procedure :: close_results
    procedure :: get_summary
    procedure :: save_state
    procedure :: load_state
    procedure :: state_size
    procedure :: set_state
    procedure :: calibrate
    procedure :: run_fews
  end type model_calls

contains

  !> Adds an item with nothing but its name, to be described by its options. This is the way to a storage, a
  !> levee, a link and a parameter, and to a structure, a lateral or a station at nodes or along a line.
  recursive subroutine add_item(self, kind, id, stat, errmsg)
    class(model_calls), intent(in) :: self
    character(len=*), intent(in) :: kind
    character(len=*), intent(in) :: id
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status

    if (.not. found(self, model, stat, errmsg)) return
    status = c_add_item(model, c_string(kind), c_string(id))
    call report(status, stat, errmsg)
  end subroutine add_item

  !> Adds a reach. Give it sections, or the options `length`, `bed` and `shape.*`; and a roughness.
  recursive subroutine add_reach(self, id, from_node, to_node, stat, errmsg)
    class(model_calls), intent(in) :: self
    character(len=*), intent(in) :: id
    character(len=*), intent(in) :: from_node
    character(len=*), intent(in) :: to_node
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status

    if (.not. found(self, model, stat, errmsg)) return
    status = c_add_reach(model, c_string(id), c_string(from_node), c_string(to_node))
    call report(status, stat, errmsg)
  end subroutine add_reach

  !> Adds a surveyed section to a reach, beyond those it has.
  recursive subroutine add_section(self, reach, chainage, offsets, elevations, left_bank, right_bank, stat, &
      errmsg)
    class(model_calls), intent(in) :: self
    character(len=*), intent(in) :: reach
    real(c_double), intent(in) :: chainage
    real(c_double), intent(in) :: offsets(:)
    real(c_double), intent(in) :: elevations(:)
    real(c_double), intent(in) :: left_bank
    real(c_double), intent(in) :: right_bank
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status

    if (.not. found(self, model, stat, errmsg)) return
    if (.not. same_size(offsets, elevations, "offsets and elevations", stat, errmsg)) return
    status = c_add_section(model, c_string(reach), chainage, offsets, elevations, size(offsets, &
        kind=c_int64_t), left_bank, right_bank)
    call report(status, stat, errmsg)
  end subroutine add_section

  !> Adds a structure. Its dimensions are options, such as "structure.ID.crest".
  recursive subroutine add_structure(self, id, type, reach, chainage, stat, errmsg)
    class(model_calls), intent(in) :: self
    character(len=*), intent(in) :: id
    character(len=*), intent(in) :: type
    character(len=*), intent(in) :: reach
    real(c_double), intent(in) :: chainage
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status

    if (.not. found(self, model, stat, errmsg)) return
    status = c_add_structure(model, c_string(id), c_string(type), c_string(reach), chainage)
    call report(status, stat, errmsg)
  end subroutine add_structure

  !> Adds a boundary. Its condition is an option, such as "boundary.AT.level".
  recursive subroutine add_boundary(self, at, stat, errmsg)
    class(model_calls), intent(in) :: self
    character(len=*), intent(in) :: at
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status

    if (.not. found(self, model, stat, errmsg)) return
    status = c_add_boundary(model, c_string(at))
    call report(status, stat, errmsg)
  end subroutine add_boundary

  !> Adds a constituent, amplitude cos(2 pi t / period - phase), to a boundary's level.
  recursive subroutine add_tide(self, at, period, amplitude, phase, stat, errmsg)
    class(model_calls), intent(in) :: self
    character(len=*), intent(in) :: at
    real(c_double), intent(in) :: period
    real(c_double), intent(in) :: amplitude
    real(c_double), intent(in) :: phase
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status

    if (.not. found(self, model, stat, errmsg)) return
    status = c_add_tide(model, c_string(at), period, amplitude, phase)
    call report(status, stat, errmsg)
  end subroutine add_tide

  !> Adds a named constituent, with its astronomical argument and nodal factor, to a boundary's level.
  recursive subroutine add_named_tide(self, at, name, amplitude, phase, stat, errmsg)
    class(model_calls), intent(in) :: self
    character(len=*), intent(in) :: at
    character(len=*), intent(in) :: name
    real(c_double), intent(in) :: amplitude
    real(c_double), intent(in) :: phase
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status

    if (.not. found(self, model, stat, errmsg)) return
    status = c_add_named_tide(model, c_string(at), c_string(name), amplitude, phase)
    call report(status, stat, errmsg)
  end subroutine add_named_tide

  !> Adds a lateral inflow, which is zero until "lateral.ID.discharge" is set.
  recursive subroutine add_lateral(self, id, reach, from_chainage, to_chainage, stat, errmsg)
    class(model_calls), intent(in) :: self
    character(len=*), intent(in) :: id
    character(len=*), intent(in) :: reach
    real(c_double), intent(in) :: from_chainage
    real(c_double), intent(in) :: to_chainage
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status

    if (.not. found(self, model, stat, errmsg)) return
    status = c_add_lateral(model, c_string(id), c_string(reach), from_chainage, to_chainage)
    call report(status, stat, errmsg)
  end subroutine add_lateral

  !> Adds a station on a reach.
  recursive subroutine add_station(self, id, reach, chainage, stat, errmsg)
    class(model_calls), intent(in) :: self
    character(len=*), intent(in) :: id
    character(len=*), intent(in) :: reach
    real(c_double), intent(in) :: chainage
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status

    if (.not. found(self, model, stat, errmsg)) return
    status = c_add_station(model, c_string(id), c_string(reach), chainage)
    call report(status, stat, errmsg)
  end subroutine add_station

  !> Adds a ring to the basin's outline: the shore round the water, or an island.
  recursive subroutine add_ring(self, x, y, stat, errmsg)
    class(model_calls), intent(in) :: self
    real(c_double), intent(in) :: x(:)
    real(c_double), intent(in) :: y(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status

    if (.not. found(self, model, stat, errmsg)) return
    if (.not. same_size(x, y, "x and y", stat, errmsg)) return
    status = c_add_ring(model, x, y, size(x, kind=c_int64_t))
    call report(status, stat, errmsg)
  end subroutine add_ring

  !> Adds an inflow at a point of the basin, which is zero until "lateral.ID.discharge" is set.
  recursive subroutine add_basin_lateral(self, id, x, y, stat, errmsg)
    class(model_calls), intent(in) :: self
    character(len=*), intent(in) :: id
    real(c_double), intent(in) :: x
    real(c_double), intent(in) :: y
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status

    if (.not. found(self, model, stat, errmsg)) return
    status = c_add_basin_lateral(model, c_string(id), x, y)
    call report(status, stat, errmsg)
  end subroutine add_basin_lateral

  !> Adds a station in the basin.
  recursive subroutine add_basin_station(self, id, x, y, stat, errmsg)
    class(model_calls), intent(in) :: self
    character(len=*), intent(in) :: id
    real(c_double), intent(in) :: x
    real(c_double), intent(in) :: y
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status

    if (.not. found(self, model, stat, errmsg)) return
    status = c_add_basin_station(model, c_string(id), x, y)
    call report(status, stat, errmsg)
  end subroutine add_basin_station

  !> Sets an option that varies over the basin, such as "basin.bed", from values at scattered points.
  recursive subroutine set_scatter(self, key, x, y, values, stat, errmsg)
    class(model_calls), intent(in) :: self
    character(len=*), intent(in) :: key
    real(c_double), intent(in) :: x(:)
    real(c_double), intent(in) :: y(:)
    real(c_double), intent(in) :: values(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status

    if (.not. found(self, model, stat, errmsg)) return
    if (.not. same_size(x, y, "x and y", stat, errmsg)) return
    if (.not. same_size(x, values, "x and values", stat, errmsg)) return
    status = c_set_scatter(model, c_string(key), x, y, values, size(x, kind=c_int64_t))
    call report(status, stat, errmsg)
  end subroutine set_scatter

  !> Sets any option from text, as `--set` does.
  recursive subroutine set_option(self, key, value, stat, errmsg)
    class(model_calls), intent(in) :: self
    character(len=*), intent(in) :: key
    character(len=*), intent(in) :: value
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status

    if (.not. found(self, model, stat, errmsg)) return
    status = c_set_option(model, c_string(key), c_string(value))
    call report(status, stat, errmsg)
  end subroutine set_option

  !> Sets a number, a switch (0 or 1), or a constant series or profile.
  recursive subroutine set_number(self, key, value, stat, errmsg)
    class(model_calls), intent(in) :: self
    character(len=*), intent(in) :: key
    real(c_double), intent(in) :: value
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status

    if (.not. found(self, model, stat, errmsg)) return
    status = c_set_number(model, c_string(key), value)
    call report(status, stat, errmsg)
  end subroutine set_number

  !> Sets an option made of pairs: a series, a profile, roughness zones, a rating, a curve, a path or
  !> "basin.points".
  recursive subroutine set_series(self, key, x, y, stat, errmsg)
    class(model_calls), intent(in) :: self
    character(len=*), intent(in) :: key
    real(c_double), intent(in) :: x(:)
    real(c_double), intent(in) :: y(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status

    if (.not. found(self, model, stat, errmsg)) return
    if (.not. same_size(x, y, "x and y", stat, errmsg)) return
    status = c_set_series(model, c_string(key), x, y, size(x, kind=c_int64_t))
    call report(status, stat, errmsg)
  end subroutine set_series

  !> Sets the roughness of the zone that begins at a chainage, making the zone if need be. Live.
  recursive subroutine set_roughness(self, reach, chainage, channel_manning, overbank_manning, stat, errmsg)
    class(model_calls), intent(in) :: self
    character(len=*), intent(in) :: reach
    real(c_double), intent(in) :: chainage
    real(c_double), intent(in) :: channel_manning
    real(c_double), intent(in) :: overbank_manning
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status

    if (.not. found(self, model, stat, errmsg)) return
    status = c_set_roughness(model, c_string(reach), chainage, channel_manning, overbank_manning)
    call report(status, stat, errmsg)
  end subroutine set_roughness

  !> Reads a number, a switch or a constant; of a series in time, its value now.
  recursive subroutine get_number(self, key, value, stat, errmsg)
    class(model_calls), intent(in) :: self
    character(len=*), intent(in) :: key
    real(c_double), intent(out) :: value
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status
    real(c_double) :: c_value

    value = 0
    if (.not. found(self, model, stat, errmsg)) return
    status = c_get_number(model, c_string(key), c_value)
    call report(status, stat, errmsg)
    if (status /= THALWEG_OK) return
    value = c_value
  end subroutine get_number

  !> Reads an option as text that set_option accepts; "" if it is not set.
  recursive subroutine get_option(self, key, text, stat, errmsg)
    class(model_calls), intent(in) :: self
    character(len=*), intent(in) :: key
    character(len=:), allocatable, intent(out) :: text
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status
    type(text_buffer) :: buffer

    text = ""
    if (.not. found(self, model, stat, errmsg)) return
    do
      call make_room(buffer)
      status = c_get_option(model, c_string(key), buffer%bytes, buffer%capacity, buffer%length)
      if (buffer%length < buffer%capacity) exit
    end do
    call report(status, stat, errmsg)
    if (status /= THALWEG_OK) return
    text = buffer%bytes(:buffer%length)
  end subroutine get_option

  !> Checks the description, builds the grid and sets the initial state.
  recursive subroutine initialize(self, stat, errmsg)
    class(model_calls), intent(in) :: self
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status

    if (.not. found(self, model, stat, errmsg)) return
    status = c_initialize(model)
    call report(status, stat, errmsg)
  end subroutine initialize

  !> Takes one step, of the solver's own length. Steps land on each output time, on the end, and on the last
  !> point of a series that was set for a stretch only; a step beyond either of the last two is refused.
  recursive subroutine step(self, time, stat, errmsg)
    class(model_calls), intent(in) :: self
    real(c_double), intent(out), optional :: time
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status
    real(c_double) :: c_time

    if (present(time)) time = 0
    if (.not. found(self, model, stat, errmsg)) return
    status = c_step(model, c_time)
    call report(status, stat, errmsg)
    if (status /= THALWEG_OK) return
    if (present(time)) time = c_time
  end subroutine step

  !> Steps to a time, and lands on it exactly. A cancelled run stays where it had got to. A failed one goes
  !> back to where it began, or to the last record it wrote. One that would leave a series is refused at once.
  recursive subroutine run_until(self, time, stat, errmsg)
    class(model_calls), intent(in) :: self
    real(c_double), intent(in) :: time
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status

    if (.not. found(self, model, stat, errmsg)) return
    status = c_run_until(model, time)
    call report(status, stat, errmsg)
  end subroutine run_until

  !> Reads the model's time.
  recursive subroutine get_time(self, time, stat, errmsg)
    class(model_calls), intent(in) :: self
    real(c_double), intent(out) :: time
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status
    real(c_double) :: c_time

    time = 0
    if (.not. found(self, model, stat, errmsg)) return
    status = c_get_time(model, c_time)
    call report(status, stat, errmsg)
    if (status /= THALWEG_OK) return
    time = c_time
  end subroutine get_time

  !> Counts the items of a kind.
  recursive subroutine item_count(self, kind, count, stat, errmsg)
    class(model_calls), intent(in) :: self
    character(len=*), intent(in) :: kind
    integer, intent(out) :: count
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status
    integer(c_int64_t) :: c_count

    count = 0
    if (.not. found(self, model, stat, errmsg)) return
    status = c_item_count(model, c_string(kind), c_count)
    call report(status, stat, errmsg)
    if (status /= THALWEG_OK) return
    count = int(c_count)
  end subroutine item_count

  !> Counts a field's values.
  recursive subroutine field_size(self, name, size, stat, errmsg)
    class(model_calls), intent(in) :: self
    character(len=*), intent(in) :: name
    integer, intent(out) :: size
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status
    integer(c_int64_t) :: c_size

    size = 0
    if (.not. found(self, model, stat, errmsg)) return
    status = c_field_size(model, c_string(name), c_size)
    call report(status, stat, errmsg)
    if (status /= THALWEG_OK) return
    size = int(c_size)
  end subroutine field_size

  !> Describes a field.
  recursive subroutine field_attribute(self, name, attribute, text, stat, errmsg)
    class(model_calls), intent(in) :: self
    character(len=*), intent(in) :: name
    character(len=*), intent(in) :: attribute
    character(len=:), allocatable, intent(out) :: text
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status
    type(text_buffer) :: buffer

    text = ""
    if (.not. found(self, model, stat, errmsg)) return
    do
      call make_room(buffer)
      status = c_field_attribute(model, c_string(name), c_string(attribute), buffer%bytes, buffer%capacity, &
          buffer%length)
      if (buffer%length < buffer%capacity) exit
    end do
    call report(status, stat, errmsg)
    if (status /= THALWEG_OK) return
    text = buffer%bytes(:buffer%length)
  end subroutine field_attribute

  !> Starts writing stations.nc and map.nc, with a first record now. Until then a model writes no results.
  recursive subroutine open_results(self, directory, stat, errmsg)
    class(model_calls), intent(in) :: self
    character(len=*), intent(in) :: directory
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status

    if (.not. found(self, model, stat, errmsg)) return
    status = c_open_results(model, c_string(directory))
    call report(status, stat, errmsg)
  end subroutine open_results

  !> Ends the results with a record now, and writes state.nc and summary.json beside them.
  recursive subroutine close_results(self, stat, errmsg)
    class(model_calls), intent(in) :: self
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status

    if (.not. found(self, model, stat, errmsg)) return
    status = c_close_results(model)
    call report(status, stat, errmsg)
  end subroutine close_results

  !> Gives the content of summary.json for the run so far.
  recursive subroutine get_summary(self, text, stat, errmsg)
    class(model_calls), intent(in) :: self
    character(len=:), allocatable, intent(out) :: text
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status
    type(text_buffer) :: buffer

    text = ""
    if (.not. found(self, model, stat, errmsg)) return
    do
      call make_room(buffer)
      status = c_get_summary(model, buffer%bytes, buffer%capacity, buffer%length)
      if (buffer%length < buffer%capacity) exit
    end do
    call report(status, stat, errmsg)
    if (status /= THALWEG_OK) return
    text = buffer%bytes(:buffer%length)
  end subroutine get_summary

  !> Writes the state to a NetCDF file, whole or not at all.
  recursive subroutine save_state(self, path, stat, errmsg)
    class(model_calls), intent(in) :: self
    character(len=*), intent(in) :: path
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status

    if (.not. found(self, model, stat, errmsg)) return
    status = c_save_state(model, c_string(path))
    call report(status, stat, errmsg)
  end subroutine save_state

  !> Goes to the time and state of a file saved by a model of the same geometry. The live options of items go
  !> back to what they were then, except where the case has since been edited. Results must not be open.
  recursive subroutine load_state(self, path, stat, errmsg)
    class(model_calls), intent(in) :: self
    character(len=*), intent(in) :: path
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status

    if (.not. found(self, model, stat, errmsg)) return
    status = c_load_state(model, c_string(path))
    call report(status, stat, errmsg)
  end subroutine load_state

  !> Counts the values of the state as it is now, for get_state.
  recursive subroutine state_size(self, size, stat, errmsg)
    class(model_calls), intent(in) :: self
    integer, intent(out) :: size
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status
    integer(c_int64_t) :: c_size

    size = 0
    if (.not. found(self, model, stat, errmsg)) return
    status = c_state_size(model, c_size)
    call report(status, stat, errmsg)
    if (status /= THALWEG_OK) return
    size = int(c_size)
  end subroutine state_size

  !> Does what load_state does, with a state in memory.
  recursive subroutine set_state(self, values, stat, errmsg)
    class(model_calls), intent(in) :: self
    real(c_double), intent(in) :: values(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status

    if (.not. found(self, model, stat, errmsg)) return
    status = c_set_state(model, values, size(values, kind=c_int64_t))
    call report(status, stat, errmsg)
  end subroutine set_state

  !> Fits the parameters to the stations' readings and high-water marks, and sets their values. The summary
  !> will hold the findings. The progress callback is given the number of runs so far, and 0.
  recursive subroutine calibrate(self, stat, errmsg)
    class(model_calls), intent(in) :: self
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status

    if (.not. found(self, model, stat, errmsg)) return
    status = c_calibrate(model)
    call report(status, stat, errmsg)
  end subroutine calibrate

  !> Does what a run file of Delft-FEWS asks, from initialising to the outputs, and writes its diagnostics
  !> file whatever happens. A failure during the run leaves the model where that stopped.
  recursive subroutine run_fews(self, run_file, stat, errmsg)
    class(model_calls), intent(in) :: self
    character(len=*), intent(in) :: run_file
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status

    if (.not. found(self, model, stat, errmsg)) return
    status = c_run_fews(model, c_string(run_file))
    call report(status, stat, errmsg)
  end subroutine run_fews

end module thalweg_calls
