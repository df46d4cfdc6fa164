module call_tests
  use checks, only: case_path, check, dp, equal, start, time_of
  use thalweg, only: THALWEG_ERROR_ARGUMENT, THALWEG_ERROR_FILE, THALWEG_ERROR_ORDER, THALWEG_OK, &
      thalweg_model, thalweg_version
  implicit none
  private
  public :: test_arrays, test_errors, test_files, test_stop, test_text

contains

  subroutine test_text()
    type(thalweg_model) :: model
    character(len=:), allocatable :: text
    character(len=40), parameter :: padded = "station"
    integer :: length, place

    text = thalweg_version()
    call check(verify(text, "0123456789.") == 0 .and. len(text) >= 5, "a version")
    call model%load(case_path)
    call model%add_station("ford  ", "upper", 100.0_dp)
    call model%item_index(padded, "ford ", place)
    call check(place == 3, "indices count from 1")
    call model%item_name(padded, place, text)
    call check(text == "ford" .and. len(text) == 4, "trailing blanks are dropped")
    call model%item_count(padded, length)
    call check(length == 3, "three stations")
    call model%get_option("initial.restart", text)
    call check(len(text) == 0, "an unset option is empty")
    do length = 250, 260 ! around the size of the first buffer
      call model%set_option("initial.restart", "/"//repeat("x", length))
      call model%get_option("initial.restart", text)
      call check(index(text, "/"//repeat("x", length)) > 0 .and. scan(text, achar(0)) == 0, "a text is whole")
    end do
    call model%load(case_path)
    call model%initialize()
    call model%field_attribute("station.depth", "unit", text)
    call check(text == "m" .and. len(text) == 1, "a unit")
    call model%get_summary(text)
    call check(text(1:1) == "{" .and. scan(text, "}", back=.true.) >= len(text) - 1, "the summary is whole")
  end subroutine test_text

  subroutine test_arrays()
    type(thalweg_model) :: model
    real(dp), allocatable :: values(:), table(:, :)
    real(dp) :: series(2, 3), number

    call start(model)
    call model%allocate_field("network.reach ", values)
    call check(nint(values(1)) == 1 .and. nint(values(size(values))) == 2, "reaches count from 1")
    call model%allocate_field("network.water_level", values)
    allocate (table(3, size(values)), source=-1.0_dp)
    call model%get_field("network.water_level", table(2, :))
    call check(all(equal(table(2, :), values)) .and. all(equal(table(1:3:2, :), -1.0_dp)), "a row is read")
    table(2, :) = values + 0.125_dp
    call model%set_field("network.water_level", table(2, :))
    call model%get_field("network.water_level", values(size(values):1:-1))
    call check(all(abs(values(size(values):1:-1) - table(2, :)) < 1e-9_dp), "a row is written")
    call model%allocate_field("station.depth", values)
    call check(size(values) == 2, "an array is given the field's size")

    series = reshape([0, 2, 600, 6, 7200, 6], shape(series))
    call model%set_series("lateral.runoff.discharge", series(1, :), series(2, :))
    call model%step(number)
    call check(nint(number) == time_of(model) .and. number > 0, "a step gives its time")
    call model%run_until(300.0_dp)
    call model%get_number("lateral.runoff.discharge", number)
    call check(abs(number - 4) < 1e-12_dp, "a series is taken from rows")
  end subroutine test_arrays

  subroutine test_errors()
    type(thalweg_model) :: model
    character(len=200) :: message
    character(len=5) :: brief
    character(len=:), allocatable :: text
    real(dp), allocatable :: values(:)
    integer :: stat, place

    call model%step(stat=stat, errmsg=message)
    call check(stat == THALWEG_ERROR_ARGUMENT .and. index(message, "not been created") > 0, "no model yet")
    message = "untouched"
    call model%load(case_path, stat, message)
    call check(stat == THALWEG_OK .and. message == "untouched", "success leaves errmsg alone")
    call model%step(stat=stat)
    call check(stat == THALWEG_ERROR_ORDER, "stat works alone")
    call model%load("absent.toml", stat, message)
    call check(stat == THALWEG_ERROR_FILE .and. index(message, "absent.toml") > 0, "the file is named")
    call model%load("absent.toml", stat, brief)
    call check(brief == message(:5), "a message is cut to fit")
    call model%initialize() ! the failed loads have left the model

    call model%set_series("boundary.sea.level", [0.0_dp, 1.0_dp], [1.0_dp], stat, message)
    call check(stat == THALWEG_ERROR_ARGUMENT .and. index(message, "2 and 1") > 0, "unequal arrays")
    do place = 0, 3, 3
      call model%item_name("station", place, text, stat, message)
      call check(stat == THALWEG_ERROR_ARGUMENT .and. index(message, "from 1") > 0, "an index out of range")
    end do
    call model%item_name("planet", 1, text, stat, message)
    call check(stat == THALWEG_ERROR_ARGUMENT .and. index(message, "planet") > 0, "an unknown kind")
    call model%item_index("station", "nowhere", place, stat)
    call check(stat == THALWEG_ERROR_ARGUMENT .and. place == 0, "an unknown item")
    call model%get_option("no.such.key", text, stat)
    call check(stat == THALWEG_ERROR_ARGUMENT .and. len(text) == 0, "an unknown key")
    allocate (values(3), source=7.0_dp)
    call model%get_field("network.reach", values, stat)
    call check(stat == THALWEG_ERROR_ARGUMENT .and. all(equal(values, 7.0_dp)), "a wrong size")
    call model%allocate_field("no.such.field", values, stat)
    call check(stat == THALWEG_ERROR_ARGUMENT .and. size(values) == 3, "an unknown field")
  end subroutine test_errors

  subroutine test_stop()
    type(thalweg_model) :: model
    character(len=200) :: message

    call model%load(case_path)
    call model%set_number("no.such.key", 1.0_dp, errmsg=message)
  end subroutine test_stop

  subroutine test_files()
    type(thalweg_model) :: model
    character(len=40), parameter :: state = "results/saved.nc"
    integer :: unit

    call start(model)
    call model%open_results("results   ")
    call model%run_until(600.0_dp)
    call model%save_state(state)
    call model%run_until(1200.0_dp)
    call model%close_results()
    open (newunit=unit, file="results/summary.json", status="old", action="read")
    close (unit, status="delete")
    call model%load_state(state)
    call check(time_of(model) == 600, "the state is loaded")
  end subroutine test_files

end module call_tests
