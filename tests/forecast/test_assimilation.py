"""Twin experiments: a run with other roughness, inflow and sea level stands for the river."""

import numpy as np
import pytest
from forecasting import ESTUARY, STATIONS, pairs, readings

TWO_DAYS = ["time.duration=172800", "output.interval=3600", "time.step=900"]
FILTER = [
    "ensemble.members=24",
    "assimilation.interval=3600",
    "assimilation.radius=60000",
    "solver.threads=2",
]


def truth_of(estuary, rough=1.25, inflow=1.3, surge=0.2):
    hours = np.arange(49)
    wander = f"parameter.inflow.value={pairs(3600 * hours, inflow + 0.15 * np.sin(hours / 7))}"
    return estuary.run(*TWO_DAYS, f"parameter.rough.value={rough}", wander, f"parameter.surge.value={surge}")


def error_at(results, truth, station, file="ensemble", name="water_level_mean"):
    index = STATIONS.index(station)
    return np.sqrt(
        np.mean((results(file, name)[6:, index] - truth("stations", "water_level")[6:, index]) ** 2)
    )


@pytest.mark.parametrize(("rough", "inflow", "surge"), [(1.25, 1.3, 0.2), (0.8, 0.9, -0.15)])
def test_it_halves_the_error_at_a_gauge_that_it_does_not_use(estuary, record_property, rough, inflow, surge):
    truth = truth_of(estuary, rough, inflow, surge)
    gauges = [*readings(truth, STATIONS, noise=0.02), *readings(truth, ["hill"], "discharge", noise=4)]
    free = error_at(estuary.run(*TWO_DAYS), truth, "town", "stations", "water_level")
    results = estuary.run(*TWO_DAYS, *FILTER, *gauges, "station.town.assimilate=false")
    record_property("errors", (free, error_at(results, truth, "town")))
    assert error_at(results, truth, "town") < 0.2 * free

    summary = results.summary
    assert [one["station"] for one in summary["assimilation"]["gauges"]] == ["hill", "hill", "island", "port"]
    assert summary["ensemble"]["parameters"][0]["mean"] == pytest.approx(rough, rel=0.05)
    volume = summary["volume"]
    added = volume["assimilation"]["inflow"] - volume["assimilation"]["outflow"]
    through = sum(one["inflow"] - one["outflow"] for one in volume["boundaries"])
    assert np.sign(added) == np.sign(rough - 1)
    assert volume["final"] - volume["initial"] - through == pytest.approx(added, abs=1e-5)


def test_a_spike_and_a_gap_are_as_if_nothing_had_been_read(estuary):
    truth = estuary.run("parameter.rough.value=1.1")
    times, levels = truth("stations", "time"), truth("stations", "water_level")[:, 0]
    settings = ["ensemble.members=8", "assimilation.interval=1800", *readings(truth, ["port"])]
    spiked = estuary.run(
        *settings, f"station.hill.observed_level={pairs(times, levels + 9 * (abs(times - 9900) < 1000))}"
    )
    kept = abs(times - 9900) > 1000
    gapped = estuary.run(*settings, f"station.hill.observed_level={pairs(times[kept], levels[kept])}")
    assert spiked.files()["ensemble.nc"] == gapped.files()["ensemble.nc"]
    assert [spiked.summary["assimilation"]["gauges"][0][key] for key in ("used", "rejected")] == [10, 2]
    assert "station 'hill' reads" in spiked.done.stderr


def test_a_gauge_changes_nothing_beyond_its_radius(estuary):
    common = ["ensemble.members=8", "time.duration=1800", "assimilation.interval=1800"]
    free = estuary.run(*common)
    reading = f"station.hill.observed_level=[[1800, {free('stations', 'water_level')[-1, 0] + 0.2}]]"
    for radius, moved in [(6000, [1, 0, 0, 0]), (15000, [1, 1, 1, 0])]:
        local = estuary.run(*common, reading, f"assimilation.radius={radius}")
        assert (
            list((local("ensemble", "water_level") != free("ensemble", "water_level"))[-1].any(-1)) == moved
        )


def test_no_reading_counts_beyond_the_forecasts_time(estuary):
    truth = estuary.run("parameter.rough.value=1.1")
    times, levels = truth("stations", "time"), truth("stations", "water_level")[:, 0]
    settings = ["ensemble.members=6", "assimilation.interval=1800", "forecast.time=2024-03-01T02:10Z"]
    whole = estuary.run(*settings, f"station.hill.observed_level={pairs(times, levels)}")
    past = estuary.run(*settings, f"station.hill.observed_level={pairs(times[:5], levels[:5])}")
    assert whole.files()["ensemble.nc"] == past.files()["ensemble.nc"]


def test_a_dead_gauge_does_not_stop_the_run(estuary, tmp_path):
    (tmp_path / "dead.csv").write_text("time,level (m)\n2024-03-01 00:00Z,-9999\n2024-03-01 01:00Z,\n")
    results = estuary.run(
        "ensemble.members=2", "assimilation.interval=1800", "station.hill.observed_level=dead.csv"
    )
    assert "has no readings" in results.done.stderr and "runs uncorrected" in results.done.stderr


def test_scores_are_those_of_the_readings(study):
    river = study(ESTUARY)
    plain = river.run()
    times, levels = plain("stations", "time"), plain("stations", "water_level")[:, 3]
    seen = 0.9 * levels + 0.05
    results = river.run(
        f"station.port.observed_level={pairs([-600, *times, 9e4], [7, *seen, 7])}",
        "station.hill.high_water=4",
    )
    mark, gauge = results.summary["fit"]
    assert mark["high_water"]["peak_error"] == pytest.approx(
        plain.summary["peaks"][0]["water_level"]["value"] - 4
    )
    assert gauge["water_level"] == pytest.approx(
        {
            "readings": len(times),
            "rmse": np.sqrt(np.mean((levels - seen) ** 2)),
            "bias": np.mean(levels - seen),
            "nse": 1 - np.sum((levels - seen) ** 2) / np.sum((seen - seen.mean()) ** 2),
            "peak_error": levels.max() - seen.max(),
        }
    )
    assert np.array_equal(results("observations", "water_level")[:, 3], seen)
