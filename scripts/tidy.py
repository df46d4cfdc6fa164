#!/usr/bin/env python3
"""Run clang-tidy on source files, parsing the headers of libraries as seldom as it can.

Nearly all of clang-tidy's time goes on those headers. So the files of a target, or of a family of layers, are
joined into one, and each finding is traced back to its own file.
"""

import argparse
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

CONFIG = Path(__file__).resolve().parent.parent / ".clang-tidy"
# Templates are parsed only where they are used, and kernels for one instruction set. Shadowing is left to the
# compiler, which sees only the names that a file really has in view.
EXTRA_FLAGS = ("-ferror-limit=0", "-fdelayed-template-parsing", "-DHWY_COMPILE_ONLY_STATIC", "-Wno-shadow")
# Private names must differ within each.
FAMILIES = (
    "src/(core|numerics|elliptic|geometry|hydraulics|case)/",
    "src/(io|import)/",
    "src/solvers/",
    "src/(report|model|forecast)/",
)


@dataclass
class Batch:
    flags: tuple[str, ...]
    files: list[Path]


def compile_flags(build: Path) -> dict[Path, tuple[str, ...]]:
    """Each file's flags, without the compiler before them and the `-o OBJECT -c SOURCE` after, or GCC's own."""
    entries = json.loads((build / "compile_commands.json").read_text())
    commands = {Path(entry["file"]).resolve(): entry["command"] for entry in entries}
    return {
        file: tuple(shlex.split(re.sub(r"(?<=-isystem) |-fcx-limited-range", "", command))[1:-4])
        for file, command in commands.items()
    }


def batches(files: list[Path], flags: dict[Path, tuple[str, ...]]) -> list[Batch]:
    """The longest first, to keep every core busy to the end."""
    groups: dict[object, list[Path]] = defaultdict(list)
    for file in files:
        # A kernel includes itself once for each instruction set, and a program has one main.
        alone = re.search(r"HWY_TARGET_INCLUDE|^int main\(", file.read_text(), re.MULTILINE)
        place = file.relative_to(CONFIG.parent).as_posix()
        family = next((family for family in FAMILIES if re.match(family, place)), None)
        groups[file if alone else family or flags[file]].append(file)
    found = [
        Batch(tuple(dict.fromkeys(flag for file in members for flag in flags[file])), members)
        for members in groups.values()
    ]
    return sorted(found, key=lambda batch: -sum(file.stat().st_size for file in batch.files))


def tidy(file: Path, *flags: str) -> str:
    """What clang-tidy finds; empty if the file is clean."""
    command = ["clang-tidy", "--quiet", f"--config-file={CONFIG}", str(file), "--", *flags, *EXTRA_FLAGS]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    return f"{done.stdout}{done.stderr}{file} failed\n" if done.returncode else ""


def check(batch: Batch) -> str:
    if len(batch.files) == 1:
        return tidy(batch.files[0], *batch.flags)
    lines = [
        (f"{file}:{number}", line)
        for file in batch.files
        for number, line in enumerate(file.read_text().split("\n"), 1)
    ]
    with tempfile.TemporaryDirectory() as folder:
        joined = Path(folder) / f"joined{batch.files[0].suffix}"
        joined.write_text("\n".join(line for _, line in lines))
        report = tidy(joined, *batch.flags, *sorted({f"-iquote{file.parent}" for file in batch.files}))
    return re.sub(rf"{re.escape(str(joined))}:(\d+)", lambda place: lines[int(place[1]) - 1][0], report)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a configured build folder")
    parser.add_argument("files", type=Path, nargs="+")
    arguments = parser.parse_args()
    flags = compile_flags(arguments.build)
    files = [file.resolve() for file in arguments.files]
    reports = [f"{file} is in no target, so it cannot be checked\n" for file in files if file not in flags]

    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        reports += pool.map(check, batches([file for file in files if file in flags], flags))
    print("".join(reports) + f"{len(files)} files")
    return 1 if any(reports) else 0


if __name__ == "__main__":
    sys.exit(main())
