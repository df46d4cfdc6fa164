"""Members, against single runs and against NumPy's statistics."""

import numpy as np
import pytest
from forecasting import ESTUARY, ROOT, pairs, write_series

HOURS = np.arange(7.0)


def inflows(members):
    return 80 + np.outer(HOURS, 10.0 * np.arange(members))


def test_each_realization_is_the_single_run_of_it(study, tmp_path):
    write_series(tmp_path / "in.nc", {"discharge": ("m3/s", inflows(3))}, HOURS)
    river = study(ESTUARY)
    together = river.run('boundary.source.discharge={file="in.nc", member="all"}')
    for member in range(3):
        alone = river.run(f'boundary.source.discharge={{file="in.nc", member={member}}}')
        for name in ("water_level", "discharge"):
            assert np.array_equal(together("ensemble", name)[..., member], alone("stations", name))
    assert np.array_equal(together("stations", "water_level"), together("ensemble", "water_level")[..., 0])
    assert 'member = "all"' in river.refusal("boundary.source.discharge=in.nc")


def test_a_table_gives_what_editing_the_case_would(study, tmp_path):
    parameters = """
    [[parameter]]
    id = "n low"
    key = "reach.upper.manning"
    effect = "value"
    value = 0.03
    start = 6000
    [[parameter]]
    id = "scale"
    key = "boundary.*.discharge"
    [[parameter]]
    id = "rise"
    key = "boundary.sea.level"
    """
    (tmp_path / "members.csv").write_text("Member;N low;Scale;rise\nwet;0,05;2;0,25\ndry;0,02;0,5;0\n")
    river = study(ESTUARY + parameters)
    levels = river.run("ensemble.table=members.csv")("ensemble", "water_level")
    for member, (n, scale, rise) in enumerate([(0.05, 2, 0.25), (0.02, 0.5, 0)]):
        edited = [f"reach.upper.manning=[[0, 0.03], [6000, {n}]]", f"boundary.sea.level={rise}"]
        edited += [f"boundary.source.discharge={80 * scale}", f"boundary.spring.discharge={10 * scale}"]
        alone = study(ESTUARY).run(*edited)
        assert np.array_equal(levels[..., member], alone("stations", "water_level"))


@pytest.mark.parametrize(
    "text", ["rise\n0.25\n0\n", "Sea levels\r\n\r\nRise\r\n0,25\r\n0\r\n", "rise\n0,25\n0,0\n"]
)
def test_a_table_may_have_one_column(study, tmp_path, text):
    (tmp_path / "members.csv").write_text(text, newline="")
    river = study(ESTUARY + '[[parameter]]\nid = "rise"\nkey = "boundary.sea.level"\n')
    assert river.run("ensemble.table=members.csv")("ensemble", "parameter_value")[0].tolist() == [[0.25, 0]]


def test_statistics_are_those_of_the_members(estuary):
    warned = ["station.port.warning_levels=[1.1, 9]", "station.hill.warning_levels=-5", "output.interval=600"]
    results = estuary.run("ensemble.members=12", "ensemble.quantiles=[0.1, 0.5, 1]", *warned)
    times, levels = results("ensemble", "time"), results("ensemble", "water_level")
    assert np.allclose(results("ensemble", "water_level_mean"), levels.mean(-1), atol=1e-13, rtol=0)
    wanted = np.moveaxis(np.quantile(levels, [0.1, 0.5, 1], axis=-1), 0, -1)
    assert np.allclose(results("ensemble", "water_level_quantile"), wanted, atol=1e-13, rtol=0)

    above = levels[:, 3] > 1.1
    assert 0 < above.any(0).mean() < 1
    assert np.array_equal(results("ensemble", "exceedance_probability")[:, 3, 0], above.mean(-1))
    odds = results("ensemble", "passing_probability")
    assert np.array_equal(odds[[0, 3]], [[1, np.nan], [above.any(0).mean(), 0]], equal_nan=True)
    passing = results("ensemble", "passing_time")[3, 0]
    for member in np.flatnonzero(above.any(0)):
        after = above[:, member].argmax()
        assert passing[member] == pytest.approx(
            np.interp(1.1, levels[after - 1 : after + 1, 3, member], times[after - 1 : after + 1]), abs=30
        )
    assert np.array_equal(np.isnan(passing), ~above.any(0))
    assert results.summary["ensemble"]["warning_levels"][1]["earliest_time"] == np.nanmin(passing)
    assert results.summary["ensemble"]["worst_volume_error"] < 1e-13


def test_draws_have_their_spread_and_their_memory(study):
    pond = """format = 1
    time = { duration = 14400 }
    output = { interval = 3600 }
    ensemble = { members = 400 }
    storage = [{ id = "pond", area = [[0, 1e6], [10, 1e6]], initial.level = 1 }]
    lateral = [{ id = "in", node = "pond", discharge = 5 }]
    parameter = [{ id = "a", key = "lateral.in.discharge", spread = 0.3, memory = 7200 },
                 { id = "b", key = "lateral.in.discharge", effect = "offset", value = 1, spread = 2, least = 0 }]
    """
    values = study(pond).run()("ensemble", "parameter_value")
    assert np.array_equal(values[:, :, 0], np.ones((5, 2)))
    logs = np.log(values[:, 0, 1:])
    assert np.allclose(logs.std(axis=1), 0.3, rtol=0.12)
    assert np.corrcoef(logs[0], logs[2])[0, 1] == pytest.approx(np.exp(-1), abs=0.13)
    assert np.array_equal(values[0, 1], values[-1, 1])
    assert (values[0, 1] == 0).mean() == pytest.approx(0.31, abs=0.07)


def test_the_seed_decides_and_threads_do_not(estuary):
    first = estuary.run("ensemble.members=5")
    assert estuary.run("ensemble.members=5", "solver.threads=3").files() == first.files()
    other = estuary.run("ensemble.members=5", "ensemble.seed=2")
    assert not np.any(
        other("ensemble", "water_level")[-1, :, 1:] == first("ensemble", "water_level")[-1, :, 1:]
    )


def doomed(member, members=3):
    series = [
        pairs([0, 7200, 7201, 21600], [80, 80, 1e40 if m == member else 80, 80 + m]) for m in range(members)
    ]
    return f"boundary.source.discharge={{members=[{', '.join(series)}]}}"


@pytest.mark.parametrize("member", [0, 1])
def test_a_failed_member_is_reported_and_the_rest_go_on(estuary, member):
    results, sound = estuary.run(doomed(member)), estuary.run(doomed(None))
    (failure,) = results.summary["ensemble"]["failed"]
    assert (failure["member"], failure["time"]) == (member, pytest.approx(7200, abs=1))
    assert f"member {member} has failed" in results.done.stderr
    assert "reach 'upper'" in failure["reason"]
    levels, others = results("ensemble", "water_level"), [m for m in range(3) if m != member]
    assert np.array_equal(levels[..., others], sound("ensemble", "water_level")[..., others])
    assert np.isnan(levels[5:, :, member]).all() and np.isfinite(levels[:5]).all()
    assert np.allclose(results("ensemble", "water_level_mean")[-1], levels[-1][:, others].mean(-1))
    assert np.array_equal(results("stations", "water_level")[-1], levels[-1, :, others[0]])

    restart = f"initial.restart={results.folder / 'state.nc'}"
    longer = [restart, "time.duration=25200", "ensemble.members=3"]
    assert len(estuary.run(*longer).summary["ensemble"]["failed"]) == 1
    assert estuary.run(*longer, "forecast.time=2024-03-01T06:30Z").summary["ensemble"]["failed"] == []


def test_a_member_with_short_or_no_forcing_fails_alone(estuary, tmp_path):
    values = inflows(4)
    values[4:, 0] = values[:, 2] = np.nan
    write_series(tmp_path / "in.nc", {"discharge": ("m3/s", values)}, HOURS)
    failed = estuary.run('boundary.source.discharge={file="in.nc", member="all"}').summary["ensemble"][
        "failed"
    ]
    assert [one["member"] for one in failed] == [0, 2]
    assert "does not cover the run" in failed[0]["reason"] and "no values" in failed[1]["reason"]


def test_when_all_fail_the_run_does_and_keeps_its_records(estuary):
    results = estuary.attempt(doomed(0, members=1), "ensemble.members=2")
    assert results.done.returncode == 1
    assert "every member has failed" in results.done.stderr
    assert results("ensemble", "time")[-1] == results.summary["time"]["reached"] == 7200


@pytest.mark.parametrize("method", ["finite-volume", "rbf-fd"])
def test_a_basins_friction_and_wind_vary_as_if_edited(study, method):
    text = (ROOT / "tests/capi/data/bay/case.toml").read_text()
    for name in ("level.csv", "mesh.2dm", "stations.csv"):
        text = text.replace(f'"{name}"', f'"{ROOT / "tests/capi/data/bay" / name}"')
    common = [f"solver.method={method}", "basin.manning=0.02"]
    varied = '[[parameter]]\nid = "n"\nkey = "basin.manning"\nmembers = [1, 4]\n'
    varied += '[[parameter]]\nid = "gust"\nkey = "physics.wind"\nmembers = [1, 2]\n'
    levels = study(text + varied).run(*common, "physics.wind={members=[[3, 0], [0, 8]]}")(
        "ensemble", "water_level"
    )
    for member, edits in enumerate([["physics.wind=[3, 0]"], ["physics.wind=[0, 16]", "basin.manning=0.08"]]):
        assert np.array_equal(
            levels[..., member], study(text).run(*common, *edits)("stations", "water_level")
        )


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        (["parameter.rough.key=reach.uper.manning"], "did you mean 'upper'"),
        (["parameter.rough.key=reach.upper.length"], "only roughness"),
        (["parameter.rough.key=boundary.sea.discharge"], "is not set"),
        (["parameter.rough.memory=100"], "cannot change with time"),
        (["parameter.rough.start=9000"], "holds none of that reach"),
        (["parameter.rough.least=2"], "outside its least and most"),
        (["parameter.rough.effect=value"], "needs a value"),
        (["parameter.rough.members=[1, 2]", "parameter.surge.members=[0, 0, 0]"], "set ensemble.members"),
        (["assimilation.interval=600"], "needs an ensemble"),
        (["ensemble.members=1e6"], "from 1 to 10000"),
        (["forecast.lead=600"], "needs a forecast.time"),
        (["forecast.time=2024-03-09"], "after the end of the run"),
    ],
)
def test_refusals(estuary, settings, words):
    assert words in estuary.refusal(*settings)
