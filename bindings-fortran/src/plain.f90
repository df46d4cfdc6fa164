! External subroutines for fixed-form codes: no module, an integer handle first, an integer status last.
module thalweg_plain
  use thalweg_handles, only: found, new_handle, release
  use thalweg_support, only: c_string, count_from_one, report
  implicit none
  private
  public :: c_string, count_from_one, found, new_handle, release, report

  character(len=2048), public :: last_message = ""
  !$omp threadprivate(last_message)
end module thalweg_plain

!> Makes a model from a case file. After a failure the handle is 0.
subroutine twload(handle, path, status)
  use, intrinsic :: iso_c_binding, only: c_ptr
  use thalweg_c, only: c_load
  use thalweg_plain, only: c_string, last_message, new_handle, report
  implicit none
  integer, intent(out) :: handle
  character(len=*), intent(in) :: path
  integer, intent(out) :: status
  type(c_ptr) :: model

  handle = 0
  call report(c_load(c_string(path), model), status, last_message)
  if (status == 0) handle = new_handle(model)
end subroutine twload

!> Sets any option from text.
subroutine twopt(handle, key, text, status)
  use, intrinsic :: iso_c_binding, only: c_ptr
  use thalweg_c, only: c_set_option
  use thalweg_plain, only: found, last_message, c_string, report
  implicit none
  integer, intent(in) :: handle
  character(len=*), intent(in) :: key, text
  integer, intent(out) :: status
  type(c_ptr) :: model

  if (.not. found(handle, model, status, last_message)) return
  call report(c_set_option(model, c_string(key), c_string(text)), status, last_message)
end subroutine twopt

!> Sets a number.
subroutine twset(handle, key, number, status)
  use, intrinsic :: iso_c_binding, only: c_double, c_ptr
  use thalweg_c, only: c_set_number
  use thalweg_plain, only: found, last_message, c_string, report
  implicit none
  integer, intent(in) :: handle
  character(len=*), intent(in) :: key
  real(c_double), intent(in) :: number
  integer, intent(out) :: status
  type(c_ptr) :: model

  if (.not. found(handle, model, status, last_message)) return
  call report(c_set_number(model, c_string(key), number), status, last_message)
end subroutine twset

!> Checks the description, builds the grid and sets the initial state.
subroutine twinit(handle, status)
  use, intrinsic :: iso_c_binding, only: c_ptr
  use thalweg_c, only: c_initialize
  use thalweg_plain, only: found, last_message, report
  implicit none
  integer, intent(in) :: handle
  integer, intent(out) :: status
  type(c_ptr) :: model

  if (.not. found(handle, model, status, last_message)) return
  call report(c_initialize(model), status, last_message)
end subroutine twinit

!> Steps to a time.
subroutine twrun(handle, time, status)
  use, intrinsic :: iso_c_binding, only: c_double, c_ptr
  use thalweg_c, only: c_run_until
  use thalweg_plain, only: found, last_message, report
  implicit none
  integer, intent(in) :: handle
  real(c_double), intent(in) :: time
  integer, intent(out) :: status
  type(c_ptr) :: model

  if (.not. found(handle, model, status, last_message)) return
  call report(c_run_until(model, time), status, last_message)
end subroutine twrun

!> Finds an item by name, counting from 1.
subroutine twfind(handle, kind, name, index, status)
  use, intrinsic :: iso_c_binding, only: c_int64_t, c_ptr
  use thalweg_c, only: c_item_index
  use thalweg_plain, only: found, last_message, c_string, report
  implicit none
  integer, intent(in) :: handle
  character(len=*), intent(in) :: kind, name
  integer, intent(out) :: index
  integer, intent(out) :: status
  type(c_ptr) :: model
  integer(c_int64_t) :: from_zero

  index = 0
  if (.not. found(handle, model, status, last_message)) return
  call report(c_item_index(model, c_string(kind), c_string(name), from_zero), status, last_message)
  if (status == 0) index = int(from_zero) + 1
end subroutine twfind

!> Counts a field's values.
subroutine twsize(handle, name, count, status)
  use, intrinsic :: iso_c_binding, only: c_int64_t, c_ptr
  use thalweg_c, only: c_field_size
  use thalweg_plain, only: found, last_message, c_string, report
  implicit none
  integer, intent(in) :: handle
  character(len=*), intent(in) :: name
  integer, intent(out) :: count
  integer, intent(out) :: status
  type(c_ptr) :: model
  integer(c_int64_t) :: c_count

  count = 0
  if (.not. found(handle, model, status, last_message)) return
  call report(c_field_size(model, c_string(name), c_count), status, last_message)
  if (status == 0) count = int(c_count)
end subroutine twsize

!> Reads a field of exactly count values.
subroutine twget(handle, name, values, count, status)
  use, intrinsic :: iso_c_binding, only: c_double, c_int64_t, c_ptr
  use thalweg_c, only: c_get_field
  use thalweg_plain, only: found, last_message, c_string, count_from_one, report
  implicit none
  integer, intent(in) :: handle
  character(len=*), intent(in) :: name
  integer, intent(in) :: count
  real(c_double), intent(inout) :: values(count)
  integer, intent(out) :: status
  type(c_ptr) :: model

  if (.not. found(handle, model, status, last_message)) return
  call report(c_get_field(model, c_string(name), values, int(count, c_int64_t)), status, last_message)
  if (status == 0) call count_from_one(name, values)
end subroutine twget

!> Changes a writable field of exactly count values.
subroutine twput(handle, name, values, count, status)
  use, intrinsic :: iso_c_binding, only: c_double, c_int64_t, c_ptr
  use thalweg_c, only: c_set_field
  use thalweg_plain, only: found, last_message, c_string, report
  implicit none
  integer, intent(in) :: handle
  character(len=*), intent(in) :: name
  integer, intent(in) :: count
  real(c_double), intent(in) :: values(count)
  integer, intent(out) :: status
  type(c_ptr) :: model

  if (.not. found(handle, model, status, last_message)) return
  call report(c_set_field(model, c_string(name), values, int(count, c_int64_t)), status, last_message)
end subroutine twput

!> Starts writing results, which twfree closes.
subroutine twopen(handle, directory, status)
  use, intrinsic :: iso_c_binding, only: c_ptr
  use thalweg_c, only: c_open_results
  use thalweg_plain, only: found, last_message, c_string, report
  implicit none
  integer, intent(in) :: handle
  character(len=*), intent(in) :: directory
  integer, intent(out) :: status
  type(c_ptr) :: model

  if (.not. found(handle, model, status, last_message)) return
  call report(c_open_results(model, c_string(directory)), status, last_message)
end subroutine twopen

!> Frees a model, and sets the handle to 0.
subroutine twfree(handle, status)
  use, intrinsic :: iso_c_binding, only: c_ptr
  use thalweg_plain, only: found, last_message, release
  implicit none
  integer, intent(inout) :: handle
  integer, intent(out) :: status
  type(c_ptr) :: model

  if (found(handle, model, status, last_message)) call release(handle)
end subroutine twfree

!> Gives the message of the calling thread's latest failure in these subroutines.
subroutine twmsg(text)
  use thalweg_plain, only: last_message
  implicit none
  character(len=*), intent(out) :: text

  text = last_message
end subroutine twmsg
