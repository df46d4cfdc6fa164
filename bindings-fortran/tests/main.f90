! fortran_tests NAME CASE: runs one test on tests/scenario/case.toml.
program fortran_tests
  use basin_tests, only: test_basin
  use call_tests, only: test_arrays, test_errors, test_files, test_stop, test_text
  use callback_tests, only: test_callbacks
  use checks, only: case_path
  use elliptic_tests, only: test_elliptic
  use forecasting_tests, only: test_forecasting
  use importing_tests, only: test_importing
  use lifetime_tests, only: test_assignment, test_cycles, test_finalisation, test_threads
  implicit none
  character(len=20) :: name

  call get_command_argument(1, name)
  call get_command_argument(2, case_path)
  select case (name)
  case ("text")
    call test_text()
  case ("arrays")
    call test_arrays()
  case ("errors")
    call test_errors()
  case ("stop")
    call test_stop()
  case ("files")
    call test_files()
  case ("callbacks")
    call test_callbacks()
  case ("assignment")
    call test_assignment()
  case ("finalisation")
    call test_finalisation()
  case ("cycles")
    call test_cycles()
  case ("threads")
    call test_threads()
  case ("elliptic")
    call test_elliptic()
  case ("basin")
    call test_basin()
  case ("importing")
    call test_importing(trim(case_path))
  case ("forecasting")
    call test_forecasting(trim(case_path))
  case default
    error stop "no such test"
  end select
end program fortran_tests
