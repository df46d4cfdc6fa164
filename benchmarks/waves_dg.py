#!/usr/bin/env python3
"""Measures green-naghdi's error against its time on a solitary wave, with and without adaptivity."""

import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import netCDF4
import numpy as np
from harness import best, parse_arguments, print_conditions, print_table, run_case, verdict
from numpy.typing import NDArray

CASE = Path(__file__).resolve().parents[1] / "examples/waves/dg-solitary.toml"
LENGTH, DURATION, AMPLITUDE, START = 200, 30, 0.2, 50  # on 1 m of water
LEVELS = (6, 7, 8, 9)
THRESHOLDS = (0, 1e-5, 1e-4)
LEAST_GAIN, MOST_DIFFERENCE = 4, 0.01
AIM_ERROR, AIM_SECONDS = 0.0033, 1


@dataclass(frozen=True)
class Result:
    discharge: NDArray[np.float64]
    cells: float
    steps: int
    seconds: float  # processor time of the whole command


def solve(thalweg: Path, repeats: int, folder: Path, levels: int, threshold: float) -> Result:
    settings = {"solver.levels": levels, "solver.threshold": threshold, "output.interval": DURATION}
    runs = [run_case(thalweg, CASE, folder, settings) for _ in range(repeats)]
    with netCDF4.Dataset(folder / "map.nc") as file:
        discharge = np.array(file["discharge"][-1], dtype=np.float64)
    summary = runs[0].summary
    return Result(discharge, summary["mean_cells"], summary["steps"], best(run.cost for run in runs).cpu)


def distance(values: NDArray[np.float64], reference: NDArray[np.float64]) -> float:
    return float(np.linalg.norm(values - reference) / np.linalg.norm(reference))


def error(result: Result) -> float:
    celerity = np.sqrt(9.81 * (1 + AMPLITUDE))
    wavenumber = np.sqrt(0.75 * AMPLITUDE / (1 + AMPLITUDE))
    from_crest = np.linspace(0, LENGTH, result.discharge.size) - START - celerity * DURATION
    return distance(result.discharge, celerity * AMPLITUDE / np.cosh(wavenumber * from_crest) ** 2)


def compare(thalweg: Path, repeats: int, folder: Path) -> int:
    results = {
        (levels, threshold): solve(thalweg, repeats, folder, levels, threshold)
        for levels in LEVELS
        for threshold in THRESHOLDS
    }
    print_conditions(thalweg, repeats)
    print_table(
        ["Grid", "Threshold", "Mean cells", "Steps", "Error", "From uniform", "CPU (s)", "Gain"],
        (
            [
                f"{{5, {levels}}}",
                f"{threshold:.0e}".replace("e-0", "e-") if threshold else "0",
                f"{result.cells:,.0f}",
                f"{result.steps:,}",
                f"{error(result):.5f}",
                f"{distance(result.discharge, results[levels, 0].discharge):.5f}",
                f"{result.seconds:.2f}",
                f"{results[levels, 0].seconds / result.seconds:.1f}",
            ]
            for (levels, threshold), result in results.items()
        ),
    )
    uniform, adaptive = results[9, 0], results[9, 1e-4]
    gain, difference = uniform.seconds / adaptive.seconds, distance(adaptive.discharge, uniform.discharge)
    quickest = min(
        (result.seconds for result in results.values() if error(result) <= AIM_ERROR), default=np.inf
    )
    return verdict(
        {
            f"{{5, 9}} at 1e-4 is at least {LEAST_GAIN} times faster than uniform": gain >= LEAST_GAIN,
            f"and within {MOST_DIFFERENCE:.0%} of it": difference <= MOST_DIFFERENCE,
            f"an error of {AIM_ERROR} takes under {AIM_SECONDS} s ({quickest:.2f} s)": quickest < AIM_SECONDS,
        }
    )


if __name__ == "__main__":
    arguments = parse_arguments(__doc__, repeats=2)
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(compare(arguments.thalweg, arguments.repeats, Path(scratch)))
