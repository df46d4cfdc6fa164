"""Networks given as a table of reaches, and the diffusive wave that routes them."""

import shutil
from pathlib import Path

import netCDF4
import numpy as np
import pytest
from forecasting import ROOT, pairs

HOUR = 3600
CASE = f"""format = 1
time = {{ start = 2024-03-01, duration = {24 * HOUR} }}
output = {{ interval = {HOUR} }}
network = {{ table = "reaches.nc" }}
station = [{{ id = "outlet", reach = "1" }}]
"""


def write_table(folder, hours=None, units=None, **columns):
    with netCDF4.Dataset(folder / "reaches.nc", "w") as file:
        file.createDimension("reach", len(columns["id"]))
        if hours is not None:
            file.createDimension("time", len(hours))
            file.createVariable("time", "f8", ("time",)).units = "hours since 2024-03-01"
            file["time"][:] = hours
        for name, values in columns.items():
            dimensions = ("time", "reach") if np.ndim(values) == 2 else ("reach",)
            file.createVariable(name, "f8", dimensions)[:] = values
        for name, unit in ({"inflow": "m3 s-1"} | (units or {})).items():
            file[name].units = unit


def chain(count, length=500, **more):
    """From the outlet up."""
    ids = np.arange(1, count + 1)
    return {"id": ids, "to": ids - 1, "length": length, "slope": 1e-3, "width": 20, "manning": 0.03} | more


def wild_forest(seed, count):
    """Reaches from 3 m to 10 km, flat to torrential, and storms on dry beds."""
    random = np.random.default_rng(seed)
    ids = np.arange(1, count + 1)
    to = np.maximum(ids - random.geometric(0.02, count), 0)

    def spread(low, high):
        return np.exp(random.uniform(np.log(low), np.log(high), count))

    storm = spread(1e-4, 0.5) * (random.random(count) < 0.5)
    return {
        "id": ids,
        "to": to,
        "length": spread(3, 1e4),
        "slope": spread(1e-6, 0.2),
        "width": spread(0.5, 100),
        "side_slope": spread(0.01, 5),
        "manning": spread(0.015, 0.15),
        "hours": [0, 2, 3, 8, 24],
        "inflow": np.outer([0, 0, 1, 0.01, 0], storm),
    }


def test_steady_flow_has_mannings_depth(study, tmp_path):
    write_table(tmp_path, **chain(30, side_slope=2, inflow=np.arange(30) // 29 * 40.0))
    results = study(CASE).run()
    depth = results("routing", "depth")
    area = (20 + 2 * depth) * depth
    manning = area * (area / (20 + 2 * depth * 5**0.5)) ** (2 / 3) * 1e-3**0.5 / 0.03
    assert manning == pytest.approx(40, rel=1e-4)
    assert results("routing", "discharge") == pytest.approx(40, rel=1e-6)


def test_a_small_wave_travels_and_spreads_as_hayami_found(study, tmp_path):
    """About uniform flow, Q_t + c Q_x = D Q_xx. The wave's mean time grows by x/c, and its variance by 2Dx/c^3."""
    hours = np.arange(0, 72.01, 0.25)
    inflow = np.zeros((len(hours), 600))
    inflow[:, -1] = 1000 + np.exp(-((hours - 3) ** 2))
    write_table(tmp_path, hours, **chain(600, 100, width=1000, slope=2e-4, inflow=inflow))
    results = study(CASE).run("time.step=60", "output.interval=600", f"time.duration={72 * HOUR}")
    times, wave = results("routing", "time"), results("routing", "discharge") - 1000
    times = times - times[0]

    def moments(reach):
        mean = np.average(times, weights=wave[:, reach])
        return np.array([mean, np.average((times - mean) ** 2, weights=wave[:, reach])])

    depth, distance = results("routing", "depth")[0, 300], 20000
    celerity = (5 / 3 - 4 / 3 * depth / (1000 + 2 * depth)) / depth
    diffusivity = 1 / (2 * 2e-4)
    upwinding = celerity * (100 + celerity * 60) / 2
    expected = [distance / celerity, 2 * (diffusivity + upwinding) * distance / celerity**3]
    assert moments(300) - moments(500) == pytest.approx(expected, rel=0.02)


def test_a_flood_agrees_with_the_full_equations(study, tmp_path):
    hours, flood = [0, 1, 7, 18, 24], np.array([10, 10, 120, 10, 10])
    write_table(tmp_path, hours, **chain(160, 250, inflow=np.outer(flood, np.arange(160) // 159)))
    diffusive = study(CASE).run("time.step=60")
    outflow = diffusive("stations", "discharge")
    full = study(f"""format = 1
time = {{ duration = {24 * HOUR}, step = 60 }}
output = {{ interval = {HOUR} }}
solver = {{ spacing = 250 }}
station = [{{ id = "outlet", reach = "r", chainage = 40000 }}]
boundary = [{{ at = "a", discharge = {pairs(HOUR * np.array(hours), flood)} }}, {{ at = "b", normal_depth = 0.001 }}]
[[reach]]
id = "r"
from = "a"
to = "b"
length = 40000
manning = 0.03
bed = [[0, 40], [40000, 0]]
shape = {{ type = "rectangle", width = 20 }}
""").run()("stations", "discharge")
    assert outflow.max() == pytest.approx(full.max(), rel=0.02)
    assert np.abs(outflow - full).mean() < 0.01 * full.max()


def test_a_flood_backs_up_a_dry_tributary(study, tmp_path):
    columns = {"id": [1, 2, 3], "to": [0, 1, 1], "length": 1000, "slope": 1e-4, "width": 20, "manning": 0.03}
    write_table(tmp_path, [0, 6, 24], **columns, inflow=np.outer([0, 50, 50], [0, 1, 0]))
    results = study(CASE).run()
    assert results("routing", "discharge")[:, 2].min() < -0.5
    level = results("routing", "water_level")[-1]
    assert level[2] == pytest.approx(level[0], abs=1e-3)


@pytest.mark.parametrize("seed", range(6))
def test_wild_forests_keep_their_volume(study, tmp_path, seed):
    table = wild_forest(seed, 1000)
    write_table(tmp_path, **table)
    results = study(CASE).run()
    volume = results.summary["volume"]
    given = np.trapezoid(table["inflow"].sum(axis=1), HOUR * np.array(table["hours"]))
    assert volume["runoff"] == pytest.approx(given, rel=1e-6)
    assert abs(volume["relative_error"]) < 1e-13
    assert results("routing", "depth").min() >= 0


def test_threads_and_restarts_keep_the_bits(study, tmp_path):
    table = wild_forest(9, 40000)
    write_table(tmp_path, **table | {"to": table["id"] // 2, "inflow": table["inflow"] / 100})
    forest, short = study(CASE), f"time.duration={4 * HOUR}"
    whole = forest.run(short, f"output.state_times=[{3 * HOUR}]")
    assert forest.run(short, "solver.threads=2").files()["routing.nc"] == whole.files()["routing.nc"]
    resumed = forest.run(short, f"initial.restart={min(whole.folder.glob('state-*.nc'))}")
    assert np.array_equal(resumed("routing", "depth")[-1], whole("routing", "depth")[-1])


def test_units_case_and_order_do_not_matter(study, tmp_path):
    table = chain(8, 500, inflow=np.arange(8.0))
    write_table(tmp_path, **table)
    river = study(CASE)
    plain = river.run()("routing", "depth")
    turned = {"id": table["id"][::-1], "to": np.ma.masked_equal(table["to"][::-1], 0), "length": 0.5}
    write_table(tmp_path, units={"length": "km"}, **table | turned | {"inflow": np.arange(8.0)[::-1]})
    with netCDF4.Dataset(tmp_path / "reaches.nc", "a") as file:
        file.renameVariable("width", "Width")
    assert np.array_equal(river.run()("routing", "depth")[:, ::-1], plain)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"to": [0, 3, 2]}, "is in a loop"),
        ({"id": [1, 2, 2]}, "two reaches with the id 2"),
        ({"id": [4, 2, 3]}, "reach '1', which is not in the table"),
        ({"width": [1, -1, 1]}, "reach 2 has -1"),
        ({"manning": [1, 1, np.nan]}, "reach 3 has nan"),
        ({"inflow": [1, np.nan, 1]}, "reach 2 has no inflow in record 1"),
        ({"hours": [0, 5], "inflow": np.ones((2, 3))}, "the inflows cover 0 to 18000 s"),
        ({"units": {"length": "days"}}, "no unit of length"),
    ],
)
def test_a_bad_table_is_refused_with_the_reach(study, tmp_path, change, cause):
    write_table(tmp_path, **chain(3, inflow=1) | change)
    assert cause in study(CASE).refusal()


def test_a_table_past_the_limit_is_refused_unread(study, tmp_path):
    with netCDF4.Dataset(tmp_path / "reaches.nc", "w") as file:
        file.createVariable("id", "f8", (file.createDimension("reach", 10**9),), chunksizes=[1000])
    assert "the limit is 20000000" in study(CASE).refusal()


def test_stored_tables_and_states_open(study, tmp_path):
    stored = Path(__file__).parent / "table-1"
    shutil.copy(stored / "reaches.nc", tmp_path)
    written = study((ROOT / "tests/io/case_file/format-1/table.toml").read_text()).run("output.interval=3600")
    expected = written("stations", "discharge")[-1]
    river = study(CASE.replace('"1"', '"13"'))
    assert river.run("time.duration=7200")("stations", "discharge")[-1] == pytest.approx(expected)
    resumed = river.run("time.duration=7200", f"initial.restart={stored / 'state.nc'}")
    assert resumed("stations", "discharge")[-1] == pytest.approx(expected, rel=1e-3)
