#!/usr/bin/env python3
"""Runs three forecast cycles in a new folder, on invented weather and on gauges read from a "true" run."""

import argparse
import shutil
import subprocess
from datetime import UTC, datetime, timedelta
from pathlib import Path

import netCDF4
import numpy as np
from numpy.typing import NDArray

HERE = Path(__file__).resolve().parent
START = datetime(2024, 3, 1, tzinfo=UTC)
HOURS = np.arange(73.0)
CYCLES = (6, 12, 18)  # hours after the start
MEMBERS = 50
GAUGES = ("bridge", "town", "harbour")
# What the model does not know: more runoff, a surge, and a rougher river.
TRUTH = {"runoff": 1.15, "surge": 0.2, "roughness": 1.12}

Doubles = NDArray[np.float64]


def flood(peak: float, peak_hour: float) -> Doubles:
    return 30 + peak * np.exp(-(((HOURS - peak_hour) / 9) ** 2))


def write_weather(path: Path, inflows: Doubles) -> None:
    with netCDF4.Dataset(path, "w") as file:
        file.createDimension("time", HOURS.size)
        file.createDimension("realization", len(inflows))
        time = file.createVariable("time", "f8", ("time",))
        time.units = f"hours since {START:%Y-%m-%d %H:%M}"
        time[:] = HOURS
        discharge = file.createVariable("discharge", "f8", ("time", "realization"))
        discharge.units = "m3 s-1"
        discharge[:] = inflows.T


def weather_members(now: int, random: np.random.Generator) -> Doubles:
    """They agree on the past, and part with the lead time."""
    doubt = np.clip((HOURS - now) / 18, 0, 1)
    futures = [flood(230 * random.lognormal(0, 0.25), random.normal(28, 2.5)) for _ in range(MEMBERS - 1)]
    return np.array(
        [flood(230, 28) + doubt * (future - flood(230, 28)) for future in [flood(230, 28), *futures]]
    )


def write_gauges(path: Path, times: Doubles, levels: Doubles) -> None:
    rows = [",".join(["time", *(f"{name} (m)" for name in GAUGES)])]
    for time, row in zip(times, levels, strict=True):
        rows.append(
            ",".join(
                [f"{START + timedelta(seconds=time):%Y-%m-%d %H:%MZ}", *(f"{level:.3f}" for level in row)]
            )
        )
    path.write_text("\n".join(rows) + "\n")


def true_levels(thalweg: str, folder: Path) -> tuple[Doubles, Doubles]:
    write_weather(folder / "weather.nc", np.array([flood(230, 28)]))
    write_gauges(folder / "gauges.csv", np.zeros(1), np.zeros((1, len(GAUGES))))
    settings = [f"parameter.{name}.value={value}" for name, value in TRUTH.items()]
    settings += ["assimilation.interval=", "forecast.states=", "forecast.lead=", "time.duration=259200"]
    command = [thalweg, "run", "case.toml", "-o", "truth", "--quiet", *(f"--set={one}" for one in settings)]
    subprocess.run(command, cwd=folder, check=True)
    with netCDF4.Dataset(folder / "truth/stations.nc") as file:
        return np.array(file["time"][:]), np.array(file["water_level"][:])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--thalweg", type=Path, default=HERE.parents[1] / "build/bin/thalweg")
    options = parser.parse_args()
    thalweg, folder = str(options.thalweg.resolve()), options.folder
    folder.mkdir(parents=True, exist_ok=True)
    shutil.copy(HERE / "case.toml", folder)
    shutil.copy(HERE.parent / "river/sections.csv", folder)

    random = np.random.default_rng(1)
    times, levels = true_levels(thalweg, folder)
    readings = levels + random.normal(0, 0.02, levels.shape)
    for now in CYCLES:
        write_weather(folder / "weather.nc", weather_members(now, random))
        write_gauges(folder / "gauges.csv", times[times <= 3600 * now], readings[times <= 3600 * now])
        at = f"{START + timedelta(hours=now):%Y-%m-%dT%H:%MZ}"
        command = [thalweg, "forecast", "case.toml", "--at", at, "-o", f"cycle-{now:02}", "--threads", "2"]
        subprocess.run(command, cwd=folder, check=True)


if __name__ == "__main__":
    main()
