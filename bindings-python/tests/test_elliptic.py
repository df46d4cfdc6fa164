"""The elliptic solver against exact solutions."""

import numpy as np
import pytest
import thalweg
from thalweg import Stretch, solve_elliptic


def test_a_rectangle_with_a_conductivity_that_varies():
    a = np.array([[1], [2]])  # 1 + y
    solution = solve_elliptic(2, 1, [Stretch("east", "value", 4)], a=a, f=-2 * a, level=4)
    x, y = np.linspace(0, 2, 5), np.array([[0.1], [1]])
    assert solution.u(x, y) == pytest.approx(np.tile(x**2, (2, 1)), abs=1e-8)
    assert solution.gradient(1.5, 0.5) == pytest.approx((3, 0), abs=1e-7)
    assert solution.inflow == pytest.approx([6])
    assert solution.unknowns == 170
    with pytest.raises(thalweg.ArgumentError, match="needs a y"):
        solution.u(x)


def test_a_leaky_aquifer_on_an_interval():
    solution = solve_elliptic(1, 0, [("west", "value", 1)], c=4, order=4, linear_solver="block-ldl")
    assert solution.u(0.3) == pytest.approx(np.cosh(1.4) / np.cosh(2))
    assert solution.inflow == pytest.approx([2 * np.tanh(2)])
    assert solution.iterations == 0


def test_bad_input_is_named():
    with pytest.raises(thalweg.InputError, match="singular"):
        solve_elliptic(1, 1, [])
    with pytest.raises(thalweg.InputError, match=r"'a'.*nan at x = 1"):
        solve_elliptic(1, 1, [], a=np.ma.masked_equal([1, -99], -99))
    with pytest.raises(thalweg.ArgumentError, match="did you mean 'level'"):
        solve_elliptic(1, 1, [], levle=3)
