#!/usr/bin/env python3
"""Run the two Beam-Warming examples, print their figures, and draw them: plot_beam_warming.py THALWEG PICTURE."""

import subprocess
import sys
import tempfile
from pathlib import Path

import matplotlib.pyplot as plt
import netCDF4
import numpy as np
from numpy.typing import NDArray

BORE_DEPTH, BORE_FRONT, CANAL_DEPTH = 8.8002, 4382.4, 5.79


def run(case: str, file: str, names: list[str], *settings: str) -> list[NDArray[np.float64]]:
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.argv[1], "run", str(Path(__file__).with_name(case)), "-o", folder, "--quiet"]
        subprocess.run([*command, *(f"--set={setting}" for setting in settings)], check=True)
        with netCDF4.Dataset(Path(folder) / file) as results:
            return [np.asarray(results[name][:]) for name in names]


def main() -> None:
    figure, (bore, flood) = plt.subplots(1, 2, figsize=(9, 3), layout="constrained")
    bore.plot([0, BORE_FRONT, BORE_FRONT, 5000], [CANAL_DEPTH] * 2 + [BORE_DEPTH] * 2, "k:", label="exact")
    for cells in (200, 400, 1600):
        grid = f"solver.spacing={5000 / cells}", f"time.step={450.28 / cells}"
        x, depths = run("gate-closure.toml", "map.nc", ["chainage", "depth"], *grid)
        fine = np.linspace(0, 5000, 100_001)
        error = np.abs(
            np.interp(fine, x, depths[-1]) - np.where(fine > BORE_FRONT, BORE_DEPTH, CANAL_DEPTH)
        ).mean()
        front = fine[np.argmax(np.interp(fine, x, depths[-1]) > (BORE_DEPTH + CANAL_DEPTH) / 2)]
        print(f"{cells} cells: mean error {error:.4f} m, depth {depths[-1, -1]:.4f} m, front {front:.1f} m")
        bore.plot(x, depths[-1], label=f"{cells} cells")
    bore.set(xlim=(4200, 4600), xlabel="Chainage (m)", ylabel="Depth after 90 s (m)")

    time, discharges = run("flood-wave.toml", "stations.nc", ["time", "discharge"], "output.interval=3")
    for name, values in zip(("1 km", "2 km"), discharges.T, strict=True):
        print(f"{name}: {values.max():.3f} m3/s at {time[values.argmax()]:.0f} s")
        flood.plot(time, values, label=name)
    flood.set(xlabel="Time (s)", ylabel="Discharge (m³/s)")
    for axes in (bore, flood):
        axes.legend(frameon=False)
    figure.savefig(sys.argv[2], dpi=80)


if __name__ == "__main__":
    main()
