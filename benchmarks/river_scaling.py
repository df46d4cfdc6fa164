#!/usr/bin/env python3
"""Measures how the river solver's time and memory grow from ten thousand cells to a million."""

import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from harness import Run, best, parse_arguments, print_conditions, print_table, run_case, verdict
from river_networks import Reach, binary_tree, write_case

SIZES = (10_000, 100_000, 1_000_000)
LEVELS = {"Reach": (1, 1, 1), "Tree": (7, 10, 13)}  # at each size; a tree's reaches have about 100 cells
STEP = 300
DURATION = 10 * STEP
RAIN = 1e-5  # m/s
MOST_GROWTH = 2
MOST_BYTES_PER_CELL = 2000


def rain(reach: Reach) -> str:
    """A rising inflow along the whole reach, since cells in steady flow would be too easy to solve."""
    discharge = [[0, 0], [DURATION, RAIN * reach.width * reach.length]]
    return f'[[lateral]]\nid = "rain{reach.number}"\nreach = "r{reach.number}"\ndischarge = {discharge}'


def write_network(levels: int, cells: int, path: Path) -> Path:
    reaches = binary_tree(levels, round(cells / (2**levels - 1)))
    return write_case(reaches, path, map(rain, reaches))


def run_best(thalweg: Path, case: Path, repeats: int, threads: int) -> Run:
    settings = {"time.step": STEP, "time.duration": DURATION, "solver.threads": threads}
    runs = [run_case(thalweg, case, case.with_suffix(""), settings) for _ in range(repeats)]
    return replace(runs[0], cost=best(run.cost for run in runs))


def per_cell(amount: float, run: Run) -> float:
    return amount / int(run.summary["cells"])


def size_row(name: str, run: Run) -> list[str]:
    set_up = run.cost.wall - run.cost.solve
    return [
        name,
        f"{run.summary['cells']:,}",
        f"{run.summary['steps']}",
        f"{1e9 * per_cell(run.cost.solve, run) / run.summary['steps']:.0f}",
        f"{set_up:.2f}",
        f"{1e6 * per_cell(set_up, run):.1f}",
        f"{1e6 * per_cell(run.cost.cpu, run):.1f}",
        f"{run.peak_bytes / 1e6:,.0f}",
        f"{per_cell(run.peak_bytes, run):,.0f}",
    ]


def thread_row(name: str, one: Run, two: Run) -> list[str]:
    figures = (one.cost.solve, two.cost.solve, one.cost.solve / two.cost.solve, one.cost.cpu, two.cost.cpu)
    return [name, *(f"{figure:.2f}" for figure in figures)]


def scale(thalweg: Path, repeats: int, folder: Path) -> int:
    size_rows, thread_rows, targets = [], [], {}
    for name, levels_by_size in LEVELS.items():
        runs = []
        for cells, levels in zip(SIZES, levels_by_size, strict=True):
            case = write_network(levels, cells, folder / "network.toml")
            runs.append(run_best(thalweg, case, 1 if cells == SIZES[-1] else repeats, threads=1))
        largest = runs[-1]
        size_rows += [size_row(name, run) for run in runs]
        thread_rows.append(thread_row(name, largest, run_best(thalweg, case, 1, threads=2)))

        cpu = [per_cell(run.cost.cpu, run) for run in runs]
        linear = cpu[-1] <= MOST_GROWTH * min(cpu)
        compact = per_cell(largest.peak_bytes, largest) < MOST_BYTES_PER_CELL
        subject = f"the largest {name.lower()} takes"
        targets[f"{subject} at most {MOST_GROWTH} times the CPU time a cell of a smaller one"] = linear
        targets[f"{subject} under {MOST_BYTES_PER_CELL:,} bytes a cell"] = compact

    print_conditions(thalweg, repeats)
    times = ["Cell-step (ns)", "Set-up (s)", "Set-up (µs/cell)", "All CPU (µs/cell)"]
    print_table(["Network", "Cells", "Steps", *times, "Memory (MB)", "Memory (B/cell)"], size_rows)
    print_table(
        ["Largest", "Solve, 1 thread (s)", "Solve, 2 (s)", "Speed-up", "All CPU, 1 (s)", "All CPU, 2 (s)"],
        thread_rows,
    )
    return verdict(targets)


if __name__ == "__main__":
    arguments = parse_arguments(__doc__, repeats=3)
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(scale(arguments.thalweg, arguments.repeats, Path(scratch)))
