! The elliptic solver in one call, so that there is no handle to look after.
module thalweg_elliptic_calls
  use, intrinsic :: iso_c_binding, only: c_double, c_int, c_int64_t, c_ptr
  use thalweg_c, only: c_elliptic_create, c_elliptic_destroy, c_elliptic_evaluate, c_elliptic_get_result, &
      c_elliptic_set_boundary, c_elliptic_set_coefficient, c_elliptic_set_option, c_elliptic_solve
  use thalweg_constants, only: THALWEG_OK
  use thalweg_support, only: c_string, report, same_size
  implicit none
  private
  public :: thalweg_solve_elliptic

  !> A "value" or a "flux" on a stretch of a side, with evenly spaced values.
  type, public :: thalweg_stretch
    character(len=16) :: side = "", condition = ""
    real(c_double) :: from = 0, to = 0
    real(c_double), allocatable :: values(:)
  end type thalweg_stretch

  !> The solution and its gradient at each point, and the flow in through each stretch.
  type, public :: thalweg_elliptic_solution
    real(c_double), allocatable :: u(:), du_dx(:), du_dy(:), inflow(:)
    integer :: unknowns = 0, iterations = 0
  end type thalweg_elliptic_solution

contains

  !> Solves -div(a grad u) + c u = f. The first index of a coefficient runs along x. On an interval the height
  !> is 0 and y is not used. After a failure the solution's arrays are not allocated.
  subroutine thalweg_solve_elliptic(width, height, boundary, x, y, solution, a, c, f, order, level, method, &
      linear_solver, tolerance, stat, errmsg)
    real(c_double), intent(in) :: width, height, x(:), y(:)
    type(thalweg_stretch), intent(in) :: boundary(:)
    type(thalweg_elliptic_solution), intent(out) :: solution
    real(c_double), intent(in), optional :: a(:, :), c(:, :), f(:, :), tolerance
    integer, intent(in), optional :: order, level
    character(len=*), intent(in), optional :: method, linear_solver
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: problem
    integer(c_int) :: status
    integer :: i

    if (.not. same_size(x, y, "x and y", stat, errmsg)) return
    status = c_elliptic_create(width, height, problem)
    if (present(order)) call set_number("order", real(order, c_double))
    if (present(level)) call set_number("level", real(level, c_double))
    if (present(tolerance)) call set_number("tolerance", tolerance)
    if (present(method)) call set_option("method", method)
    if (present(linear_solver)) call set_option("linear_solver", linear_solver)
    if (present(a)) call set_coefficient("a", a)
    if (present(c)) call set_coefficient("c", c)
    if (present(f)) call set_coefficient("f", f)
    do i = 1, size(boundary)
      if (allocated(boundary(i)%values)) then
        call set_boundary(boundary(i), boundary(i)%values)
      else
        call set_boundary(boundary(i), [real(c_double) ::])
      end if
    end do
    if (status == THALWEG_OK) status = c_elliptic_solve(problem)
    call evaluate("u", solution%u)
    call evaluate("du_dx", solution%du_dx)
    call evaluate("du_dy", solution%du_dy)
    call get_result("inflow", size(boundary), solution%inflow)
    call get_count("unknowns", solution%unknowns)
    call get_count("iterations", solution%iterations)
    call c_elliptic_destroy(problem)
    if (status /= THALWEG_OK) solution = thalweg_elliptic_solution()
    call report(status, stat, errmsg)

  contains ! Each of these does nothing after a failure.

    subroutine set_option(key, text)
      character(len=*), intent(in) :: key, text

      if (status == THALWEG_OK) status = c_elliptic_set_option(problem, c_string(key), c_string(text))
    end subroutine set_option

    subroutine set_number(key, number)
      character(len=*), intent(in) :: key
      real(c_double), intent(in) :: number
      character(len=32) :: text

      write (text, "(g0)") number
      call set_option(key, text)
    end subroutine set_number

    subroutine set_coefficient(name, values)
      character(len=*), intent(in) :: name
      real(c_double), intent(in) :: values(:, :)

      if (status /= THALWEG_OK) return
      status = c_elliptic_set_coefficient(problem, c_string(name), values, size(values, 1, c_int64_t), &
          size(values, 2, c_int64_t))
    end subroutine set_coefficient

    subroutine set_boundary(stretch, values)
      type(thalweg_stretch), intent(in) :: stretch
      real(c_double), intent(in) :: values(:)

      if (status /= THALWEG_OK) return
      status = c_elliptic_set_boundary(problem, c_string(stretch%side), c_string(stretch%condition), &
          stretch%from, stretch%to, values, size(values, kind=c_int64_t))
    end subroutine set_boundary

    subroutine evaluate(quantity, values)
      character(len=*), intent(in) :: quantity
      real(c_double), allocatable, intent(out) :: values(:)

      if (status /= THALWEG_OK) return
      allocate (values(size(x)))
      status = c_elliptic_evaluate(problem, c_string(quantity), x, y, values, size(x, kind=c_int64_t))
    end subroutine evaluate

    subroutine get_result(name, length, values)
      character(len=*), intent(in) :: name
      integer, intent(in) :: length
      real(c_double), allocatable, intent(out) :: values(:)

      if (status /= THALWEG_OK) return
      allocate (values(length))
      status = c_elliptic_get_result(problem, c_string(name), values, int(length, c_int64_t))
    end subroutine get_result

    subroutine get_count(name, number)
      character(len=*), intent(in) :: name
      integer, intent(inout) :: number
      real(c_double), allocatable :: values(:)

      call get_result(name, 1, values)
      if (status == THALWEG_OK) number = nint(values(1))
    end subroutine get_count

  end subroutine thalweg_solve_elliptic

end module thalweg_elliptic_calls

