"""The result files as other programs see them. THALWEG_COMMAND names the command under test."""

import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
import xugrid as xu
from compliance_checker.runner import CheckSuite, ComplianceChecker
from ugrid_checks.check import check_dataset

REACHES = [("Rhône", "a", "fork", 3000, 3), ("Saône", "b", "fork", 2000, 2), ("aval", "fork", "sea", 1000, 0)]
METRES = {"a": (840e3, 6520e3), "b": (842e3, 6522e3), "fork": (843e3, 6520e3), "sea": (844e3, 6520e3)}
DEGREES = {"a": (4.80, 45.76), "b": (4.83, 45.78), "fork": (4.84, 45.76), "sea": (4.85, 45.76)}
WKT = 'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]'
BASINS = {
    "basin": {"corner": METRES["sea"], "size": 1000, "crs": "EPSG:2154"},
    "geographic basin": {"corner": DEGREES["sea"], "size": 0.01, "crs": "EPSG:4326"},
}
STATIONS = {"Pont d’Ainay": "Rhône", "河口": "aval"}

VARIANTS = {
    "schematic": {"layout": "schematic"},
    "no stations": {"layout": "schematic", "stations": {}},
    "paths": {"layout": "map", "places": METRES},
    "projected": {"layout": "map", "places": METRES, "crs": "EPSG:2154", "compress": True},
    "geographic": {"layout": "partly schematic", "places": DEGREES, "crs": WKT, "unmapped": "Saône"},
}


def basin_text(corner, size, crs):
    x, y = corner
    ring = [[x, y], [x + size, y, "sea"], [x + size, y + size], [x, y + size]]
    lines = ["format = 1", f"crs = '{crs}'", "time = { start = 2024-03-01, duration = 1500 }"]
    lines += ["solver = { method = 'rbf-fd', spacing = 100 }", "output.interval = 600"]
    lines += [f"basin = {{ outline = {[ring]}, bed = -5, manning = 0.02 }}"]
    lines += ["boundary = [{ at = 'sea', level = [[0, 0], [1500, 0.3]] }]"]
    lines += [f"station = [{{ id = '河口', x = {x + size / 2}, y = {y + size / 4} }}]"]
    return "\n".join(lines)


def case_text(places=None, crs=None, unmapped=None, compress=False, stations=STATIONS, **_):
    lines = ["format = 1", f"crs = '{crs}'" if crs else ""]
    lines += ["time = { start = 2024-03-01T01:00:00+01:00, duration = 1500 }", "solver.spacing = 250"]
    lines += [f"output = {{ interval = 600, compress = {str(compress).lower()} }}"]
    for name, start, end, length, bed in REACHES:
        lines += ["[[reach]]", f"id = '{name}'", f"from = '{start}'", f"to = '{end}'", f"length = {length}"]
        lines += [f"bed = [[0, {bed}], [{length}, {bed - length / 1000}]]", "manning = 0.03"]
        lines += ["shape = { type = 'rectangle', width = 20 }"]
        if places and name != unmapped:
            lines += [f"path = {[list(places[start]), list(places[end])]}"]
    for node, condition in [("a", "discharge = 20"), ("b", "discharge = 10"), ("sea", "level = 1")]:
        lines += ["[[boundary]]", f"at = '{node}'", condition]
    for name, reach in stations.items():
        lines += ["[[station]]", f"id = '{name}'", f"reach = '{reach}'", "chainage = 500"]
    return "\n".join(lines)


@pytest.fixture(scope="module")
def run(request, tmp_path_factory):
    variant = (VARIANTS | BASINS)[request.param]
    folder = tmp_path_factory.mktemp("case")
    text = basin_text(**variant) if request.param in BASINS else case_text(**variant)
    (folder / "case.toml").write_text(text, encoding="utf-8")
    results = folder / "résultats"
    subprocess.run(
        [os.environ["THALWEG_COMMAND"], "run", folder / "case.toml", "-o", results, "--quiet"], check=True
    )
    return results, variant


networks = pytest.mark.parametrize("run", VARIANTS, indirect=True)
all_runs = pytest.mark.parametrize("run", VARIANTS | BASINS, indirect=True)


@pytest.mark.parametrize("run", BASINS, indirect=True)
def test_xugrid_finds_a_station_of_a_basin_on_its_map(run):
    results, variant = run
    with xr.open_dataset(results / "map.nc") as plain, xr.open_dataset(results / "stations.nc") as stations:
        mesh = xu.UgridDataset(plain)
        assert plain.attrs["crs"] == variant["crs"]
        np.testing.assert_allclose(mesh.ugrid.grid.area.sum(), variant["size"] ** 2, rtol=1e-4)
        offsets = mesh.ugrid.grid.node_coordinates - [stations.station_x[0], stations.station_y[0]]
        there = mesh["velocity_x"].values[-1, np.hypot(*offsets.T).argmin()]
        assert stations.velocity_x[-1, 0] < -1e-3
        np.testing.assert_allclose(there, stations.velocity_x[-1], rtol=0.2)


@networks
def test_xarray_reads_the_stations(run):
    results, variant = run
    with xr.open_dataset(results / "stations.nc") as stations:
        seconds = (stations.time - np.datetime64("2024-03-01")) / np.timedelta64(1, "s")
        assert list(seconds.values) == [0, 600, 1200, 1500]
        if variant.get("stations") == {}:
            return
        assert list(stations.station_id.values) == list(STATIONS)
        assert stations.discharge.dims == ("time", "station")
        np.testing.assert_allclose(stations.discharge, [[20, 30]] * 4, rtol=1e-4)
        if "places" in variant:
            midway = np.mean([variant["places"]["fork"], variant["places"]["sea"]], axis=0)
            np.testing.assert_allclose([stations.station_x[1], stations.station_y[1]], midway)


@networks
def test_xugrid_reads_the_map(run):
    results, variant = run
    with xr.open_dataset(results / "map.nc") as plain:
        mesh = xu.UgridDataset(plain)
        grid = mesh.ugrid.grid
        assert plain.attrs["layout"] == variant["layout"]
        assert plain.attrs.get("crs") == variant.get("crs")
        assert list(plain.reach_id.values) == [reach[0] for reach in REACHES]
        assert grid.n_edge == grid.n_node - len(REACHES)
        assert mesh["water_level"].dims == ("time", grid.node_dimension)
        np.testing.assert_allclose(plain.water_level - plain.depth - plain.bed_level, 0, atol=1e-9)
        assert (plain.max_water_level >= plain.water_level).all()
        last_of_each = np.flatnonzero(np.diff(plain.reach_index))
        fork = grid.node_coordinates[[*last_of_each, last_of_each[-1] + 1]]
        np.testing.assert_allclose(fork, [fork[0]] * 3, atol=1e-9)


@all_runs
def test_the_map_conforms_to_ugrid(run):
    checker = check_dataset(run[0] / "map.nc", print_summary=False)
    assert [record.msg for record in checker.logger.report_statement_logrecords()] == []


# CF 1.11 adopted UGRID's values of cf_role, but the checker still knows only those of time series.
ROLE_CHECKS = ["check_cf_role", "check_single_cf_role"]


@all_runs
@pytest.mark.parametrize(("name", "skipped"), [("stations.nc", []), ("map.nc", ROLE_CHECKS)])
def test_files_conform_to_cf(run, name, skipped, tmp_path):
    CheckSuite.load_all_available_checkers()
    report = tmp_path / "report.txt"
    passed, crashed = ComplianceChecker.run_checker(
        str(run[0] / name), ["cf:1.11"], 0, "strict", skip_checks=skipped, output_filename=str(report)
    )
    assert passed and not crashed, report.read_text()


@pytest.mark.parametrize("name", ["ensemble.nc", "observations.nc", "stations.nc"])
def test_a_forecasts_files_conform_to_cf(name, tmp_path):
    settings = ["ensemble.members=3", "station.mark.observed_level=[[600, 2.7]]"]
    case = Path(__file__).parents[1] / "scenario/marked.toml"
    command = [
        os.environ["THALWEG_COMMAND"],
        "run",
        case,
        "-o",
        tmp_path,
        *(f"--set={one}" for one in settings),
    ]
    subprocess.run(command, check=True)
    test_files_conform_to_cf([tmp_path], name, [], tmp_path)
