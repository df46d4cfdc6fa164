#!/usr/bin/env python3
"""Measures the share of a run that goes on writing results, and how the readers' time grows with their input."""

import json
import os
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import swmm_tree
from continental import write_continent
from finite_volume import write_mesh, write_raster
from harness import EXAMPLES, Library, best, measure, parse_arguments, print_conditions, print_table, verdict
from river_networks import FLOOD, Reach, binary_tree, write_case

MOST_WRITING, MOST_GROWTH = 0.1, 15
Arguments = list[str | Path]


def bare_write(file: Path, size: int) -> float:
    """The seconds in which this many bytes reach the operating system at one go, and a page reaches the disk."""
    data, began = bytes(size), time.perf_counter()
    file.write_bytes(data)
    with file.with_suffix(".state").open("wb", buffering=0) as state:
        state.write(data[:4096])
        os.fsync(state.fileno())
    return time.perf_counter() - began


def writing(thalweg: Path, repeats: int, folder: Path) -> dict[str, bool]:
    library, rows, shares = Library(thalweg), [], []
    tree = write_case(binary_tree(levels=7, cells_per_reach=16), folder / "tree.toml")
    cases = {"The tree, at 120 s": (tree, {"time.step": "120", "output.map": "true"})}
    cases |= {
        f"`examples/{name}`": (EXAMPLES / name / "case.toml", {}) for name in ("river", "harbour", "breach")
    }
    for name, (case, settings) in cases.items():
        runs = [library.run_case(case, folder / "out", settings) for _ in range(repeats)]
        cost = best(run.cost for run in runs)
        shares.append(min(run.writing / run.cost.wall for run in runs))
        size = sum(file.stat().st_size for file in (folder / "out").iterdir())
        bare = min(bare_write(folder / f"bare_{size}_{k}", size) for k in range(repeats)) / cost.wall
        rows.append([name, f"{cost.wall:.2f}", f"{size / 1e6:.1f}", f"{shares[-1]:.1%}", f"{bare:.1%}"])
    print_table(["Run", "Wall (s)", "Written (MB)", "Writing", "The bare bytes"], rows)
    return {f"writing takes under {MOST_WRITING:.0%} of each run": max(shares) < MOST_WRITING}


def case_file(folder: Path, scale: int) -> Arguments:
    count = 800 * scale
    reaches = [Reach(i, 1, sources=1 if 2 * i > count else 2) for i in range(1, count + 1)]
    return ["check", write_case(reaches, folder / "case.toml")]


def series(folder: Path, scale: int) -> Arguments:
    times = np.datetime64("1970-01-01T00:00") + np.arange(100_000 * scale) * np.timedelta64(15, "m")
    (folder / "gauge.csv").write_text("time,discharge\n" + "".join(f"{time},5.25\n" for time in times))
    case = write_case(binary_tree(1, 4), folder / "case.toml")
    return [
        "check",
        case,
        "--set=time.start=1970-01-01",
        f"--set=boundary.n1.discharge={folder / 'gauge.csv'}",
    ]


def mesh(folder: Path, scale: int) -> Arguments:
    side = int(150 * scale**0.5)
    nodes = np.column_stack(np.divmod(np.arange(side**2), side)).astype(float)
    first = np.arange(side**2).reshape(side, side)[:-1, :-1].reshape(-1, 1)
    return [
        "check",
        write_mesh(
            folder, nodes, np.vstack([first + np.array(c) for c in ([0, side, 1], [1, side, side + 1])])
        ),
    ]


def raster(folder: Path, scale: int) -> Arguments:
    return ["check", write_raster(folder, int(400 * scale**0.5), 0.03, 1)]


def polygons(folder: Path, scale: int) -> Arguments:
    corners = np.random.default_rng(1).uniform(0, 99, (5000 * scale, 1, 2))
    rings = (corners + np.array([[0, 0], [1, 0], [0, 1], [0, 0]])).tolist()
    features = [
        {
            "type": "Feature",
            "properties": {"manning": 0.1},
            "geometry": {"type": "Polygon", "coordinates": [ring]},
        }
        for ring in rings
    ]
    file = folder / "woods.geojson"
    file.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return [
        "check",
        write_raster(folder, 100, 0.03, 1),
        f"--set=basin.manning={{ file = '{file}', default = 0.03 }}",
    ]


def swmm(folder: Path, scale: int) -> Arguments:
    source = swmm_tree.write_input(binary_tree(4, 100 * scale), folder / "tree.inp", FLOOD, "")
    return ["import", source, "-o", tempfile.mkdtemp(dir=folder)]


READERS: dict[str, Callable[[Path, int], Arguments]] = {
    "A case file of 800 reaches": case_file,
    "A CSV of 100,000 readings": series,
    "An SMS mesh of 44,000 faces": mesh,
    "An ESRI grid of 160,000 cells": raster,
    "GeoJSON with 5,000 polygons": polygons,
    "A NetCDF table of 50,000 reaches": lambda folder, scale: [
        "check",
        write_continent(folder, 50_000 * scale),
    ],
    "A SWMM model of 1,500 conduits": swmm,
}


def reading(thalweg: Path, folder: Path) -> dict[str, bool]:
    start_up = min(measure([thalweg, "--version"]).cpu for _ in range(3))
    times = {
        name: [measure([thalweg, *write(folder, scale)]).cpu - start_up for scale in (1, 10)]
        for name, write in READERS.items()
    }
    rows = [[name, f"{one:.2f}", f"{ten:.2f}", f"{ten / one:.1f}"] for name, (one, ten) in times.items()]
    print_table(["Input", "CPU (s)", "Ten times as much", "Ratio"], rows)
    return {
        f"ten times the input takes at most {MOST_GROWTH} times as long": all(
            ten <= MOST_GROWTH * one for one, ten in times.values()
        )
    }


if __name__ == "__main__":
    options = parse_arguments(__doc__, repeats=2)
    print_conditions(options.thalweg, options.repeats)
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(
            verdict(
                writing(options.thalweg, options.repeats, Path(scratch))
                | reading(options.thalweg, Path(scratch))
            )
        )
