module forecasting_tests
  use checks, only: check, dp
  use thalweg, only: THALWEG_ERROR_FILE, THALWEG_ERROR_ORDER, thalweg_model, thalweg_write_report
  implicit none
  private
  public :: test_forecasting

contains

  !> The marked canal lies beside the case file.
  subroutine test_forecasting(case_path)
    character(len=*), intent(in) :: case_path
    type(thalweg_model) :: model
    real(dp), allocatable :: state(:), first(:), second(:)
    real(dp) :: manning
    integer :: stat

    call model%load(case_path(:index(case_path, "/", back=.true.))//"marked.toml")
    call model%calibrate()
    call model%get_number("parameter.n.value", manning)
    call check(abs(manning - 0.04_dp) < 2.0e-6_dp, "the roughness is Manning's")
    call model%set_number("ensemble.members", 4.0_dp)
    call model%initialize()
    call model%get_state(state)
    call model%run_until(3600.0_dp)
    call model%allocate_field("ensemble.water_level", first)
    call model%set_state(state)
    call model%run_until(3600.0_dp)
    call model%allocate_field("ensemble.water_level", second)
    call check(size(first) == 4 .and. maxval(abs(first - second)) <= 0, "the members go on from their state")
    call model%set_communicator(-1, stat)
    call check(stat == THALWEG_ERROR_ORDER, "it is too late for a communicator")
    call thalweg_write_report("no_results", "", stat)
    call check(stat == THALWEG_ERROR_FILE, "a report needs results")
  end subroutine test_forecasting

end module forecasting_tests
