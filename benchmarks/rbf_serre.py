#!/usr/bin/env python3
"""Times rbf-serre against its error, and against the algorithm of Fabien (2014): a dense solve at each stage."""

import os
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # as Thalweg uses; it must be set before NumPy loads

import numpy as np
from harness import Settings, parse_arguments, print_conditions, print_table, run_case, verdict
from numpy.typing import NDArray
from scipy.integrate import solve_ivp  # type: ignore
from scipy.linalg.lapack import dgesv  # type: ignore

Array = NDArray[np.float64]

CASE = Path(__file__).resolve().parents[1] / "examples/waves/rbf-low.toml"
AMPLITUDE, DEPTH, GRAVITY, LENGTH, DURATION = 0.025, 0.5, 9.876543209876543, 100, 2
CELERITY = np.sqrt(GRAVITY * (DEPTH + AMPLITUDE))
GAUGES = np.arange(45.0, 65.0)  # the paper's algorithm has a point at each
LEAST_GAIN = 10


@dataclass(frozen=True)
class Result:
    seconds: float
    steps: int
    error: float  # the largest at a gauge, over the amplitude

    def row(self, label: str) -> list[str]:
        return [label, str(self.steps), f"{self.error:.0e}", f"{1000 * self.seconds:.1f}"]


def elevation(x: Array, t: float) -> Array:
    k = np.sqrt(3 * AMPLITUDE / (DEPTH + AMPLITUDE)) / (2 * DEPTH)
    return np.asarray(AMPLITUDE / np.cosh(k * (x - LENGTH / 2 - CELERITY * t)) ** 2)


def error_of(levels: Array) -> float:
    return float(np.abs(levels - elevation(GAUGES, DURATION)).max() / AMPLITUDE)


def published(tolerance: float) -> Result:
    """Equations (14) to (16) on 400 cells through LAPACK, with the same Runge-Kutta method as ours."""
    x, shape = np.linspace(0, LENGTH, 401), 2
    offset = x[:, None] - x
    kernel = np.exp(-((shape * offset) ** 2))
    kernel[kernel < 1e-30] = 0  # subnormal numbers would slow it unfairly
    first, second = (
        np.asfortranarray(np.linalg.solve(kernel, (factor * kernel).T).T)
        for factor in (-2 * shape**2 * offset, 2 * shape**2 * (2 * (shape * offset) ** 2 - 1))
    )
    first[[0, -1]] = second[[0, -1]] = 0
    matrix, term = np.empty_like(first), np.empty_like(first)

    def operator(eta: Array) -> Array:
        h = DEPTH + eta
        np.multiply(second, (-h * h / 3)[:, None], out=matrix)
        np.subtract(matrix, np.multiply(first, (h * (first @ eta))[:, None], out=term), out=matrix)
        matrix.flat[:: x.size + 1] += 1
        return matrix

    def rate(_time: float, state: Array) -> Array:
        eta, q = np.split(state, 2)
        h, u = DEPTH + eta, dgesv(operator(eta), q, overwrite_a=True)[2]
        head = q * u - u * u / 2 + GRAVITY * eta - (h * (first @ u)) ** 2 / 2
        return -np.concatenate([first @ (h * u), first @ head])

    wave = elevation(x, 0)
    start = np.concatenate([wave, operator(wave) @ (CELERITY * wave / (DEPTH + wave))])
    began = time.perf_counter()
    solution = solve_ivp(rate, (0, DURATION), start, "DOP853", rtol=2.3e-14, atol=tolerance * DEPTH)
    seconds = time.perf_counter() - began
    return Result(seconds, solution.t.size - 1, error_of(np.interp(GAUGES, x, solution.y[: x.size, -1])))


def main() -> int:
    arguments = parse_arguments(__doc__, repeats=3)
    print_conditions(arguments.thalweg, arguments.repeats)
    with tempfile.TemporaryDirectory() as name:
        case = Path(name) / "case.toml"
        stations = (f'[[station]]\nid = "{x:g}"\nreach = "flume"\nchainage = {x}\n' for x in GAUGES)
        case.write_text(CASE.read_text() + "".join(stations))

        def ours(cells: int, tolerance: float, more: Settings) -> Result:
            settings = {
                "solver.spacing": LENGTH / cells,
                "solver.tolerance": tolerance,
                "output.interval": DURATION,
            }
            runs = [
                run_case(arguments.thalweg, case, Path(name) / "out", {**settings, **more})
                for _ in range(arguments.repeats)
            ]
            levels = np.array([runs[-1].series(f"{x:g}", "water_level")[-1] for x in GAUGES])
            return Result(min(run.cost.solve for run in runs), runs[-1].summary["steps"], error_of(levels))

        headings = ["Steps", "Error / amplitude", "Time (ms)"]
        sizes = ((100, 1e-6), (150, 1e-8), (200, 1e-10), (300, 1e-13), (400, 1e-14), (4000, 1e-14))
        rows = [ours(n, tol, {}).row(f"Global, {n}, {tol:.0e}") for n, tol in sizes]
        rows += [ours(400, 1e-10, {"solver.stencil": n}).row(f"{n} points, 400, 1e-10") for n in (5, 9, 21)]
        print_table(["Stencil, cells, tolerance", *headings], rows)

        rows, targets = [], {}
        for tolerance in (1e-10, 1e-14):
            fast = ours(400, tolerance, {"solver.shape": 2})
            slow = min((published(tolerance) for _ in range(arguments.repeats)), key=lambda run: run.seconds)
            gain = slow.seconds / fast.seconds
            rows += [
                [*slow.row(f"Dense solves, {tolerance:.0e}"), ""],
                [*fast.row(f"Thalweg, {tolerance:.0e}"), f"{gain:.0f}"],
            ]
            targets[f"{LEAST_GAIN} times as fast at {tolerance:.0e}, with at most twice the error"] = (
                gain >= LEAST_GAIN and fast.error <= 2 * slow.error
            )
        print_table(["400 cells, tolerance", *headings, "Gain"], rows)
    return verdict(targets)


if __name__ == "__main__":
    sys.exit(main())
