! The one module to use. The model inherits its routine procedures from thalweg_calls; those here deal with
! lifetime, indices, grids, fields and callbacks.
module thalweg
  use, intrinsic :: iso_c_binding, only: c_double, c_f_pointer, c_funloc, c_funptr, c_int, c_int64_t, c_loc, &
      c_null_funptr, c_ptr
  use thalweg_c, only: c_clone, c_create, c_get_field, c_get_state, c_import, c_item_index, c_item_name, &
      c_load, c_set_communicator, c_set_field, c_set_log_callback, c_set_mesh, c_set_progress_callback, &
      c_set_raster, c_set_weather, c_state_size, c_version, c_write_report
  use thalweg_calls, only: model_calls
  use thalweg_constants, only: THALWEG_CANCELLED, THALWEG_ERROR_ARGUMENT, THALWEG_ERROR_FILE, &
      THALWEG_ERROR_INPUT, THALWEG_ERROR_INTERNAL, THALWEG_ERROR_MEMORY, THALWEG_ERROR_ORDER, &
      THALWEG_ERROR_SOLVER, THALWEG_ERROR_UNSUPPORTED, THALWEG_LOG_INFO, THALWEG_LOG_WARNING, THALWEG_OK
  use thalweg_elliptic_calls, only: thalweg_elliptic_solution, thalweg_solve_elliptic, thalweg_stretch
  use thalweg_handles, only: adopt, found, handle_of, model_record, record_of, release, &
      thalweg_log_receiver, thalweg_progress_receiver
  use thalweg_support, only: c_string, copy_string, count_from_one, fail, failed, make_room, report, &
      same_size, text_buffer
  implicit none
  private
  public :: THALWEG_CANCELLED, THALWEG_ERROR_ARGUMENT, THALWEG_ERROR_FILE, THALWEG_ERROR_INPUT, &
      THALWEG_ERROR_INTERNAL, THALWEG_ERROR_MEMORY, THALWEG_ERROR_ORDER, THALWEG_ERROR_SOLVER, &
      THALWEG_ERROR_UNSUPPORTED, THALWEG_LOG_INFO, THALWEG_LOG_WARNING, THALWEG_OK
  public :: thalweg_elliptic_solution, thalweg_solve_elliptic, thalweg_stretch
  public :: thalweg_log_receiver, thalweg_progress_receiver, thalweg_version, thalweg_write_report

  !> Owns a model. Assignment clones it, and finalisation destroys it.
  type, extends(model_calls), public :: thalweg_model
  contains
    procedure :: create, load, import_from, clone, destroy, exists
    procedure :: item_name, item_index
    procedure :: set_mesh, set_raster, set_weather
    procedure :: get_field, allocate_field, set_field
    procedure :: get_state, set_communicator
    procedure :: set_log_callback, set_progress_callback
    procedure, private :: assign_model
    generic :: assignment(=) => assign_model
    final :: finalize
  end type thalweg_model

contains

  !> The release, such as "0.1.0".
  function thalweg_version() result(version)
    character(len=:), allocatable :: version

    call copy_string(c_version(), version)
  end function thalweg_version

  !> Writes one HTML page from a folder of results. With a blank path, it is report.html in that folder.
  subroutine thalweg_write_report(directory, path, stat, errmsg)
    character(len=*), intent(in) :: directory, path
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call report(c_write_report(c_string(directory), c_string(path)), stat, errmsg)
  end subroutine thalweg_write_report

  !> Makes an empty model, in the place of any that was held.
  subroutine create(self, stat, errmsg)
    class(thalweg_model), intent(inout) :: self
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status

    status = c_create(model)
    call report(status, stat, errmsg)
    if (status == THALWEG_OK) call adopt(self, model)
  end subroutine create

  !> Makes a model from a case file, in the place of any that was held.
  subroutine load(self, case_path, stat, errmsg)
    class(thalweg_model), intent(inout) :: self
    character(len=*), intent(in) :: case_path
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status

    status = c_load(c_string(case_path), model)
    call report(status, stat, errmsg)
    if (status == THALWEG_OK) call adopt(self, model)
  end subroutine load

  !> Writes a HEC-RAS, SWMM or MASCARET model to a folder as a case, and loads that.
  !> `plan` and `profile` are blank for the defaults.
  subroutine import_from(self, source_path, plan, profile, directory, stat, errmsg)
    class(thalweg_model), intent(inout) :: self
    character(len=*), intent(in) :: source_path, plan, profile, directory
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status

    status = c_import(c_string(source_path), c_string(plan), c_string(profile), c_string(directory), model)
    call report(status, stat, errmsg)
    if (status == THALWEG_OK) call adopt(self, model)
  end subroutine import_from

  !> Copies the model at any stage. The copy has no callbacks and writes no results.
  subroutine clone(self, copy, stat, errmsg)
    class(thalweg_model), intent(in) :: self
    class(thalweg_model), intent(inout) :: copy
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: original, model
    integer(c_int) :: status

    if (.not. found(self, original, stat, errmsg)) return
    status = c_clone(original, model)
    call report(status, stat, errmsg)
    if (status == THALWEG_OK) call adopt(copy, model)
  end subroutine clone

  !> Frees the model, if there is one, closing any results.
  impure elemental subroutine destroy(self)
    class(thalweg_model), intent(inout) :: self

    call release(self)
  end subroutine destroy

  !> Whether the variable holds a model.
  impure elemental logical function exists(self)
    class(thalweg_model), intent(in) :: self

    exists = associated(record_of(handle_of(self)))
  end function exists

  impure elemental subroutine assign_model(self, other)
    class(thalweg_model), intent(inout) :: self
    type(thalweg_model), intent(in) :: other

    if (handle_of(self) == handle_of(other)) return
    if (handle_of(other) == 0) then
      call release(self)
    else
      call other%clone(self) ! which stops the program if the model has gone, rather than lose it silently
    end if
  end subroutine assign_model

  impure elemental subroutine finalize(self)
    type(thalweg_model), intent(inout) :: self

    call release(self)
  end subroutine finalize

  !> Gives the name of an item, counted from 1.
  subroutine item_name(self, kind, index, text, stat, errmsg)
    class(thalweg_model), intent(in) :: self
    character(len=*), intent(in) :: kind
    integer, intent(in) :: index
    character(len=:), allocatable, intent(out) :: text
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    type(text_buffer) :: buffer
    integer(c_int) :: status
    integer :: count
    character(len=80) :: place

    text = ""
    if (.not. found(self, model, stat, errmsg)) return
    call self%item_count(kind, count, stat, errmsg)
    if (failed(stat)) return
    if (index < 1 .or. index > count) then
      write (place, "(i0, ': there are ', i0, ', counted from 1')") index, count
      call fail(THALWEG_ERROR_ARGUMENT, "there is no "//trim(kind)//" "//trim(place), stat, errmsg)
      return
    end if
    do
      call make_room(buffer)
      status = c_item_name(model, c_string(kind), index - 1_c_int64_t, buffer%bytes, buffer%capacity, &
          buffer%length)
      if (buffer%length < buffer%capacity) exit
    end do
    call report(status, stat, errmsg)
    if (status == THALWEG_OK) text = buffer%bytes(:buffer%length)
  end subroutine item_name

  !> Finds an item by name, counting from 1. After a failure the index is 0.
  subroutine item_index(self, kind, name, index, stat, errmsg)
    class(thalweg_model), intent(in) :: self
    character(len=*), intent(in) :: kind, name
    integer, intent(out) :: index
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int64_t) :: from_zero
    integer(c_int) :: status

    index = 0
    if (.not. found(self, model, stat, errmsg)) return
    status = c_item_index(model, c_string(kind), c_string(name), from_zero)
    call report(status, stat, errmsg)
    if (status == THALWEG_OK) index = int(from_zero) + 1
  end subroutine item_index

  !> Gives the basin as a mesh. corners(:, f) are the nodes of face f, counted from 1 and padded with 0.
  recursive subroutine set_mesh(self, x, y, bed, corners, stat, errmsg)
    class(thalweg_model), intent(in) :: self
    real(c_double), intent(in) :: x(:), y(:), bed(:)
    integer, intent(in) :: corners(:, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer :: face
    character(len=120) :: fault

    if (.not. found(self, model, stat, errmsg)) return
    if (.not. same_size(x, y, "x and y", stat, errmsg)) return
    if (.not. same_size(x, bed, "x and bed", stat, errmsg)) return
    do face = 1, size(corners, 2)
      if (all(corners(:, face) <= size(x))) cycle
      write (fault, "('the mesh has ', i0, ' nodes, counted from 1, but face ', i0, ' names node ', i0)") &
          size(x), face, maxval(corners(:, face))
      call fail(THALWEG_ERROR_INPUT, trim(fault), stat, errmsg)
      return
    end do
    call report(c_set_mesh(model, x, y, bed, size(x, kind=c_int64_t), max(corners, 0) - 1_c_int64_t, &
        size(corners, 1, c_int64_t), size(corners, 2, c_int64_t)), stat, errmsg)
  end subroutine set_mesh

  !> Sets "physics.wind" or "physics.air_pressure" from values(x, y, component, time). An axis along which
  !> nothing varies may be empty, and then has an extent of 1 in the values.
  recursive subroutine set_weather(self, key, times, x, y, values, stat, errmsg)
    class(thalweg_model), intent(in) :: self
    character(len=*), intent(in) :: key
    real(c_double), intent(in) :: times(:), x(:), y(:), values(:, :, :, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer :: wanted(4)
    character(len=160) :: fault

    if (.not. found(self, model, stat, errmsg)) return
    wanted = max([size(x), size(y), merge(2, 1, key == "physics.wind"), size(times)], 1)
    if (any(shape(values) /= wanted)) then
      write (fault, "('the values must have the shape', 4(1x, i0), ', not', 4(1x, i0))") wanted, shape(values)
      call fail(THALWEG_ERROR_ARGUMENT, trim(fault), stat, errmsg)
      return
    end if
    call report(c_set_weather(model, c_string(key), times, size(times, kind=c_int64_t), x, &
        size(x, kind=c_int64_t), y, size(y, kind=c_int64_t), values, size(values, kind=c_int64_t)), &
        stat, errmsg)
  end subroutine set_weather

  !> Sets "basin.raster", or an option that varies over the basin, from values(x, y) on cells of dx by dy.
  !> The first is the south-west cell, with its corner at (x0, y0). NaN stands for no data.
  recursive subroutine set_raster(self, key, x0, y0, dx, dy, values, stat, errmsg)
    class(thalweg_model), intent(in) :: self
    character(len=*), intent(in) :: key
    real(c_double), intent(in) :: x0, y0, dx, dy, values(:, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model

    if (.not. found(self, model, stat, errmsg)) return
    call report(c_set_raster(model, c_string(key), x0, y0, dx, dy, size(values, 1, kind=c_int64_t), &
        size(values, 2, kind=c_int64_t), values), stat, errmsg)
  end subroutine set_raster

  !> Reads a field into an array of exactly its size.
  subroutine get_field(self, name, values, stat, errmsg)
    class(thalweg_model), intent(in) :: self
    character(len=*), intent(in) :: name
    real(c_double), intent(inout) :: values(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model
    integer(c_int) :: status

    if (.not. found(self, model, stat, errmsg)) return
    status = c_get_field(model, c_string(name), values, size(values, kind=c_int64_t))
    call report(status, stat, errmsg)
    if (status == THALWEG_OK) call count_from_one(name, values)
  end subroutine get_field

  !> Reads a field into an array that is given its size. After a failure the array is as it was.
  subroutine allocate_field(self, name, values, stat, errmsg)
    class(thalweg_model), intent(in) :: self
    character(len=*), intent(in) :: name
    real(c_double), allocatable, intent(inout) :: values(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    real(c_double), allocatable :: fresh(:)
    integer :: count

    call self%field_size(name, count, stat, errmsg)
    if (failed(stat)) return
    allocate (fresh(count))
    call self%get_field(name, fresh, stat, errmsg)
    if (.not. failed(stat)) call move_alloc(fresh, values)
  end subroutine allocate_field

  !> Changes a writable field. Any volume that this adds is entered in the balance.
  recursive subroutine set_field(self, name, values, stat, errmsg)
    class(thalweg_model), intent(in) :: self
    character(len=*), intent(in) :: name
    real(c_double), intent(in) :: values(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model

    if (.not. found(self, model, stat, errmsg)) return
    call report(c_set_field(model, c_string(name), values, size(values, kind=c_int64_t)), stat, errmsg)
  end subroutine set_field

  !> Gives the state in memory, for set_state, in an array that is allocated to fit.
  subroutine get_state(self, values, stat, errmsg)
    class(thalweg_model), intent(in) :: self
    real(c_double), allocatable, intent(inout) :: values(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    real(c_double), allocatable :: fresh(:)
    type(c_ptr) :: model
    integer(c_int64_t) :: count
    integer(c_int) :: status

    if (.not. found(self, model, stat, errmsg)) return
    status = c_state_size(model, count)
    if (status == THALWEG_OK) then
      allocate (fresh(count))
      status = c_get_state(model, fresh, count)
    end if
    call report(status, stat, errmsg)
    if (status == THALWEG_OK) call move_alloc(fresh, values)
  end subroutine get_state

  !> Shares the work among the processes of an MPI communicator: the integer of `use mpi`, or comm%mpi_val.
  recursive subroutine set_communicator(self, communicator, stat, errmsg)
    class(thalweg_model), intent(in) :: self
    integer, intent(in) :: communicator
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: model

    if (.not. found(self, model, stat, errmsg)) return
    call report(c_set_communicator(model, int(communicator, c_int64_t)), stat, errmsg)
  end subroutine set_communicator

  !> Sets the receiver of messages, or without one removes it. It is first given the warnings so far.
  recursive subroutine set_log_callback(self, callback, stat, errmsg)
    class(thalweg_model), intent(in) :: self
    procedure(thalweg_log_receiver), optional :: callback
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    procedure(thalweg_log_receiver), pointer :: previous
    type(model_record), pointer :: record
    type(c_ptr) :: model
    type(c_funptr) :: relay
    integer(c_int) :: status

    if (.not. found(self, model, stat, errmsg)) return
    record => record_of(handle_of(self))
    previous => record%on_log
    relay = c_null_funptr
    if (present(callback)) then
      record%on_log => callback
      relay = c_funloc(relay_log)
    end if
    status = c_set_log_callback(model, relay, c_loc(record))
    record => record_of(handle_of(self)) ! the receiver may have destroyed the model
    if (status /= THALWEG_OK .and. associated(record)) record%on_log => previous
    call report(status, stat, errmsg)
  end subroutine set_log_callback

  !> Sets the receiver of the progress of run_until, or without one removes it.
  recursive subroutine set_progress_callback(self, callback, stat, errmsg)
    class(thalweg_model), intent(in) :: self
    procedure(thalweg_progress_receiver), optional :: callback
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(model_record), pointer :: record
    type(c_ptr) :: model
    type(c_funptr) :: relay
    integer(c_int) :: status

    if (.not. found(self, model, stat, errmsg)) return
    relay = c_null_funptr
    if (present(callback)) relay = c_funloc(relay_progress)
    record => record_of(handle_of(self))
    status = c_set_progress_callback(model, relay, c_loc(record))
    record => record_of(handle_of(self))
    if (status == THALWEG_OK .and. present(callback) .and. associated(record)) record%on_progress => callback
    call report(status, stat, errmsg)
  end subroutine set_progress_callback

  recursive subroutine relay_log(context, severity, message) bind(c, name="")
    type(c_ptr), value :: context, message
    integer(c_int), value :: severity
    type(model_record), pointer :: record
    character(len=:), allocatable :: text

    call c_f_pointer(context, record)
    call copy_string(message, text)
    call record%on_log(int(severity), text)
  end subroutine relay_log

  recursive integer(c_int) function relay_progress(context, time, until) bind(c, name="") result(verdict)
    type(c_ptr), value :: context
    real(c_double), value :: time, until
    type(model_record), pointer :: record
    logical :: cancel

    call c_f_pointer(context, record)
    cancel = .false.
    call record%on_progress(time, until, cancel)
    verdict = merge(1_c_int, 0_c_int, cancel)
  end function relay_progress

end module thalweg
