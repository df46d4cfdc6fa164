#!/usr/bin/env python3
"""Loads and steps a made-up continent of 2.7 million reaches."""

import sys
import tempfile
from pathlib import Path

import netCDF4
import numpy as np
from harness import parse_arguments, print_conditions, print_table, run_case, verdict

SIZES = (270_000, 2_700_000)
HOURS = 3
MOST_SECONDS, MOST_BYTES, LEAST_THREAD_GAIN = 60, 4e9, 1.5


def write_continent(folder: Path, count: int) -> Path:
    """Rivers fork at random from a few hundred mouths. Rows are shuffled, and channels fit their catchments."""
    random = np.random.default_rng(1)
    parent = np.full(count, -1)
    generations = [np.arange(max(count // 10_000, 8))]
    while (made := generations[-1][-1] + 1) < count:
        forks = random.choice([0, 1, 2], len(generations[-1]), p=[0.33, 0.32, 0.35])
        forks[0] = 2
        above = np.repeat(generations[-1], forks)[: count - made]
        generations.append(np.arange(made, made + len(above)))
        parent[generations[-1]] = above
    catchment = np.ones(count)
    for generation in generations[:0:-1]:
        np.add.at(catchment, parent[generation], catchment[generation])
    columns = {
        "id": np.arange(count) + 1,
        "to": parent + 1,
        "length": random.lognormal(7.3, 0.9, count),
        "slope": 0.02 * catchment**-0.4 * random.lognormal(0, 0.7, count),
        "width": 1.5 * catchment**0.45,
        "side_slope": np.full(count, 2),
        "manning": 0.06 * catchment**-0.05,
    }
    rows = random.permutation(count)
    with netCDF4.Dataset(folder / "reaches.nc", "w") as file:
        file.createDimension("reach", count)
        file.createDimension("time", HOURS + 1)
        for name, values in columns.items():
            file.createVariable(name, "f8", ("reach",))[:] = values[rows]
        file.createVariable("time", "f8", ("time",)).units = "hours since 1970-01-01"
        file["time"][:] = np.arange(HOURS + 1)
        file.createVariable("inflow", "f4", ("time", "reach")).units = "m3 s-1"
        file["inflow"][:] = 0.02 + np.outer(np.arange(HOURS + 1), random.exponential(0.02, count))
    case = folder / "continent.toml"
    case.write_text(
        f"format = 1\ntime = {{ start = 1970-01-01, duration = {3600 * HOURS} }}\n"
        'network = { table = "reaches.nc" }\noutput = { interval = 3600 }\n'
    )
    return case


def main(thalweg: Path, folder: Path) -> int:
    rows, runs = [], []
    for count in SIZES:
        case = write_continent(folder, count)
        runs = [run_case(thalweg, case, folder / "out", {"solver.threads": threads}) for threads in (1, 2)]
        for threads, run in enumerate(runs, 1):
            steps, error = run.summary["steps"], run.summary["volume"]["relative_error"]
            figures = [f"{run.cost.wall - run.cost.solve:.1f}", f"{run.cost.solve / steps:.3f}"]
            rows.append(
                [
                    f"{count:,}",
                    str(threads),
                    str(steps),
                    *figures,
                    f"{run.peak_bytes / 1e9:.2f}",
                    f"{error:.0e}",
                ]
            )
    print_conditions(thalweg, 1)
    print_table(
        ["Reaches", "Threads", "Steps", "Set-up (s)", "Step (s)", "Memory (GB)", "Volume error"], rows
    )
    one, two = runs
    return verdict(
        {
            f"set-up takes under {MOST_SECONDS} s": two.cost.wall - two.cost.solve < MOST_SECONDS,
            f"memory stays under {MOST_BYTES / 1e9:g} GB": two.peak_bytes < MOST_BYTES,
            f"two threads step {LEAST_THREAD_GAIN} times as fast as one": one.cost.solve
            >= LEAST_THREAD_GAIN * two.cost.solve,
        }
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(parse_arguments(__doc__, repeats=1).thalweg, Path(scratch)))
