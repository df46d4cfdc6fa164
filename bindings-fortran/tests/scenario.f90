! The scenario of tests/scenario/scenario.c.
program scenario
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use thalweg, only: THALWEG_ERROR_ARGUMENT, thalweg_model
  implicit none
  type(thalweg_model) :: model
  integer :: stat

  call model%create()
  call describe()
  call model%initialize()
  call model%step()
  call report()

  call model%set_number("boundary.spring.discharge", 85.5_dp)
  call model%set_number("lateral.runoff.discharge", 4.25_dp)
  call model%run_until(3600.0_dp)
  call report()

  call model%run_until(60.0_dp, stat)
  print "(a, i0)", "refused ", merge(1, 0, stat == THALWEG_ERROR_ARGUMENT)
  call model%run_until(7200.0_dp)
  call report()
  call model%destroy()

contains

  subroutine describe()
    real(dp), parameter :: offsets(*) = [0, 30, 34, 46, 50, 80], top(*) = [9, 6, 3, 3, 6, 9]

    call model%add_reach("upper", "spring", "fork")
    call model%add_section("upper", 0.0_dp, offsets, top, 30.0_dp, 50.0_dp)
    call model%add_section("upper", 3000.0_dp, offsets, top - 2, 30.0_dp, 50.0_dp)
    call model%set_roughness("upper", 0.0_dp, 0.03_dp, 0.06_dp)
    call model%add_reach("lower", "fork", "sea")
    call model%set_number("reach.lower.length", 2000.0_dp)
    call model%set_option("reach.lower.bed", "[[0, 1.0], [2000, -0.5]]")
    call model%set_option("reach.lower.shape.type", "rectangle")
    call model%set_number("reach.lower.shape.width", 25.0_dp)
    call model%set_number("reach.lower.manning", 0.025_dp)
    call model%add_structure("mill", "weir", "lower", 1000.0_dp)
    call model%set_number("structure.mill.crest", 1.75_dp)
    call model%add_boundary("spring")
    call model%set_number("boundary.spring.discharge", 20.0_dp)
    call model%add_boundary("sea")
    call model%set_series("boundary.sea.level", [0.0_dp, 7200.0_dp], [1.5_dp, 2.25_dp])
    call model%add_tide("sea", 7200.0_dp, 0.25_dp, 90.0_dp)
    call model%add_lateral("runoff", "upper", 500.0_dp, 2500.0_dp)
    call model%add_station("town", "upper", 1500.0_dp)
    call model%add_station("quay", "lower", 1500.0_dp)
    call model%set_number("time.duration", 7200.0_dp)
    call model%set_number("time.step", 60.0_dp)
    call model%set_number("output.interval", 3600.0_dp)
  end subroutine describe

  subroutine report()
    real(dp) :: time, levels(2), discharges(2)
    integer :: i

    call model%get_time(time)
    call model%get_field("station.water_level", levels)
    call model%get_field("station.discharge", discharges)
    print "(a, es25.16e3)", "time", time, ("level", levels(i), "discharge", discharges(i), i=1, 2)
  end subroutine report

end program scenario
