#!/usr/bin/env python3
"""Times fifty members on two cores against one run, and a flooded raster in two processes against one."""

import shutil
import sys
import tempfile
from pathlib import Path

from finite_volume import write_rough_raster
from harness import measure, parse_arguments, print_conditions, print_table, verdict
from river_networks import binary_tree, write_case

MEMBERS, MOST_RATIO = 50, 30
UNCERTAIN = [
    '[[parameter]]\nid = "n"\nkey = "reach.*.manning"\nspread = 0.1',
    '[[parameter]]\nid = "rain"\nkey = "boundary.*.discharge"\nspread = 0.2',
]
MPIRUN = [
    "mpirun",
    "--allow-run-as-root",
    "--mca",
    "btl",
    "self,vader",
    "--mca",
    "oob_tcp_if_include",
    "lo",
    "-n",
    "2",
]


def compare(thalweg: Path, repeats: int, folder: Path) -> int:
    tree = write_case(binary_tree(levels=7, cells_per_reach=16), folder / "tree.toml", UNCERTAIN)
    raster = write_rough_raster(folder, 500)[0]
    river: list[str | Path] = [thalweg, "run", tree, "-o", folder / "out", "-q", "--set=time.step=120"]
    basin: list[str | Path] = [thalweg, "run", raster, "-o", folder / "out", "-q"]
    many = [*river, f"--set=ensemble.members={MEMBERS}"]
    commands: dict[str, list[str | Path]] = {
        "One member": [*river],
        "Fifty, two threads": [*many, "--threads=2"],
    }
    if shutil.which("mpirun"):
        commands["Fifty, two processes"] = [*MPIRUN, *many]
        commands |= {"Raster, one process": [*basin], "Raster, two processes": [*MPIRUN, *basin]}
    turns = [{name: measure(command) for name, command in commands.items()} for _ in range(repeats)]
    walls = {name: min(turn[name].wall for turn in turns) for name in commands}
    ratios = {
        name: wall / walls["Raster, one process" if "Raster" in name else "One member"]
        for name, wall in walls.items()
    }

    print_conditions(thalweg, repeats)
    print_table(
        ["Run", "Wall (s)", "Over one", "Memory (MB)"],
        [
            [name, f"{walls[name]:.2f}", f"{ratios[name]:.2f}", f"{turns[0][name].peak_bytes / 1e6:.0f}"]
            for name in commands
        ],
    )
    return verdict(
        {
            f"fifty members on two cores take at most {MOST_RATIO} times one": ratios["Fifty, two threads"]
            <= MOST_RATIO
        }
    )


if __name__ == "__main__":
    arguments = parse_arguments(__doc__, repeats=2)
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(compare(arguments.thalweg, arguments.repeats, Path(scratch)))
