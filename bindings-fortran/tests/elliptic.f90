module elliptic_tests
  use checks, only: check, dp
  use thalweg, only: THALWEG_ERROR_INPUT, thalweg_elliptic_solution, thalweg_solve_elliptic, thalweg_stretch
  implicit none
  private
  public :: test_elliptic

contains

  !> u = x^2 on 2 by 1, with a = 1 + y.
  subroutine test_elliptic()
    real(dp), parameter :: a(1, 2) = reshape([1, 2], [1, 2]), x(2) = [0.3_dp, 2.0_dp], y(2) = [0.9_dp, 0.2_dp]
    type(thalweg_stretch) :: boundary(2)
    type(thalweg_elliptic_solution) :: solution
    character(len=200) :: message
    integer :: stat

    boundary(1) = thalweg_stretch("east", "value", 0.0_dp, 1.0_dp, [4.0_dp])
    boundary(2) = thalweg_stretch("west", "flux", 0.0_dp, 1.0_dp, [0.0_dp])
    call thalweg_solve_elliptic(2.0_dp, 1.0_dp, boundary, x, y, solution, a=a, f=-2*a, order=3, level=4, &
        tolerance=1.0e-12_dp, method="galerkin")
    call check(all(abs(solution%u - x**2) < 1.0e-9_dp), "u is exact")
    call check(all(abs(solution%du_dx - 2*x) + abs(solution%du_dy) < 1.0e-8_dp), "the gradient is exact")
    call check(all(abs(solution%inflow - [6, 0]) < 1.0e-8_dp), "the inflow is exact")
    call check(solution%unknowns == 170 .and. solution%iterations > 0, "the counts are given")

    call thalweg_solve_elliptic(2.0_dp, 1.0_dp, boundary, x, y, solution, a=-a, stat=stat, errmsg=message)
    call check(stat == THALWEG_ERROR_INPUT .and. index(message, "'a'") > 0, "a negative a is named")
    call check(.not. allocated(solution%u), "a failure leaves no solution")
  end subroutine test_elliptic

end module elliptic_tests
