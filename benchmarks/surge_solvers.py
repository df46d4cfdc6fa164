#!/usr/bin/env python3
"""Compares Beam-Warming's linear solvers on the two examples of Rahimpour and Tavakoli (2011)."""

import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

from harness import Run, Settings, parse_arguments, print_conditions, print_table, run_case, verdict

EXAMPLES = Path(__file__).resolve().parents[1] / "examples/surges"
COURANT_NUMBERS = (1, 30)
STEPS = 10
DEFAULT_STEPS = (400, 400, 100)  # at each size
MOST_GROWTH = 2
LEAST_CELL_STEPS = 1e7  # a second
MOST_DIFFERENCE = 1e-8  # m


@dataclass(frozen=True)
class Example:
    name: str
    file: str
    length: float
    cells: tuple[int, ...]
    pace: float  # the paper's step over its spacing, which gives a Courant number near 1
    station: str
    start: Settings = field(default_factory=dict)
    start_for_long_steps: Settings = field(default_factory=dict)


SMALL_SURGE = {"initial.discharge": 5}  # the step control cuts long steps across the full bore
GATE = Example("Gate", "gate-closure.toml", 5000, (200, 1600, 12_800), 2.2514 / 25, "gate", {}, SMALL_SURGE)
UNIFORM_FLOW = {"initial.depth": 0.5, "initial.discharge": 3}
FLOOD = Example("Flood", "flood-wave.toml", 20_000, (1000, 8000, 64_000), 3 / 10, "1 km", UNIFORM_FLOW)


def multigrid(transfer: str, cycle: str = "v") -> Settings:
    return {"solver.linear_solver": "multigrid", "solver.transfer": transfer, "solver.cycle": cycle}


SOLVERS: dict[str, Settings] = {
    "Direct": {"solver.linear_solver": "direct"},
    "Multigrid, scheme": multigrid("scheme"),
    "Multigrid, standard": multigrid("standard"),
    "Gauss-Seidel": {"solver.linear_solver": "gauss-seidel"},
}


@dataclass(frozen=True)
class Bench:
    thalweg: Path
    repeats: int
    folder: Path

    def run(self, example: Example, cells: int, courant: int, solver: Settings, steps: int = STEPS) -> Run:
        spacing = example.length / cells
        step = courant * example.pace * spacing
        times = {"time.step": step, "time.duration": steps * step, "output.interval": steps * step}
        start = {**example.start, **(example.start_for_long_steps if courant > 1 else {})}
        settings = {**start, **times, **solver, "solver.spacing": spacing, "solver.threads": 1}
        case = EXAMPLES / example.file
        return min(
            (run_case(self.thalweg, case, self.folder, settings) for _ in range(self.repeats)),
            key=step_seconds,
        )


def iterations(run: Run) -> float:
    return float(run.summary["iterations"] / run.summary["steps"])


def step_seconds(run: Run) -> float:
    """The time of a step, less the share of the run in which other programs had the core."""
    return run.cost.solve * min(run.cost.cpu / run.cost.wall, 1) / int(run.summary["steps"])


def figures(run: Run) -> str:
    return f"{1e3 * step_seconds(run):.2f} ({iterations(run):.1f})"


def compare_solvers(bench: Bench) -> dict[str, bool]:
    rows, agree, level, fastest = [], True, True, True
    for example in (GATE, FLOOD):
        for courant in COURANT_NUMBERS:
            sizes = [
                [bench.run(example, cells, courant, solver) for solver in SOLVERS.values()]
                for cells in example.cells
            ]
            for cells, runs in zip(example.cells, sizes, strict=True):
                counts = [f"{courant}", f"{2 * cells + 2:,}", f"{runs[0].summary['steps']}"]
                rows.append([example.name, *counts, *map(figures, runs)])
                peaks = [run.peak(example.station, "water_level") for run in runs]
                agree &= max(peaks) - min(peaks) < MOST_DIFFERENCE
            level &= all(iterations(sizes[-1][k]) <= iterations(sizes[0][k]) + 1 for k in (1, 2))
            fastest &= min(sizes[-1], key=step_seconds) is sizes[-1][0]
    print_table(["Example", "Courant", "Unknowns", "Steps", *SOLVERS], rows)
    return {
        f"the solvers' peak levels agree to {MOST_DIFFERENCE} m": agree,
        "multigrid takes at most one more cycle a step on the finest mesh than on the coarsest": level,
        "the direct solve is the fastest on the finest meshes": fastest,
    }


def compare_cycles(bench: Bench) -> None:
    cycles = {"V": "v", "W": "w", "Variable V": "variable-v"}
    rows = []
    for transfer in ("scheme", "standard"):
        solvers = (multigrid(transfer, cycle) for cycle in cycles.values())
        runs = (bench.run(FLOOD, FLOOD.cells[1], COURANT_NUMBERS[-1], solver) for solver in solvers)
        rows.append([transfer.capitalize(), *map(figures, runs)])
    print_table(["Transfer", *cycles], rows)


def time_default(bench: Bench) -> dict[str, bool]:
    rows, linear, fast = [], True, True
    for example in (GATE, FLOOD):
        sizes = zip(example.cells, DEFAULT_STEPS, strict=True)
        rates = [cells / step_seconds(bench.run(example, cells, 1, {}, steps)) for cells, steps in sizes]
        for cells, rate in zip(example.cells, rates, strict=True):
            rows.append([example.name, f"{cells:,}", f"{1e9 / rate:.0f}", f"{rate / 1e6:.1f}"])
        linear &= MOST_GROWTH * rates[-1] >= max(rates)
        fast &= rates[-1] >= LEAST_CELL_STEPS
    print_table(["Example", "Cells", "Cell-step (ns)", "Million cell-steps a second"], rows)
    return {
        f"the finest meshes take at most {MOST_GROWTH} times the time a cell-step of a coarser one": linear,
        f"the finest meshes run at {LEAST_CELL_STEPS / 1e6:.0f} million cell-steps a second": fast,
    }


def compare(bench: Bench) -> int:
    print_conditions(bench.thalweg, bench.repeats)
    targets = compare_solvers(bench)
    compare_cycles(bench)
    return verdict(targets | time_default(bench))


if __name__ == "__main__":
    arguments = parse_arguments(__doc__, repeats=2)
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(compare(Bench(arguments.thalweg, arguments.repeats, Path(scratch))))
