module callback_tests
  use checks, only: check, dp, start, time_of
  use thalweg, only: THALWEG_CANCELLED, THALWEG_ERROR_ORDER, THALWEG_LOG_INFO, THALWEG_LOG_WARNING, &
      thalweg_model
  implicit none
  private
  public :: test_callbacks

  type(thalweg_model) :: model
  integer :: steps = 0, messages = 0

contains

  subroutine test_callbacks()
    integer :: stat

    call start(model)
    call model%set_progress_callback(cancel_halfway)
    call model%run_until(1200.0_dp, stat)
    call check(stat == THALWEG_CANCELLED .and. steps > 1, "the run is cancelled")
    call check(abs(time_of(model) - 750) <= 150, "it stops within a step of halfway")
    steps = 0
    call model%set_progress_callback()
    call model%run_until(1200.0_dp)
    call check(steps == 0, "the receiver of progress is removed")

    call model%set_number("boundary.spring.discharge", 30.0_dp)
    call model%save_state("changed.nc")
    call model%set_log_callback(count_message)
    messages = 0
    call model%load_state("changed.nc") ! which logs the change that it makes again
    call check(messages > 0, "messages arrive")
    call model%set_log_callback()
    messages = 0
    call model%load_state("changed.nc")
    call check(messages == 0, "the receiver of messages is removed")

    call model%set_progress_callback(destroy_model)
    call model%run_until(7200.0_dp, stat)
    call check(stat == THALWEG_CANCELLED, "destroying the model cancels its run")
    call check(.not. model%exists(), "the model is gone")
  end subroutine test_callbacks

  subroutine cancel_halfway(time, until, cancel)
    real(dp), intent(in) :: time, until
    logical, intent(inout) :: cancel
    integer :: stat

    steps = steps + 1
    call check(time_of(model) == nint(time), "a receiver reads the model")
    call model%run_until(until, stat)
    call check(stat == THALWEG_ERROR_ORDER, "a receiver cannot run the model")
    call model%set_progress_callback(destroy_model, stat)
    call check(stat == THALWEG_ERROR_ORDER, "a receiver cannot be replaced during a run")
    if (time >= until/2) cancel = .true.
  end subroutine cancel_halfway

  subroutine destroy_model(time, until, cancel)
    real(dp), intent(in) :: time, until
    logical, intent(inout) :: cancel

    call check(time < until .and. .not. cancel, "the run is under way")
    call model%destroy()
  end subroutine destroy_model

  subroutine count_message(severity, message)
    integer, intent(in) :: severity
    character(len=*), intent(in) :: message

    call check(any(severity == [THALWEG_LOG_INFO, THALWEG_LOG_WARNING]), "a known severity")
    if (index(message, "spring") > 0) messages = messages + 1
  end subroutine count_message

end module callback_tests
