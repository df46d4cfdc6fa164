#!/usr/bin/env python3
"""Gives each method's costliest kernels as shares of this machine's arithmetic and memory limits."""

import os
import re
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
from continental import write_continent
from finite_volume import write_raster
from harness import EXAMPLES, library_path, measure, parse_arguments, print_conditions, print_table
from river_networks import binary_tree, write_case

LEAST_SHARE, MOST_KERNELS = 0.05, 3
CACHE_BYTES, LINE_BYTES = 1 << 20, 64
Command = list[str | Path]


def shortest(work: Callable[[], object]) -> float:
    def timed() -> float:
        began = time.perf_counter()
        work()
        return time.perf_counter() - began

    return min(timed() for _ in range(5))


def machine_limits() -> tuple[float, float]:
    """One core's operations a second in a product of matrices, and its bytes a second in a sum in place."""
    matrix, long, other = np.ones((1500, 1500)), np.ones(1 << 25), np.ones(1 << 25)
    operations = 2 * len(matrix) ** 3 / shortest(lambda: matrix @ matrix)
    return operations, 2 * long.nbytes / shortest(lambda: np.add(long, other, out=long))


def plain_name(symbol: str) -> str:
    """The same for every instruction set, and for each instance of a template."""
    symbol = re.sub(r"\(anonymous namespace\)::|N_[A-Z0-9_]+::|thalweg::| \[clone .*", "", symbol)
    for _ in range(12):
        symbol = re.sub(r"<[^<>]*>|\([^()]*\)", "", symbol)
    return symbol.replace(" const", "").split(" ")[-1].split("::{")[0]


def operations_in(instruction: str) -> int:
    """Of double precision, in all lanes. Comparisons, minima and maxima count; moves and blends do not."""
    found = re.match(r"v?(fn?m(?:add|sub)\d+|add|sub|mul|div|sqrt|min|max|cmp\w*)([sp])d ", instruction)
    if not found:
        return 0
    lanes = 1 if found[2] == "s" else 4 if "ymm" in instruction else 2
    return lanes * (2 if found[1].startswith("f") else 1)


def disassemble(library: Path) -> dict[int, tuple[str, int]]:
    """The function and the operations of the instruction at each address."""
    instructions, function = {}, ""
    for line in measure(["objdump", "-dC", "--no-show-raw-insn", library]).output.splitlines():
        if line.endswith(">:"):
            function = plain_name(line[line.index("<") + 1 : -2])
        elif line.startswith(" ") and ":\t" in line:
            address, _, text = line.partition(":\t")
            instructions[int(address, 16)] = (function, operations_in(text))
    return instructions


def count_work(
    command: Command, instructions: dict[int, tuple[str, int]], file: Path
) -> tuple[Counter[str], Counter[str]]:
    """Each function's operations, and the bytes that it fetches from beyond a simulated second-level cache."""
    flags = [
        "--dump-instr=yes",
        "--dump-line=no",
        "--compress-pos=no",
        "--compress-strings=no",
        "--cache-sim=yes",
    ]
    cache = f"--LL={CACHE_BYTES},16,{LINE_BYTES}"
    measure(["valgrind", "--tool=callgrind", *flags, cache, f"--callgrind-out-file={file}", *command])
    operations: Counter[str] = Counter()
    fetched: Counter[str] = Counter()
    ours, previous = False, ""
    for line in file.read_text().splitlines():
        if line.startswith("ob="):
            ours = "libthalweg.so" in line
        elif ours and line.startswith("0x") and not previous.startswith("calls="):
            address, *events = line.split()
            function, each = instructions.get(int(address, 16), ("", 0))
            operations[function] += each * int(events[0])
            fetched[function] += LINE_BYTES * sum(map(int, events[7:9]))
        previous = line
    return operations, fetched


def sample_times(command: Command, file: Path) -> Counter[str]:
    """Each function's nanoseconds, in a run at full speed."""
    measure(["perf", "record", "-q", "-N", "-e", "cpu-clock:u", "-F", "10000", "-o", file, *command])
    times: Counter[str] = Counter()
    for line in measure(["perf", "script", "-i", file, "-F", "period,ip,sym,dso"]).output.splitlines():
        if found := re.match(r"\s*(\d+)\s+\w+ (.*) \(.*libthalweg\.so", line):
            times[plain_name(found[2])] += int(found[1])
    return times


def workloads(folder: Path) -> dict[str, Command]:
    tree = write_case(binary_tree(levels=7, cells_per_reach=16), folder / "tree.toml")
    rain = "--set=physics.rain=1e-5"
    return {
        "semi-implicit": [tree, "--set=time.step=600"],
        "diffusive-wave": [write_continent(folder, 15_000)],
        "beam-warming": [EXAMPLES / "surges/flood-wave.toml", "--set=solver.spacing=5"],
        "spline-wavelet": [EXAMPLES / "surges/spline-gate.toml", "--set=solver.level=7"],
        "green-naghdi": [EXAMPLES / "waves/dg-solitary.toml", "--set=time.duration=15"],
        "rbf-serre": [EXAMPLES / "waves/rbf-low.toml", "--set=solver.tolerance=1e-11"],
        "rbf-fd": [
            EXAMPLES / "harbour/case.toml",
            "--set=time.duration=21600",
            "--set=solver.spacing=400",
            "--set=solver.shore_spacing=300",
        ],
        "finite-volume": [write_raster(folder, 200, 0.03, 4), rain],
    }


def main(thalweg: Path, folder: Path) -> None:
    arithmetic, memory = machine_limits()
    instructions, rows = disassemble(library_path(thalweg)), []
    commands: dict[str, Command] = {
        method: [thalweg, "run", *arguments, "-q", "-o", folder / method, "--set=output.map=false"]
        for method, arguments in workloads(folder).items()
    }
    samples = [sample_times(command, folder / "samples") for command in commands.values()]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        counts = pool.map(
            lambda method: count_work(commands[method], instructions, folder / f"{method}.counts"), commands
        )
    for method, times, (operations, fetched) in zip(commands, samples, counts, strict=True):
        for name, nanoseconds in times.most_common(MOST_KERNELS):
            if nanoseconds >= LEAST_SHARE * times.total():
                seconds = nanoseconds / 1e9
                shares = (
                    nanoseconds / times.total(),
                    operations[name] / seconds / arithmetic,
                    fetched[name] / seconds / memory,
                )
                rows.append([f"{method}: `{name.split('::')[-1]}`", *(f"{share:.0%}" for share in shares)])
    print_conditions(thalweg, 1)
    print(
        f"One core does {arithmetic / 1e9:.0f} G operations a second, and fetches {memory / 1e9:.1f} GB a second.\n"
    )
    print_table(["Kernel", "Of the library's time", "Of the arithmetic limit", "Of the memory limit"], rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(parse_arguments(__doc__, repeats=1).thalweg, Path(scratch))
