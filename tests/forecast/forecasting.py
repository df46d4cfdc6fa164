"""What the tests of forecasting share. THALWEG_COMMAND names the program."""

import json
import os
import subprocess
from pathlib import Path

import netCDF4
import numpy as np

COMMAND = os.environ["THALWEG_COMMAND"]
ROOT = Path(__file__).resolve().parents[2]
ESTUARY = (Path(__file__).parent / "estuary.toml").read_text()
STATIONS = ["hill", "town", "island", "port"]
UNCERTAIN = """
[[parameter]]
id = "rough"
key = "reach.*.manning"
spread = 0.2
[[parameter]]
id = "inflow"
key = "boundary.source.discharge"
spread = 0.25
memory = 86400
[[parameter]]
id = "surge"
key = "boundary.sea.level"
spread = 0.15
memory = 43200
"""


def arguments_for(case, folder, settings, command="run"):
    return [COMMAND, command, case, "-o", folder, *(f"--set={setting}" for setting in settings)]


def attempt(arguments, **options):
    return subprocess.run(arguments, capture_output=True, text=True, check=False, timeout=500, **options)


class Results:
    def __init__(self, folder, done=None):
        self.folder, self.done = Path(folder), done

    def __call__(self, file, name):
        with netCDF4.Dataset(self.folder / f"{file}.nc") as data:
            return np.ma.filled(data[name][:].astype(float), np.nan)

    @property
    def summary(self):
        return json.loads((self.folder / "summary.json").read_text())

    def files(self):
        return {path.name: path.read_bytes() for path in self.folder.glob("*.nc")}


class Study:
    """Runs of one case, each in a folder of its own."""

    def __init__(self, folder, text):
        self.folder, self.case, self.count = folder, folder / "case.toml", 0
        self.case.write_text(text)

    def attempt(self, *settings, command="run", launcher=(), flags=()):
        self.count += 1
        folder = self.folder / f"run-{self.count}"
        return Results(
            folder, attempt([*launcher, *arguments_for(self.case, folder, settings, command), *flags])
        )

    def run(self, *settings, **options):
        results = self.attempt(*settings, **options)
        assert results.done.returncode == 0, results.done.stderr
        return results

    def refusal(self, *settings, **options):
        done = self.attempt(*settings, **options).done
        assert done.returncode == 2, done.stderr
        return done.stderr


def pairs(times, values):
    return str([[float(time), float(value)] for time, value in zip(times, values, strict=True)])


def readings(truth, names, quantity="level", noise=0.0, seed=0):
    """Settings that give stations the values of a run as their readings."""
    random = np.random.default_rng(seed)
    times, values = (
        truth("stations", "time"),
        truth("stations", "water_level" if quantity == "level" else quantity),
    )
    values = values + random.normal(0, noise, values.shape)
    return [
        f"station.{name}.observed_{quantity}={pairs(times, values[:, STATIONS.index(name)])}"
        for name in names
    ]


def write_series(path, variables, hours, stations=None, since="2024-03-01 00:00:00.0 +0000"):
    """As Delft-FEWS does. Each variable is (unit, values over time[, station][, realization])."""
    with netCDF4.Dataset(path, "w", format="NETCDF3_CLASSIC") as file:
        file.featureType = "timeSeries"
        file.createDimension("time", len(hours))
        file.createVariable("time", "f8", ("time",)).units = f"minutes since {since}"
        file["time"][:] = 60 * np.asarray(hours)
        dimensions = ["time"]
        if stations:
            dimensions.append(file.createDimension("stations", len(stations)).name)
            file.createDimension("char_leng_id", 64)
            file.createVariable("station_id", "S1", ("stations", "char_leng_id")).cf_role = "timeseries_id"
            file["station_id"][:] = np.array(stations, "S64").view("S1").reshape(-1, 64)
        for name, (unit, values) in variables.items():
            if values.ndim > len(dimensions) and "realization" not in file.dimensions:
                file.createDimension("realization", values.shape[-1])
            own = [*dimensions, "realization"][: values.ndim]
            file.createVariable(name, "f8", own, fill_value=-9999.0).units = unit
            file[name][:] = np.ma.masked_invalid(values)


def write_raster(path, ground, size):
    header = f"ncols {ground.shape[1]}\nnrows {ground.shape[0]}\nxllcorner 0\nyllcorner 0\ncellsize {size}\nNODATA_value -9999"
    np.savetxt(path, np.nan_to_num(ground[::-1], nan=-9999), fmt="%.4f", header=header, comments="")
