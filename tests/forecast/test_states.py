"""States on the way, and what is left when a run is stopped, killed or short of disk."""

import os
import random
import resource
import signal
import subprocess
import sys
import time

import netCDF4
import numpy as np
import pytest
from forecasting import ESTUARY, ROOT, STATIONS, Results, arguments_for, attempt, readings

TANK, BAY = ROOT / "tests/cli/states/tank.toml", ROOT / "tests/capi/data/bay/case.toml"
NETWORK_METHODS = ["semi-implicit", "beam-warming", "spline-wavelet", "green-naghdi", "rbf-serre"]
RUNS = {method: (TANK, [f"solver.method={method}"], 1.3) for method in NETWORK_METHODS}
RUNS |= {
    method: (BAY, [f"solver.method={method}"], 250) for method in ["multiquadric", "rbf-fd", "finite-volume"]
}
RUNS["coupled, in mid-breach"] = (
    ROOT / "examples/breach/case.toml",
    [
        "time.duration=1200",
        "structure.breach.start_level=0",
        "structure.breach.final_crest=8.5",
        "structure.breach.formation_time=900",
    ],
    700,
)
RUNS["gates and pumps under rules"] = (ROOT / "tests/forecast/works.toml", [], 5000)


def run(case, folder, *settings):
    done = attempt(arguments_for(case, folder, settings))
    assert done.returncode == 0, done.stderr
    return Results(folder)


@pytest.mark.parametrize("name", RUNS)
def test_a_state_saved_on_the_way_goes_on_to_the_same_bits(tmp_path, name):
    case, settings, when = RUNS[name]
    settings = [*settings, f"output.state_times={when}"]
    whole = run(case, tmp_path / "whole", *settings)
    (saved,) = whole.folder.glob("state-*.nc")
    resumed = run(case, tmp_path / "resumed", *settings, f"initial.restart={saved}")
    assert resumed.summary["time"]["from"] == when
    assert resumed.files()["state.nc"] == whole.files()["state.nc"] != saved.read_bytes()


def test_so_does_an_ensemble_under_assimilation(estuary):
    gauges = readings(estuary.run("parameter.rough.value=1.2"), STATIONS)
    settings = [
        *gauges,
        "ensemble.members=6",
        "assimilation.interval=2700",
        "output.state_times=[5400, 10000]",
    ]
    whole = estuary.run(*settings)
    for name in ("state-20240301T013000Z.nc", "state-20240301T024640Z.nc"):
        resumed = estuary.run(*settings, f"initial.restart={whole.folder / name}", "solver.threads=2")
        assert resumed.files()["state.nc"] == whole.files()["state.nc"]


def test_single_runs_and_ensembles_start_from_each_other(estuary):
    single, four = (estuary.run("time.duration=3600", *more) for more in ([], ["ensemble.members=4"]))
    last = four("ensemble", "water_level")[-1]
    grown = estuary.run("ensemble.members=6", f"initial.restart={four.folder / 'state.nc'}")
    assert np.array_equal(grown("ensemble", "water_level")[0], last[:, [0, 1, 2, 3, 0, 1]])
    spread = estuary.run("ensemble.members=3", f"initial.restart={single.folder / 'state.nc'}")
    assert (
        np.ptp(spread("ensemble", "water_level")[0], axis=1).max()
        == 0
        < np.ptp(spread("ensemble", "water_level")[-1])
    )
    assert np.array_equal(
        estuary.run(f"initial.restart={four.folder / 'state.nc'}")("stations", "water_level")[0], last[:, 0]
    )


def test_the_stored_state_of_an_ensemble_opens(estuary):
    stored = ROOT / "tests/forecast/ensemble-state-1.nc"  # of three members after an hour
    resumed = estuary.run("ensemble.members=3", f"initial.restart={stored}")
    assert np.allclose(
        resumed("ensemble", "water_level")[-1],
        estuary.run("ensemble.members=3")("ensemble", "water_level")[-1],
        atol=2e-3,
    )


def test_cycles_take_the_latest_sound_state_before_their_time(estuary, tmp_path):
    def cycle(hour):
        flags = ["--at", f"2024-03-01T{hour:02}:00Z", "--states", tmp_path / "kept"]
        return estuary.run("ensemble.members=2", "forecast.lead=3600", command="forecast", flags=flags)

    assert "starts cold" in cycle(1).done.stderr
    second, third = cycle(2), cycle(3)
    assert [one.summary["time"]["from"] for one in (second, third)] == [3600, 7200]
    assert cycle(2).files() == second.files()
    latest = tmp_path / "kept/state-20240301T020000Z.nc"
    latest.write_bytes(latest.read_bytes()[:-8] + bytes(range(8)))
    again = cycle(3)
    assert "is damaged" in again.done.stderr and again.summary["time"]["from"] == 3600
    assert np.array_equal(again("ensemble", "water_level")[-1], third("ensemble", "water_level")[-1])


def test_the_example_runs_its_three_cycles(tmp_path):
    done = attempt(
        [
            sys.executable,
            ROOT / "examples/forecast/cycles.py",
            tmp_path,
            "--thalweg",
            os.environ["THALWEG_COMMAND"],
        ]
    )
    assert done.returncode == 0, done.stderr
    truth, last = Results(tmp_path / "truth"), Results(tmp_path / "cycle-18")
    assert last.summary["time"]["from"] == 12 * 3600 and (last.folder / "report.html").exists()
    assert abs(last("ensemble", "water_level_mean")[12, 1] - truth("stations", "water_level")[36, 1]) < 0.06
    assert last.summary["ensemble"]["failed"] == []


ENDLESS = ["time.duration=3e8", "output.state_interval=3600", "ensemble.members=2"]


def records_in(path):
    try:
        with path.open("rb") as file:
            return int.from_bytes(file.read(8)[4:])
    except FileNotFoundError:
        return 0


def start_and_wait(study, folder, settings):
    process = subprocess.Popen(
        [*arguments_for(study.case, folder, settings), "-q"], stderr=subprocess.PIPE, text=True
    )
    while not (folder / "state.nc").exists():
        assert process.poll() is None, process.stderr.read()
        time.sleep(0.002)
    return process


def check_remains(estuary, left, unbroken, least_records):
    """Each file holds a whole start of the unbroken run, and the state goes on as that did."""
    for file, name in [("stations", "water_level"), ("map", "discharge"), ("ensemble", "parameter_value")]:
        values = left(file, name)
        assert len(values) >= least_records[file]
        assert np.array_equal(values, unbroken(file, name)[: len(values)])
    with netCDF4.Dataset(left.folder / "state.nc") as state:
        saved = state.getncattr("time")
    assert saved >= 1800 * (len(left("ensemble", "time")) - 3)
    resumed = estuary.run(
        *ENDLESS, f"initial.restart={left.folder / 'state.nc'}", f"time.duration={saved + 1800}"
    )
    assert np.array_equal(
        resumed("ensemble", "water_level")[1], unbroken("ensemble", "water_level")[int(saved / 1800) + 1]
    )


def kill_runs(estuary, kills):
    chance, remains = random.Random(kills), []
    for kill in range(kills):
        folder = estuary.folder / f"killed-{kill}"
        with start_and_wait(estuary, folder, ENDLESS) as process:
            time.sleep(chance.uniform(0, 0.1))
            seen = {file: records_in(folder / f"{file}.nc") for file in ("stations", "map", "ensemble")}
            process.kill()
        remains.append((Results(folder), seen))
    longest = max(len(left("stations", "time")) for left, _ in remains)
    unbroken = estuary.run(*ENDLESS, f"time.duration={1800 * (longest + 2)}")
    for left, seen in remains:
        check_remains(estuary, left, unbroken, seen)


def test_kills_lose_nothing_that_was_written(estuary):
    kill_runs(estuary, 5)


def test_slow_a_hundred_kills_lose_nothing(estuary):
    kill_runs(estuary, 100)


def test_sigterm_saves_the_state_and_stops(estuary, tmp_path):
    with start_and_wait(estuary, tmp_path / "stopped", ENDLESS) as process:
        process.send_signal(signal.SIGTERM)
        assert "interrupted" in process.communicate()[1]
    stopped = Results(tmp_path / "stopped")
    assert (process.returncode, stopped.summary["status"]) == (1, "stopped early")
    end = f"time.duration={stopped.summary['time']['reached'] + 3600}"
    resumed = estuary.run(*ENDLESS, end, f"initial.restart={stopped.folder / 'state.nc'}")
    assert np.array_equal(
        resumed("ensemble", "water_level")[-1], estuary.run(*ENDLESS, end)("ensemble", "water_level")[-1]
    )


@pytest.mark.parametrize("limit", [30_001, 41_234])
def test_a_full_disk_leaves_whole_records_and_a_state(estuary, tmp_path, limit):
    def cramp():
        resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))

    done = attempt(arguments_for(estuary.case, tmp_path / "full", ENDLESS), preexec_fn=cramp)
    assert done.returncode == 1 and "map.nc: cannot add a record" in done.stderr
    left = Results(tmp_path / "full")
    unbroken = estuary.run(*ENDLESS, f"time.duration={1800 * (len(left('stations', 'time')) + 2)}")
    check_remains(estuary, left, unbroken, dict.fromkeys(("stations", "map", "ensemble"), 10))


def test_a_single_run_saves_at_its_interval_too(study, tmp_path):
    with start_and_wait(
        study(ESTUARY), tmp_path / "out", ["time.duration=3e8", "output.state_interval=1000"]
    ) as process:
        process.kill()
    with netCDF4.Dataset(tmp_path / "out/state.nc") as state:
        assert state.getncattr("time") % 1000 == 0 < state.getncattr("time")
