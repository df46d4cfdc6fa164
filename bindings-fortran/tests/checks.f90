module checks
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use thalweg, only: thalweg_model
  implicit none
  private
  public :: check, dp, equal, start, time_of

  character(len=4096), public :: case_path

contains

  subroutine check(condition, claim)
    logical, intent(in) :: condition
    character(len=*), intent(in) :: claim

    if (condition) return
    print "(2a)", "Not so: ", claim
    error stop 2
  end subroutine check

  elemental logical function equal(a, b)
    real(dp), intent(in) :: a, b

    equal = a >= b .and. a <= b
  end function equal

  subroutine start(model)
    type(thalweg_model), intent(inout) :: model

    call model%load(case_path)
    call model%initialize()
  end subroutine start

  integer function time_of(model)
    type(thalweg_model), intent(in) :: model
    real(dp) :: time

    call model%get_time(time)
    time_of = nint(time)
  end function time_of

end module checks
