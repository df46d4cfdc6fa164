"""Calibration finds again the roughness of the run that gave the readings."""

import numpy as np
import pytest
from forecasting import ESTUARY, STATIONS, readings, write_raster

ZONES = {
    "high": ('"reach.upper.manning"\nend = 6000', 0.045),
    "low": ('"reach.upper.manning"\nstart = 6000', 0.036),
}
ZONES |= {"loop": ('["reach.north.manning", "reach.south.manning"]', 0.022)}
PARAMETERS = "".join(
    f'[[parameter]]\nid = "{name}"\neffect = "value"\nvalue = 0.03\nleast = 0.015\nmost = 0.06\nkey = {key}\n'
    for name, (key, _) in ZONES.items()
)
EDITS = [
    "reach.upper.manning=[[0, 0.045], [6000, 0.036]]",
    "reach.north.manning=0.022",
    "reach.south.manning=0.022",
]
DAY = ["time.duration=86400", "time.step=900"]
WANTED = [n for _, n in ZONES.values()]


def fitted(results):
    return [one["value"] for one in results.summary["calibration"]["parameters"]]


def test_noisy_gauges_give_the_roughness_within_two_percent(study, record_property):
    gauges = readings(study(ESTUARY).run(*DAY, *EDITS), STATIONS, noise=0.02)
    river = study(ESTUARY + PARAMETERS)
    results = river.run(*DAY, *gauges, command="calibrate")
    record_property("errors", np.divide(fitted(results), WANTED) - 1)
    assert fitted(results) == pytest.approx(WANTED, rel=0.02)
    found = results.summary["calibration"]
    assert found["converged"] and found["misfit"] == pytest.approx(1, abs=0.15)
    for one, truth in zip(found["parameters"], WANTED, strict=True):
        assert abs(one["value"] - truth) < 4 * one["standard_error"] < 0.05 * truth
    assert (
        results.summary["fit"][0]["water_level"]["rmse"]
        < 0.025
        < found["fit_before"][0]["water_level"]["rmse"]
    )
    assert "parameter.high.value = 0.04" in results.done.stdout
    assert fitted(river.run(*DAY, *gauges, "solver.threads=2", command="calibrate")) == fitted(results)


def test_high_water_marks_do_too(study):
    peaks = study(ESTUARY).run(*EDITS).summary["peaks"]
    marks = [f"station.{peak['station']}.high_water={peak['water_level']['value']}" for peak in peaks]
    assert fitted(study(ESTUARY + PARAMETERS).run(*marks, command="calibrate")) == pytest.approx(
        WANTED, rel=0.02
    )


def test_bounds_hold_and_what_cannot_be_settled_is_named(study):
    gauges = readings(study(ESTUARY).run(*EDITS), STATIONS)
    idle = (
        '[[lateral]]\nid = "dry"\nreach = "side"\n[[parameter]]\nid = "idle"\nkey = "lateral.dry.discharge"\n'
    )
    results = study(ESTUARY + PARAMETERS + idle).run(*gauges, "parameter.high.most=0.04", command="calibrate")
    assert [fitted(results)[k] for k in (0, 3)] == [0.04, 1]
    assert "'high' is fitted at its bound" in results.done.stderr
    assert "do not settle parameter 'idle'" in results.done.stderr


def test_zones_of_a_floodplain_from_a_table_of_marks(study, tmp_path):
    write_raster(tmp_path / "plain.asc", np.tile(0.002 * (400 - 20 * np.arange(20.0)), (3, 1)), 20)
    plain = """format = 1
    time = { duration = 1500 }
    basin = { raster = "plain.asc", manning = 0.04 }
    initial = { depth = 0.2 }
    output = { stations = "marks.csv", map = false }
    boundary = [{ at = "west", discharge = 20 }, { at = "east", normal_depth = 0.002 }]
    parameter = [{ id = "wood", key = "basin.manning", area = [[0, 0], [200, 0], [200, 60], [0, 60]] },
                 { id = "field", key = "basin.manning", area = [[200, 0], [400, 0], [400, 60], [200, 60]] }]
    """
    places = (50, 130, 270, 350)
    (tmp_path / "marks.csv").write_text("id,x,y\n" + "".join(f"m{x},{x},30\n" for x in places))
    peaks = study(plain).run("parameter.wood.value=2", "parameter.field.value=0.75").summary["peaks"]
    rows = [
        f"m{x},{x},30,{peak['water_level']['value'] / 0.3048}\n"
        for x, peak in zip(places, peaks, strict=True)
    ]
    (tmp_path / "marks.csv").write_text("id,x,y,High water (ft)\n" + "".join(rows))
    assert fitted(study(plain).run(command="calibrate")) == pytest.approx([2, 0.75], rel=0.02)


def test_refusals(study):
    assert "add a [[parameter]]" in study(ESTUARY).refusal(command="calibrate")
    assert "nothing to calibrate against" in study(ESTUARY + PARAMETERS).refusal(command="calibrate")
