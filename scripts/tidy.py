#!/usr/bin/env python3
"""Run clang-tidy on source files, parsing each target's headers once.

Nearly all of clang-tidy's time goes on the headers of libraries. So the files that are compiled alike are
joined into one, as the build joins them, and each finding is traced back to its own file.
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
# Templates are parsed only where they are used, which spares a third of the time.
EXTRA_FLAGS = ("-ferror-limit=0", "-fdelayed-template-parsing")


@dataclass
class Batch:
    flags: tuple[str, ...]
    files: list[Path]


def compile_flags(build: Path) -> dict[Path, tuple[str, ...]]:
    """Each file's flags, without the compiler before them and the `-o OBJECT -c SOURCE` after."""
    entries = json.loads((build / "compile_commands.json").read_text())
    return {Path(entry["file"]).resolve(): tuple(shlex.split(entry["command"])[1:-4]) for entry in entries}


def batches(files: list[Path], flags: dict[Path, tuple[str, ...]]) -> list[Batch]:
    """The longest first, to keep every core busy to the end."""
    groups = defaultdict(list)
    for file in files:
        # A kernel includes itself once for each instruction set, and a program has one main.
        alone = re.search(r"HWY_TARGET_INCLUDE|^int main\(", file.read_text(), re.MULTILINE)
        groups[flags[file], file if alone else None].append(file)
    found = [Batch(shared, members) for (shared, _), members in groups.items()]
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
