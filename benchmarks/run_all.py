#!/usr/bin/env python3
"""Runs every benchmark of docs/performance.md in turn, with the same arguments, and names those that miss a target."""

import subprocess
import sys
from pathlib import Path

BENCHMARKS = "river_tree river_scaling continental ensembles surge_solvers waves_dg rbf_serre meshless finite_volume files kernels"

if __name__ == "__main__":
    missed = []
    for name in BENCHMARKS.split():
        print(f"\n## {name}\n", flush=True)
        if subprocess.run([sys.executable, Path(__file__).with_name(f"{name}.py"), *sys.argv[1:]]).returncode:
            missed.append(name)
    sys.exit(f"\nMissed a target, or failed: {', '.join(missed)}" if missed else 0)
