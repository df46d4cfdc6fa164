! A rainfall-runoff model as the host: two catchments, each a linear reservoir, drain into a river.
! At each of its steps the host hands over the runoff and reads the level at a town.
program runoff
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use thalweg, only: THALWEG_OK, thalweg_model
  implicit none

  integer, parameter :: hours = 24
  real(dp), parameter :: dt = 3600
  real(dp), parameter :: areas(2) = [18e6_dp, 7e6_dp] ! m2
  real(dp), parameter :: lags(2) = [5*dt, 2*dt] ! s
  type(thalweg_model) :: river
  real(dp) :: stores(2), inflows(2), levels(1), received(2), sent
  character(len=200) :: message
  integer :: hour, stat

  call describe_river()
  stores = 0
  sent = 0
  print "(a)", "hour  runoff (m3/s)  level (m)"

  call river%initialize()
  do hour = 1, hours
    call drain_catchments(rainfall(hour), inflows)
    call river%set_field("lateral.discharge", inflows)
    call river%run_until(hour*dt, stat, message)
    if (stat /= THALWEG_OK) then
      print "(2a)", "The river model failed: ", trim(message)
      error stop 1
    end if
    call river%get_field("station.water_level", levels)
    print "(i4, f15.2, f11.3)", hour, sum(inflows), levels(1)
  end do

  call river%get_field("lateral.volume", received)
  print "(a, f0.1, a, f0.1, a)", "The catchments sent ", sent, " m3; the river took ", sum(received), " m3."
  if (abs(sum(received) - sent) > 1e-10_dp*sent) error stop "water was lost in the coupling"
  call river%destroy()

contains

  subroutine describe_river()
    call river%create()
    call river%add_reach("main", "spring", "mouth")
    call river%set_number("reach.main.length", 8000.0_dp)
    call river%set_series("reach.main.bed", [0.0_dp, 8000.0_dp], [4.0_dp, 0.0_dp])
    call river%set_option("reach.main.shape.type", "rectangle")
    call river%set_number("reach.main.shape.width", 20.0_dp)
    call river%set_number("reach.main.manning", 0.03_dp)
    call river%add_boundary("spring")
    call river%set_number("boundary.spring.discharge", 5.0_dp)
    call river%add_boundary("mouth")
    call river%set_number("boundary.mouth.level", 1.5_dp)
    call river%add_lateral("moor", "main", 0.0_dp, 3000.0_dp)
    call river%add_lateral("fields", "main", 3000.0_dp, 5000.0_dp)
    call river%add_station("town", "main", 5500.0_dp)
    call river%set_number("time.duration", hours*dt)
  end subroutine describe_river

  !> The rain that runs off, in m/s: a storm that peaks at 8 mm/h in the fifth hour.
  pure real(dp) function rainfall(at_hour)
    integer, intent(in) :: at_hour

    rainfall = max(0, 8 - 2*abs(at_hour - 5))*1e-3_dp/3600
  end function rainfall

  !> Solves dS/dt = rain area - S / lag over a step, and gives the mean outflows.
  subroutine drain_catchments(rain, outflows)
    real(dp), intent(in) :: rain
    real(dp), intent(out) :: outflows(:)
    real(dp) :: after(size(stores))

    after = rain*areas*lags + (stores - rain*areas*lags)*exp(-dt/lags)
    outflows = rain*areas - (after - stores)/dt
    stores = after
    sent = sent + sum(outflows)*dt
  end subroutine drain_catchments

end program runoff
