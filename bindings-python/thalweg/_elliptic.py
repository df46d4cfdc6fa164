"""The elliptic solver, for steady seepage and the like."""

import ctypes
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _c
from ._errors import ArgumentError
from ._ffi import Doubles, vector
from ._handle import Handle


class Stretch(NamedTuple):
    """A "value" or a "flux" on a side, evenly spaced from `start` to `end`: by default, the whole side."""

    side: str
    condition: str
    values: ArrayLike
    start: float = 0.0
    end: float | None = None


class EllipticSolution:
    """What `solve_elliptic` gives. `inflow` holds the flow in through each stretch."""

    def __init__(self, handle: Handle[ctypes.c_void_p], stretches: int, *, planar: bool) -> None:
        self._handle = handle
        self._planar = planar
        self.inflow = self._result("inflow", stretches)
        self.unknowns = int(self._result("unknowns", 1)[0])
        self.iterations = int(self._result("iterations", 1)[0])

    def u(self, x: ArrayLike, y: ArrayLike | None = None) -> Doubles:
        """The solution at points. `x` and `y` are broadcast together; an interval needs no `y`."""
        return self._evaluate("u", x, y)

    def gradient(self, x: ArrayLike, y: ArrayLike | None = None) -> tuple[Doubles, Doubles]:
        """du/dx and du/dy at points."""
        return self._evaluate("du_dx", x, y), self._evaluate("du_dy", x, y)

    def _result(self, name: str, size: int) -> Doubles:
        values = np.empty(size)
        with self._handle.use() as problem:
            _c.elliptic_get_result(problem, name, values, size)
        return values

    def _evaluate(self, quantity: str, x: ArrayLike, y: ArrayLike | None) -> Doubles:
        if y is None and self._planar:
            raise ArgumentError("a point on a rectangle needs a y")
        xs, ys = np.broadcast_arrays(x, 0.0 if y is None else y)
        values = np.empty(xs.shape)
        with self._handle.use() as problem:
            _c.elliptic_evaluate(problem, quantity, vector(xs.ravel()), vector(ys.ravel()), values, xs.size)
        return values


def solve_elliptic(
    width: float,
    height: float,
    boundary: Iterable[Stretch],
    *,
    a: ArrayLike = 1.0,
    c: ArrayLike = 0.0,
    f: ArrayLike = 0.0,
    **options: float | str,
) -> EllipticSolution:
    """Solves -div(a grad u) + c u = f on a rectangle, or on an interval if `height` is 0.

    A coefficient is a number, or samples [y, x] or [x] on a regular grid that spans the domain. The options
    are order, level, method, linear_solver and tolerance.
    """
    problem = ctypes.c_void_p()
    _c.elliptic_create(width, height, ctypes.byref(problem))
    handle = Handle(problem, _c.elliptic_destroy)
    for key, value in options.items():
        _c.elliptic_set_option(problem, key, str(value))
    for name, samples in {"a": a, "c": c, "f": f}.items():
        grid = np.atleast_2d(samples)
        if grid.ndim > 2:
            raise ArgumentError(f"'{name}' must have at most two dimensions, not the shape {grid.shape}")
        _c.elliptic_set_coefficient(problem, name, vector(grid.ravel()), grid.shape[1], grid.shape[0])
    stretches = [Stretch(*stretch) for stretch in boundary]
    for side, condition, given, start, end in stretches:
        length = height if side in ("west", "east") else width
        values = vector(given)
        _c.elliptic_set_boundary(
            problem, side, condition, start, length if end is None else end, values, values.size
        )
    _c.elliptic_solve(problem)
    return EllipticSolution(handle, len(stretches), planar=height > 0)
