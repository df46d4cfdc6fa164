#!/usr/bin/env python3
"""Compares the speed and accuracy of Thalweg and EPA SWMM on a flood through a tree of 127 reaches."""

import sys
import tempfile
from pathlib import Path

import numpy as np
import swmm_tree
from harness import (
    Cost,
    Library,
    Run,
    Settings,
    best,
    parse_arguments,
    print_conditions,
    print_table,
    verdict,
)
from numpy.typing import NDArray
from river_networks import BASE_FLOW, CELL_LENGTH, binary_tree, write_case

HEADLINE = "Thalweg, 900 s"
RUNS: dict[str, Settings] = {
    "Thalweg, 120 s": {"time.step": 120},
    HEADLINE: {"time.step": 900},
    "Thalweg, 1800 s, centred": {"time.step": 1800, "solver.theta": 0.5, "solver.tolerance": 0.03},
}
LEAST_RATIO = 30
PEAK_TOLERANCE = 0.02
FINE = {"time.step": 30, "solver.spacing": CELL_LENGTH / 4}
HALF_AS_FINE = {key: 2 * value for key, value in FINE.items()}


def outlet_peak(run: Run) -> float:
    return run.peak("outlet", "discharge")


def worst_record(outflow: NDArray[np.float64], fine: Run) -> float:
    return float(np.abs(outflow - fine.series("outlet", "discharge")[-len(outflow) :]).max())


def speed_row(name: str, steps: int, cost: Cost, swmm: Cost) -> list[str]:
    pairs = [(cost.cpu, swmm.cpu), (cost.wall, swmm.wall), (cost.solve, swmm.solve)]
    times = [f"{own:.3f}" for own, _ in pairs]
    return [name, f"{steps:,}", *times, *(f"{other / own:.1f}" for own, other in pairs)]


def accuracy_row(
    name: str, peak: float, outflow: NDArray[np.float64], volume_error: float, swmm_peak: float, fine: Run
) -> list[str]:
    return [
        name,
        f"{peak:,.1f}",
        f"{peak / swmm_peak - 1:+.2%}",
        f"{peak / outlet_peak(fine) - 1:+.2%}",
        f"{worst_record(outflow, fine):.1f}",
        f"{volume_error:.1e}",
    ]


def compare(thalweg: Path, repeats: int, folder: Path) -> int:
    reaches = binary_tree(levels=7, cells_per_reach=16)
    case = write_case(reaches, folder / "tree.toml")
    run_case = Library(thalweg).run_case
    swmm_input = swmm_tree.prepare(reaches, folder)

    # The programs take turns, so that a change in the machine's load falls on both.
    swmm_runs = []
    runs: dict[str, list[Run]] = {name: [] for name in RUNS}
    for _ in range(repeats):
        swmm_runs.append(swmm_tree.run(swmm_input))
        for name, settings in RUNS.items():
            runs[name].append(run_case(case, folder / f"step_{settings['time.step']}", settings))
    swmm, swmm_cost = swmm_runs[0], best(run.cost for run in swmm_runs)
    swmm_name, swmm_outflow = f"SWMM {swmm_tree.version()}, {swmm_tree.STEP} s", swmm_tree.outflow(swmm_input)
    costs = {name: best(run.cost for run in runs[name]) for name in RUNS}

    print_conditions(thalweg, repeats)
    print_table(
        ["Run", "Steps", "CPU (s)", "Wall (s)", "Solve (s)", "CPU ratio", "Wall ratio", "Solve ratio"],
        [speed_row(swmm_name, swmm.steps, swmm_cost, swmm_cost)]
        + [speed_row(name, runs[name][0].summary["steps"], costs[name], swmm_cost) for name in RUNS],
    )

    compared = {name: runs[name][0] for name in RUNS}
    for finer in (HALF_AS_FINE, FINE):
        name = f"Thalweg, {finer['time.step']} s, {finer['solver.spacing']:g} m"
        fine = compared[name] = run_case(case, folder / f"fine_{finer['time.step']}", finer)
    rows = [accuracy_row(swmm_name, swmm.peak, swmm_outflow, swmm.relative_volume_error, swmm.peak, fine)]
    for name, run in compared.items():
        outflow, error = run.series("outlet", "discharge"), run.summary["volume"]["relative_error"]
        rows.append(accuracy_row(name, outlet_peak(run), outflow, error, swmm.peak, fine))
    print_table(
        ["Run", "Outlet peak (m³/s)", "From SWMM", "From finest", "Worst record (m³/s)", "Volume error"], rows
    )

    peak = outlet_peak(runs[HEADLINE][0])
    peak_error = max(abs(peak / other - 1) for other in (swmm.peak, outlet_peak(fine)))
    ratio = swmm_cost.cpu / costs[HEADLINE].cpu
    outflow = runs[HEADLINE][0].series("outlet", "discharge")
    as_accurate = worst_record(outflow, fine) <= worst_record(swmm_outflow, fine)
    first_flows = np.array([swmm_outflow[0], outflow[1]])
    steady = np.allclose(first_flows, BASE_FLOW * reaches[0].sources, rtol=1e-3)
    return verdict(
        {
            "both start steady, with the base flow at the outlet to 0.1% after an hour": steady,
            f"{HEADLINE}: a CPU ratio of {LEAST_RATIO} or more": ratio >= LEAST_RATIO,
            f"{HEADLINE}: a worst record no worse than SWMM's": as_accurate,
            f"{HEADLINE}: a peak within {PEAK_TOLERANCE:.0%} of SWMM's and of the finest run's": (
                peak_error <= PEAK_TOLERANCE
            ),
        }
    )


if __name__ == "__main__":
    arguments = parse_arguments(__doc__, repeats=5)
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(compare(arguments.thalweg, arguments.repeats, Path(scratch)))
