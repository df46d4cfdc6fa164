! A model left in the table is still reachable, which hides it from a leak checker, so these count the rows.
module lifetime_tests
  use checks, only: check, dp, equal, start, time_of
  use thalweg, only: THALWEG_ERROR_ARGUMENT, thalweg_model
  use thalweg_handles, only: live_models
  implicit none
  private
  public :: test_assignment, test_cycles, test_finalisation, test_threads

  type :: catchment
    type(thalweg_model) :: river
  end type catchment

  type :: region
    type(thalweg_model), allocatable :: rivers(:)
  end type region

contains

  subroutine test_assignment()
    type(thalweg_model) :: model, copy, empty, ensemble(3)
    type(thalweg_model), allocatable :: alias
    integer :: stat

    call start(model)
    call start(copy)
    copy = model
    call check(live_models() == 2, "assignment frees what was held")
    call copy%run_until(300.0_dp)
    copy = copy
    call check(time_of(model) == 0, "a copy is independent")
    call check(time_of(copy) == 300, "assignment to itself keeps the model")
    ensemble = copy
    call ensemble(2)%run_until(600.0_dp)
    call check(time_of(ensemble(3)) == 300, "each element has its own model")
    ensemble(1:2) = [model, copy]
    call check(time_of(ensemble(1)) == 0, "assignment from a constructor")
    call check(live_models() == 5, "five models")
    call ensemble%destroy()
    copy = empty
    call check(live_models() == 1, "assigning an empty variable frees the model")

    call copy_catchment()
    call check(live_models() == 1, "copied components are freed")

    allocate (alias, source=model)
    deallocate (alias)
    call model%step(stat=stat)
    call check(stat == THALWEG_ERROR_ARGUMENT, "a model freed through an alias is refused")
  end subroutine test_assignment

  subroutine copy_catchment()
    type(catchment) :: first, second

    call start(first%river)
    call start(second%river)
    second = first
    call second%river%step()
    call check(time_of(first%river) == 0, "a component is cloned")
  end subroutine copy_catchment

  subroutine test_finalisation()
    type(thalweg_model), allocatable :: grid(:, :)
    class(thalweg_model), allocatable :: moved, origin

    block
      type(thalweg_model) :: local
      type(region) :: basin

      call local%create()
      call local%create()
      call check(live_models() == 1, "create replaces")
      allocate (grid(5, 8))
      grid(:, :) = local
      allocate (basin%rivers(3))
      basin%rivers(:) = local
    end block
    call check(live_models() == 40, "leaving a scope frees")
    deallocate (grid)
    allocate (origin)
    call origin%create()
    call move_alloc(origin, moved)
    call check(moved%exists(), "move_alloc keeps the model")
    call moved%destroy()
    call moved%destroy()
    deallocate (moved)
    call check(live_models() == 0, "deallocation frees")
  end subroutine test_finalisation

  real(dp) function level_after_a_step(by_hand) result(level)
    logical, intent(in) :: by_hand
    type(thalweg_model) :: model
    real(dp), allocatable :: levels(:)

    call start(model)
    call model%step()
    call model%allocate_field("station.water_level", levels)
    level = levels(1)
    if (by_hand) call model%destroy()
  end function level_after_a_step

  subroutine test_cycles()
    real(dp) :: first
    integer :: i

    first = level_after_a_step(.true.)
    do i = 1, 1000
      call check(equal(level_after_a_step(mod(i, 2) == 0), first), "each cycle gives the same level")
    end do
    call check(live_models() == 0, "no model is left")
  end subroutine test_cycles

  subroutine test_threads()
    real(dp) :: levels(100)
    integer :: i

    !$omp parallel do num_threads(4)
    do i = 1, size(levels)
      levels(i) = level_after_a_step(.false.)
    end do
    call check(all(equal(levels, level_after_a_step(.true.))), "each thread gives the same level")
    call check(live_models() == 0, "no model is left")
  end subroutine test_threads

end module lifetime_tests
