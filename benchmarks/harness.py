"""What every benchmark needs: running the command, timing it, reading its results and printing tables."""

import argparse
import ctypes
import json
import os
import platform
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import astuple, dataclass
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
from numpy.typing import NDArray

Settings = Mapping[str, float | str]
EXAMPLES = Path(__file__).resolve().parents[1] / "examples"


@dataclass(frozen=True)
class Cost:
    """Times in seconds."""

    wall: float
    cpu: float  # user and system, over all threads
    solve: float  # the part of the wall time that went on steps


@dataclass(frozen=True)
class Process:
    wall: float
    cpu: float
    peak_bytes: int
    output: str


@dataclass(frozen=True)
class Run:
    cost: Cost
    peak_bytes: int
    summary: dict[str, Any]
    folder: Path
    writing: float = 0  # the wall time from opening the results to closing them, less the steps'

    def peak(self, station: str, quantity: str) -> float:
        """The highest value at any step."""
        peaks = next(item for item in self.summary["peaks"] if item["station"] == station)
        return float(peaks[quantity]["value"])

    def series(self, station: str, quantity: str) -> NDArray[np.float64]:
        """The value at each record."""
        with netCDF4.Dataset(self.folder / "stations.nc") as file:
            names = file["station_id"][:]
            if names.ndim == 2:
                names = netCDF4.chartostring(names)
            return np.array(file[quantity][:, list(names).index(station)], dtype=np.float64)


def children_cpu_time() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(command: Sequence[str | Path]) -> Process:
    """Runs a command to its end, and exits if it fails."""
    # A direct child's peak memory would count this interpreter's too, so GNU time stands between.
    gnu_time = shutil.which("time") or sys.exit("The benchmarks need GNU time (Debian package: time).")
    with tempfile.NamedTemporaryFile("r") as kibibytes:
        wall, cpu = time.perf_counter(), children_cpu_time()
        done = subprocess.run(
            [gnu_time, "-f", "%M", "-o", kibibytes.name, *command], capture_output=True, text=True
        )
        wall, cpu = time.perf_counter() - wall, children_cpu_time() - cpu
        if done.returncode != 0:
            sys.exit(f"{' '.join(map(str, command))} ended with status {done.returncode}:\n{done.stderr}")
        return Process(wall, cpu, 1024 * int(kibibytes.read()), done.stdout)


def run_case(thalweg: Path, case: Path, folder: Path, settings: Settings | None = None) -> Run:
    changes = [f"--set={key}={value}" for key, value in (settings or {}).items()]
    process = measure([thalweg, "run", case, "--output", folder, "--quiet", *changes])
    summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
    return Run(Cost(process.wall, process.cpu, summary["solve_seconds"]), process.peak_bytes, summary, folder)


def library_path(thalweg: Path) -> Path:
    return next(thalweg.resolve().parents[1].glob("lib*/**/libthalweg.so*"))


class Library:
    """The shared library that was built with a command, for timing its calls alone."""

    def __init__(self, thalweg: Path) -> None:
        self._library = ctypes.CDLL(str(library_path(thalweg)))
        self._library.thalweg_last_error.restype = ctypes.c_char_p

    def call(self, name: str, *arguments: object) -> None:
        """Exits if the call fails."""
        if getattr(self._library, f"thalweg_{name}")(*arguments) != 0:
            sys.exit(f"thalweg_{name}: {self._library.thalweg_last_error().decode()}")

    def destroy(self, model: ctypes.c_void_p) -> None:
        self._library.thalweg_destroy(model)

    def run_case(self, case: Path, folder: Path, settings: Settings) -> Run:
        """From loading the case to closing its results. Memory is not measured."""
        model, duration = ctypes.c_void_p(), ctypes.c_double()
        wall, cpu = time.perf_counter(), time.process_time()
        self.call("load", bytes(case), ctypes.byref(model))
        for key, value in settings.items():
            self.call("set_option", model, key.encode(), str(value).encode())
        self.call("get_number", model, b"time.duration", ctypes.byref(duration))
        self.call("initialize", model)
        opened = time.perf_counter()
        self.call("open_results", model, bytes(folder))
        self.call("run_until", model, duration)
        self.call("close_results", model)
        closed = time.perf_counter()
        self.destroy(model)
        wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
        summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
        solve = summary["solve_seconds"]
        return Run(Cost(wall, cpu, solve), 0, summary, folder, closed - opened - solve)


def best(costs: Iterable[Cost]) -> Cost:
    """The least of each time: a disturbance can only add to it."""
    return Cost(*map(min, zip(*map(astuple, costs), strict=True)))


def parse_arguments(
    description: str | None, repeats: int, own_options: Sequence[argparse.ArgumentParser] = ()
) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=description, parents=own_options)
    built = Path(__file__).resolve().parents[1] / "build/bin/thalweg"
    parser.add_argument("--thalweg", type=Path, default=built, help="the command (build/bin/thalweg)")
    parser.add_argument("--repeats", type=int, default=repeats, help=f"runs to take the best of ({repeats})")
    arguments = parser.parse_args()
    if arguments.repeats < 1:
        parser.error("--repeats must be 1 or more")
    if not shutil.which(arguments.thalweg):
        parser.error(f"{arguments.thalweg} cannot be run: build it, or name another with --thalweg")
    return arguments


def processor() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(names, platform.machine())


def print_conditions(thalweg: Path, repeats: int) -> None:
    version = measure([thalweg, "--version"]).output.strip()
    machine = f"{processor()}, {os.cpu_count()} logical cores, {platform.system()}"
    print(f"{version} on {machine}; load average {os.getloadavg()[0]:.1f}; best of {repeats}.\n")


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Prints a Markdown table of a label and figures."""
    for row in (headings, ["---"] + ["---:"] * (len(headings) - 1), *rows):
        print(f"| {' | '.join(row)} |")
    print()


def verdict(targets: Mapping[str, bool]) -> int:
    """Prints whether each target was met, and returns the exit status."""
    for target, met in targets.items():
        print(f"- {'Met' if met else 'MISSED'}: {target}")
    return 0 if all(targets.values()) else 1
