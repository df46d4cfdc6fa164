"""Two and four processes on this host write the same bytes as one."""

import os
import shutil
from pathlib import Path

import numpy as np
import pytest
from forecasting import (
    COMMAND,
    ESTUARY,
    STATIONS,
    UNCERTAIN,
    Results,
    arguments_for,
    attempt,
    readings,
    write_raster,
)
from test_calibration import EDITS, PARAMETERS, fitted
from test_ensembles import doomed

pytestmark = pytest.mark.skipif(
    not shutil.which("mpirun") or not (Path(COMMAND).parents[1] / "lib/libthalweg_mpi.so").exists(),
    reason="no MPI",
)


def mpirun(ranks):
    """By shared memory and the loopback alone. Open MPI keeps memory to the end, which is no leak of ours."""
    local = ["--mca", "btl", "self,vader", "--mca", "pml", "ob1", "--mca", "oob_tcp_if_include", "lo"]
    crowded = ["--oversubscribe", "--bind-to", "none", "--mca", "mpi_yield_when_idle", "1"]
    return [
        "mpirun",
        "--allow-run-as-root",
        *local,
        *crowded,
        "-x",
        "ASAN_OPTIONS=detect_leaks=0",
        "-n",
        str(ranks),
    ]


def same_in_any_number(study, *settings, ranks=(2, 4), command="run"):
    alone = study.run(*settings, command=command)
    for count in ranks:
        shared = study.run(*settings, launcher=mpirun(count), command=command)
        assert shared.files().keys() == alone.files().keys()
        assert [name for name, content in shared.files().items() if content != alone.files()[name]] == []
        assert shared.done.stdout.count("Results") == 1
    return alone, shared


def test_an_ensemble_under_assimilation(estuary):
    gauges = readings(estuary.run("parameter.rough.value=1.2"), STATIONS)
    settings = [
        *gauges,
        "ensemble.members=7",
        "assimilation.interval=3600",
        "station.port.warning_levels=1.1",
    ]
    alone, shared = same_in_any_number(estuary, *settings)
    for part in ("ensemble", "assimilation", "volume", "fit"):
        assert shared.summary[part] == alone.summary[part]
    same_in_any_number(
        estuary, *settings, f"initial.restart={shared.folder / 'state.nc'}", "time.duration=25200", ranks=[2]
    )


def test_the_lead_fails_and_a_process_has_no_member(estuary):
    alone, shared = same_in_any_number(estuary, doomed(0), "station.port.warning_levels=0.5")
    assert shared.summary["ensemble"] == alone.summary["ensemble"]


def test_a_calibration(study):
    gauges = readings(study(ESTUARY).run(*EDITS), STATIONS)
    alone, shared = same_in_any_number(study(ESTUARY + PARAMETERS), *gauges, ranks=[2], command="calibrate")
    assert fitted(shared) == fitted(alone)


FLOOD = """format = 1
time = { duration = 40 }
output = { interval = 20, state_times = 13 }
initial = { level = 0.3 }
physics = { wind = [8, 3] }
boundary = [{ at = "in", line = [[0, 0], [0, 140]], level = [[0, 0.3], [10, 2], [40, 1]] }]
lateral = [{ id = "spring", x = 400, y = 60, discharge = 30 }]
levee = [{ id = "dyke", line = [[120, 0], [135, 140]], crest = 0.8 }]
station = [{ id = "near", x = 60, y = 70 }, { id = "far", x = 256, y = 64 }, { id = "across", line = [[10, 64], [500, 64]] },
           { id = "along", line = [[256, 5], [256, 135]] }]
[basin]
manning = 0.02
"""


def ground_at(x, y):
    return 0.5 * np.sin(x / 23) * np.cos(y / 17) + 0.8 * (x > 440)


def test_a_raster(study, tmp_path):
    x, y = np.meshgrid(1 + 2 * np.arange(270), 1 + 2 * np.arange(70))
    write_raster(tmp_path / "bed.asc", np.where(np.hypot(x - 256, y - 110) < 9, np.nan, ground_at(x, y)), 2)
    flood = study(FLOOD + 'raster = "bed.asc"')
    alone, shared = same_in_any_number(flood)
    assert shared.summary["step"] == alone.summary["step"]
    assert np.all(np.abs(alone("stations", "discharge")[-1, 2:]) > 0.01)
    same_in_any_number(
        flood, f"initial.restart={next(shared.folder.glob('state-*'))}", "physics.rain=1e-5", ranks=[2]
    )


@pytest.mark.parametrize("local_steps", ["true", "false"])
def test_a_graded_mesh(study, local_steps):
    columns, rows, chance = 61, 15, np.random.default_rng(3)
    x, y = np.meshgrid(
        540 * (0.15 * np.linspace(0, 1, columns) + 0.85 * np.linspace(0, 1, columns) ** 3),
        np.linspace(0, 140, rows),
    )
    faces = []
    for corner in (row * columns + column for row in range(rows - 1) for column in range(columns - 1)):
        a, b, c, d = corner, corner + 1, corner + columns + 1, corner + columns
        faces += [[[a, b, c], [a, c, d]], [[a, b, d], [b, c, d]], [[a, b, c, d]]][chance.integers(3)]
    nodes = np.c_[x.ravel(), y.ravel(), ground_at(x, y).ravel()].tolist()
    flood = study(FLOOD + f"mesh = {{ nodes = {nodes}, faces = {faces} }}")
    alone, shared = same_in_any_number(
        flood, f"solver.local_steps={local_steps}", ranks=(2, 4) if local_steps == "true" else [3]
    )
    assert shared.summary["step"] == alone.summary["step"]


def test_a_model_that_cannot_be_shared_is_written_once(study):
    river = study(ESTUARY)
    shared = river.run(launcher=mpirun(2))
    assert shared.files() == river.run().files()
    assert shared.done.stderr.count("each process runs the whole model") == 1


def test_a_failure_in_one_process_ends_them_all(estuary, tmp_path):
    (tmp_path / "file").touch()
    done = attempt([*mpirun(2), *arguments_for(estuary.case, tmp_path / "file/out", ["ensemble.members=2"])])
    assert done.returncode == 2 and "cannot make the folder" in done.stderr


def test_different_cases_are_refused_unless_each_is_alone(estuary, tmp_path):
    def both(*flags):
        first, second = (
            arguments_for(estuary.case, tmp_path / f"{end}", [f"time.duration={end}"]) for end in (1800, 3600)
        )
        return attempt(
            [*mpirun(1), *first, *flags, ":", "-x", "ASAN_OPTIONS=detect_leaks=0", "-n", "1", *second, *flags]
        )

    assert "different cases" in both().stderr
    assert both("--alone").returncode == 0
    assert Results(tmp_path / "3600").summary["time"]["reached"] == 3600


def test_a_host_passes_its_own_communicator(study, tmp_path):
    host = os.environ.get("THALWEG_MPI_HOST") or pytest.skip("the example is not built")
    river = study(ESTUARY.replace("[output]", "[ensemble]\nmembers = 5\n[output]") + UNCERTAIN)
    done = attempt([*mpirun(3), host, river.case, tmp_path / "hosted"])
    assert done.returncode == 0, done.stderr
    assert Results(tmp_path / "hosted").files() == river.run().files()
