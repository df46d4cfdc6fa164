! The table of live models. Fortran can copy a variable behind its type's back (ALLOCATE with SOURCE=, array
! constructors), so variables hold a number from this table and never an address: a stale one is then an
! error, not a crash. Compiled with OpenMP, the table is locked against threads of any kind.
module thalweg_handles
  use, intrinsic :: iso_c_binding, only: c_double, c_null_ptr, c_ptr
  use thalweg_c, only: c_destroy
  use thalweg_constants, only: THALWEG_ERROR_ARGUMENT, THALWEG_OK
  use thalweg_support, only: fail
  implicit none
  private
  public :: adopt, found, handle_of, live_models, new_handle, record_of, release
  public :: thalweg_log_receiver, thalweg_progress_receiver

  abstract interface
    subroutine thalweg_log_receiver(severity, message)
      implicit none
      integer, intent(in) :: severity
      character(len=*), intent(in) :: message
    end subroutine thalweg_log_receiver

    !> Setting cancel, which is false on entry, stops the run.
    subroutine thalweg_progress_receiver(time, until, cancel)
      import :: c_double
      implicit none
      real(c_double), intent(in) :: time, until
      logical, intent(inout) :: cancel
    end subroutine thalweg_progress_receiver
  end interface

  !> A live model. Its address is the context of the C callbacks.
  type, public :: model_record
    type(c_ptr) :: model = c_null_ptr
    procedure(thalweg_log_receiver), pointer, nopass :: on_log => null()
    procedure(thalweg_progress_receiver), pointer, nopass :: on_progress => null()
  end type model_record

  type, abstract, public :: handle_holder
    integer, private :: handle = 0
  end type handle_holder

  type :: table_row
    integer :: handle = 0
    type(model_record), pointer :: record => null()
  end type table_row

  interface found
    module procedure found_by_handle, found_by_holder
  end interface found

  interface release
    module procedure release_handle, release_holder
  end interface release

  integer, parameter :: first_handle = 100000001 ! far from any count or unit number passed by mistake
  type(table_row), allocatable :: table(:)
  integer :: rows = 0
  integer :: next_handle = first_handle

contains

  !> The row of a handle, or 0. The caller holds the lock.
  integer function row_of(handle) result(row)
    integer, intent(in) :: handle

    do row = rows, 1, -1
      if (table(row)%handle == handle) return
    end do
    row = 0
  end function row_of

  !> Takes charge of a C model. A number comes round again only after all the others.
  integer function new_handle(model) result(handle)
    type(c_ptr), intent(in) :: model
    type(table_row), allocatable :: larger(:)

    !$omp critical (thalweg_table)
    if (.not. allocated(table)) allocate (table(16))
    if (rows == size(table)) then
      allocate (larger(2*rows))
      larger(:rows) = table
      call move_alloc(larger, table)
    end if
    do
      if (next_handle == huge(next_handle)) next_handle = first_handle
      handle = next_handle
      next_handle = next_handle + 1
      if (row_of(handle) == 0) exit
    end do
    rows = rows + 1
    table(rows)%handle = handle
    allocate (table(rows)%record)
    table(rows)%record%model = model
    !$omp end critical (thalweg_table)
  end function new_handle

  !> Null unless the handle is live.
  function record_of(handle) result(record)
    integer, intent(in) :: handle
    type(model_record), pointer :: record
    integer :: row

    record => null()
    !$omp critical (thalweg_table)
    row = row_of(handle)
    if (row > 0) record => table(row)%record
    !$omp end critical (thalweg_table)
  end function record_of

  integer function live_models()
    !$omp critical (thalweg_table)
    live_models = rows
    !$omp end critical (thalweg_table)
  end function live_models

  subroutine release_handle(handle)
    integer, intent(inout) :: handle
    type(model_record), pointer :: record
    integer :: row

    record => null()
    !$omp critical (thalweg_table)
    row = row_of(handle)
    if (row > 0) then
      record => table(row)%record
      table(row) = table(rows)
      rows = rows - 1
    end if
    !$omp end critical (thalweg_table)
    handle = 0
    if (.not. associated(record)) return
    call c_destroy(record%model)
    deallocate (record)
  end subroutine release_handle

  !> Gives the C model of a handle, or fails.
  logical function found_by_handle(handle, model, stat, errmsg) result(live)
    integer, intent(in) :: handle
    type(c_ptr), intent(out) :: model
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(model_record), pointer :: record

    record => record_of(handle)
    live = associated(record)
    model = c_null_ptr
    if (live) then
      model = record%model
      if (present(stat)) stat = THALWEG_OK
    else
      call fail(THALWEG_ERROR_ARGUMENT, "the model has not been created, or has been destroyed", stat, errmsg)
    end if
  end function found_by_handle

  logical function found_by_holder(holder, model, stat, errmsg) result(live)
    class(handle_holder), intent(in) :: holder
    type(c_ptr), intent(out) :: model
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    live = found_by_handle(holder%handle, model, stat, errmsg)
  end function found_by_holder

  pure integer function handle_of(holder)
    class(handle_holder), intent(in) :: holder

    handle_of = holder%handle
  end function handle_of

  subroutine release_holder(holder)
    class(handle_holder), intent(inout) :: holder

    call release_handle(holder%handle)
  end subroutine release_holder

  !> Puts a C model in the place of whatever was held.
  subroutine adopt(holder, model)
    class(handle_holder), intent(inout) :: holder
    type(c_ptr), intent(in) :: model

    call release_handle(holder%handle)
    holder%handle = new_handle(model)
  end subroutine adopt

end module thalweg_handles
