#!/usr/bin/env python3
"""Measures finite-volume beside ANUGA on a dam break, and on rasters against threads and size."""

import argparse
import ctypes
import json
import os
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from harness import Library, measure, parse_arguments, print_conditions, print_table, run_case, verdict
from numpy.typing import NDArray

Doubles = NDArray[np.float64]

GRAVITY, SIDE, DEEP, SHALLOW, DURATION = 9.81, 500, 2.0, 0.5, 3.0
SQUARES = 250  # along a side, each cut into four triangles
RASTER_SIDES = (500, 1000, 3163)
TIMED_CELL_STEPS = 5e7
MANNING = 0.03
LEAST_MESH_GAIN, LEAST_RASTER_GAIN, LEAST_THREAD_GAIN, MOST_BYTES, MOST_GROWTH = 8, 25, 1.7, 400, 1.5
PARTS = ("anuga", "threads", "size")


@dataclass(frozen=True)
class Result:
    """Times are of the steps alone, in seconds."""

    cpu: float
    wall: float
    steps: int
    depth: Doubles

    def rate(self) -> float:
        return self.depth.size * self.steps / self.cpu


def stoker_depth(x: Doubles, t: float) -> Doubles:
    """Stoker's solution: a rarefaction, a plateau and a bore."""
    deep_celerity = np.sqrt(GRAVITY * DEEP)
    low, high = SHALLOW, DEEP
    for _ in range(60):
        plateau = (low + high) / 2
        speed = 2 * (deep_celerity - np.sqrt(GRAVITY * plateau))
        behind_bore = (plateau - SHALLOW) * np.sqrt(GRAVITY / 2 * (1 / plateau + 1 / SHALLOW))
        low, high = (plateau, high) if speed > behind_bore else (low, plateau)
    ray = (x - SIDE / 2) / t
    fan = np.clip(np.maximum(2 * deep_celerity - ray, 0) ** 2 / (9 * GRAVITY), plateau, DEEP)
    return np.where(ray < speed * plateau / (plateau - SHALLOW), fan, SHALLOW)


def dam(x: Doubles) -> Doubles:
    return np.where(x < SIDE / 2, DEEP, SHALLOW)


def crossed_squares() -> tuple[Doubles, NDArray[np.int64]]:
    """The nodes and triangles."""
    across = SQUARES + 1
    corners = np.column_stack(np.divmod(np.arange(across**2), across)[::-1])
    row, column = np.divmod(np.arange(SQUARES**2), SQUARES)
    nodes = np.vstack([corners, np.column_stack([column, row]) + 0.5]) * SIDE / SQUARES
    ring = (row * across + column)[:, None] + np.array([0, 1, across + 1, across])
    centre = np.repeat(across**2 + np.arange(SQUARES**2), 4)
    return nodes, np.column_stack([ring.ravel(), np.roll(ring, -1, axis=1).ravel(), centre])


def write_case(folder: Path, basin: str, duration: float) -> Path:
    case = folder / "case.toml"
    case.write_text(
        f"format = 1\n[time]\nduration = {duration}\nstep = {duration}\n[solver]\norder = 2\nthreads = 1\n"
        f"[basin]\n{basin}\n[initial]\nlevel = {DEEP}\n[output]\ninterval = {duration}\nmap = false\n"
    )
    return case


def write_mesh(folder: Path, nodes: Doubles, triangles: NDArray[np.int64]) -> Path:
    lines = [f"E3T {k} {a} {b} {c} 1" for k, (a, b, c) in enumerate((triangles + 1).tolist(), 1)]
    lines += [f"ND {k} {x} {y} 0" for k, (x, y) in enumerate(nodes.tolist(), 1)]
    (folder / "mesh.2dm").write_text("\n".join(["MESH2D", *lines, ""]))
    return write_case(folder, 'mesh = "mesh.2dm"\nmanning = 0', DURATION)


def write_raster(folder: Path, side: int, manning: float, duration: float) -> Path:
    """A flat square of cells of 1 m."""
    header = f"ncols {side}\nnrows {side}\nxllcorner 0\nyllcorner 0\ncellsize 1\n"
    (folder / "bed.asc").write_text(header + ("0 " * side + "\n") * side)
    return write_case(folder, f'raster = "bed.asc"\nmanning = {manning}', duration)


def write_rough_raster(folder: Path, side: int) -> tuple[Path, Doubles]:
    """Returns the case, which lasts about TIMED_CELL_STEPS, and depths that set all of its water moving."""
    wave = np.cos(np.arange(side) / 10)
    duration = 0.1 * max(TIMED_CELL_STEPS / side**2, 10)
    return write_raster(folder, side, MANNING, duration), DEEP + 0.2 * np.outer(wave, wave).ravel()


@dataclass(frozen=True)
class Bench:
    thalweg: Path
    library: Library
    repeats: int
    folder: Path

    def solve(self, case: Path, depth: Doubles, threads: int = 1) -> Result:
        """Runs a case over a bed at level 0 from these depths to its end."""
        call, model, duration = self.library.call, ctypes.c_void_p(), ctypes.c_double()
        values, summary = depth.copy(), ctypes.create_string_buffer(1 << 16)
        field = (b"basin.water_level", ctypes.c_void_p(values.ctypes.data), ctypes.c_int64(values.size))
        call("load", bytes(case), ctypes.byref(model))
        call("set_number", model, b"solver.threads", ctypes.c_double(threads))
        call("get_number", model, b"time.duration", ctypes.byref(duration))
        call("initialize", model)
        call("set_field", model, *field)
        cpu, wall = time.process_time(), time.perf_counter()
        call("run_until", model, duration)
        cpu, wall = time.process_time() - cpu, time.perf_counter() - wall
        call("get_field", model, *field)
        call("get_summary", model, summary, ctypes.c_int64(len(summary)), ctypes.byref(ctypes.c_int64()))
        self.library.destroy(model)
        return Result(cpu, wall, json.loads(summary.value)["steps"], values)

    def fastest(self, case: Path, depth: Doubles) -> Result:
        return min((self.solve(case, depth) for _ in range(self.repeats)), key=lambda result: result.cpu)

    def anuga(self, python: Path, **problem: NDArray[np.generic]) -> tuple[str, Result]:
        given, found = self.folder / "problem.npz", self.folder / "result.npz"
        np.savez(given, allow_pickle=False, gravity=GRAVITY, duration=DURATION, **problem)
        command = [python, Path(__file__).with_name("anuga_dam_break.py"), given, found]
        results = []
        for _ in range(self.repeats):
            wall = measure(["env", "OMP_NUM_THREADS=1", *command]).wall
            with np.load(found) as file:
                version = str(file["version"])
                results.append(Result(float(file["cpu"]), wall, int(file["steps"]), file["depth"]))
        return version, min(results, key=lambda result: result.cpu)


def compare_anuga(bench: Bench, python: Path) -> dict[str, bool]:
    nodes, triangles = crossed_squares()
    centroids, centres = nodes[triangles, 0].mean(axis=1), np.tile(np.arange(SIDE) + 0.5, SIDE)
    version, peer = bench.anuga(python, nodes=nodes, triangles=triangles, depth=dam(centroids))
    mesh = bench.fastest(write_mesh(bench.folder, nodes, triangles), dam(centroids))
    raster = bench.fastest(write_raster(bench.folder, SIDE, 0, DURATION), dam(centres))
    runs = {
        f"ANUGA {version}, triangles": (peer, centroids),
        "Thalweg, triangles": (mesh, centroids),
        "Thalweg, raster": (raster, centres),
    }
    errors = [float(np.abs(run.depth - stoker_depth(x, DURATION)).mean()) for run, x in runs.values()]
    print_table(
        ["Run", "Steps", "CPU (s)", "Ratio", "Million cell-steps a second", "Ratio", "Error (mm)"],
        (
            [
                name,
                f"{run.steps}",
                f"{run.cpu:.2f}",
                f"{peer.cpu / run.cpu:.1f}",
                f"{run.rate() / 1e6:.1f}",
                f"{run.rate() / peer.rate():.1f}",
                f"{1e3 * error:.2f}",
            ]
            for (name, (run, _)), error in zip(runs.items(), errors, strict=True)
        ),
    )
    return {
        f"triangles are {LEAST_MESH_GAIN} times as fast as ANUGA's": peer.cpu >= LEAST_MESH_GAIN * mesh.cpu,
        "their error is no greater than ANUGA's": errors[1] <= errors[0],
        f"a raster makes {LEAST_RASTER_GAIN} times ANUGA's cell-steps a second": raster.rate()
        >= LEAST_RASTER_GAIN * peer.rate(),
    }


def compare_threads(bench: Bench) -> dict[str, bool]:
    case, depth = write_rough_raster(bench.folder, RASTER_SIDES[1])
    turns = [[bench.solve(case, depth, threads) for threads in (1, 2)] for _ in range(bench.repeats)]
    one, two = (min(runs, key=lambda result: result.wall) for runs in zip(*turns, strict=True))
    gain = one.wall / two.wall
    print_table(
        ["Cells", "Steps", "1 thread (s)", "2 threads (s)", "Speed-up"],
        [[f"{depth.size:,}", f"{one.steps}", f"{one.wall:.2f}", f"{two.wall:.2f}", f"{gain:.2f}"]],
    )
    return {
        f"two threads are {LEAST_THREAD_GAIN} times as fast as one": gain >= LEAST_THREAD_GAIN,
        "two threads give the same bits as one": np.array_equal(one.depth, two.depth),
    }


def compare_sizes(bench: Bench) -> dict[str, bool]:
    rows, rates, peaks = [], [], []
    for side in RASTER_SIDES:
        case, depth = write_rough_raster(bench.folder, side)
        result = bench.solve(case, depth) if side == RASTER_SIDES[-1] else bench.fastest(case, depth)
        whole = run_case(
            bench.thalweg, case, bench.folder / "results", {"time.duration": 0.1, "output.map": "true"}
        )
        rates.append(result.rate())
        peaks.append(whole.peak_bytes / depth.size)
        costs = [f"{1e9 / rates[-1]:.1f}", f"{1e6 * whole.cost.cpu / depth.size:.1f}", f"{peaks[-1]:.0f}"]
        rows.append([f"{depth.size:,}", f"{result.steps}", *costs])
    print_table(["Cells", "Steps", "Cell-step (ns)", "Set-up (µs/cell)", "Memory (B/cell)"], rows)
    return {
        f"a cell-step costs at most {MOST_GROWTH} times as much in the largest raster as in any": max(rates)
        <= MOST_GROWTH * rates[-1],
        f"a million cells or more take under {MOST_BYTES} bytes each": max(peaks[1:]) < MOST_BYTES,
    }


def main() -> int:
    options = argparse.ArgumentParser(add_help=False)
    options.add_argument("--part", choices=PARTS, action="append", help="run only this part; may be repeated")
    options.add_argument(
        "--anuga", type=Path, default=sys.executable, help="a Python that has ANUGA (this one)"
    )
    arguments = parse_arguments(__doc__, repeats=2, own_options=[options])
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    print_conditions(arguments.thalweg, arguments.repeats)
    parts = arguments.part or PARTS
    targets: dict[str, bool] = {}
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(arguments.thalweg, Library(arguments.thalweg), arguments.repeats, Path(folder))
        if "anuga" in parts:
            targets |= compare_anuga(bench, arguments.anuga)
        if "threads" in parts:
            targets |= compare_threads(bench)
        if "size" in parts:
            targets |= compare_sizes(bench)
    return verdict(targets)


if __name__ == "__main__":
    sys.exit(main())
