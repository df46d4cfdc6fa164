"""Values, errors, copies and files."""

import copy
import json
import logging
import pickle
import re
import runpy
from pathlib import Path

import numpy as np
import pytest
import thalweg

LEVEL = "network.water_level"


def test_uniform_flow_has_mannings_depth():
    width, depth, slope, manning = 10, 1.5, 1e-3, 0.03
    discharge = width * depth * (width * depth / (width + 2 * depth)) ** (2 / 3) * slope**0.5 / manning
    with thalweg.Model() as model:
        model.add_reach("canal", "in", "out")
        model.add_section("canal", 0, [0, 0, width, width], [6, 2, 2, 6])
        model.add_section("canal", 2000, [0, 0, width, width], [4, 0, 0, 4])
        model.set_roughness("canal", 0, manning)
        model.add_boundary("in")
        model.add_boundary("out")
        model.set_number("boundary.in.discharge", discharge)
        model.set_number("boundary.out.normal_depth", slope)
        model.set_number("time.duration", 3600)
        model.initialize()
        model.run_until(3600)
        np.testing.assert_allclose(model.get_field("network.depth"), depth, rtol=1e-4)


def test_names_options_and_descriptions(model):
    assert model.names("station") == ["town", "quay"]
    assert model.index("station", "quay") == 1
    assert model.get_number("boundary.spring.discharge") == 20
    assert "rectangle" in model.get_option("reach.lower.shape.type")
    assert model.field_info(LEVEL).writable
    info = model.field_info("station.discharge")
    assert (info.size, info.unit, info.writable) == (2, "m3 s-1", False)
    for name in model.names("field"):
        assert model.get_field(name).shape == (model.field_info(name).size,)
    assert model.step() == model.time > 0
    assert model.summary()["steps"] == 1


@pytest.mark.parametrize(
    "dress",
    [list, lambda a: a.astype(">f4"), lambda a: np.repeat(a, 2)[::2], lambda a: a[::-1].copy()[::-1]],
)
def test_any_real_array_is_converted(model, dress):
    flows = np.arange(model.field_info("network.discharge").size) / 4
    plain = model.clone()
    plain.set_field("network.discharge", flows)
    model.set_field("network.discharge", dress(flows))
    assert np.array_equal(model.get_field("network.discharge"), plain.get_field("network.discharge"))


def test_a_field_is_read_in_place(model):
    out = np.zeros(2)
    assert model.get_field("station.depth", out) is out
    assert np.array_equal(out, model.get_field("station.depth"))


@pytest.mark.parametrize(
    ("method", "arguments", "error"),
    [
        ("get_field", ["station.levle"], thalweg.ArgumentError),
        ("get_field", ["station.depth\0tail"], thalweg.ArgumentError),
        ("get_field", [None], TypeError),
        ("get_field", ["station.depth", np.zeros(3)], thalweg.ArgumentError),
        ("get_field", ["station.depth", np.zeros(4)[::2]], thalweg.ArgumentError),
        ("get_field", ["station.depth", np.frombuffer(bytes(16))], thalweg.ArgumentError),
        ("get_field", ["station.depth", np.zeros(2, "f4")], TypeError),
        ("get_field", ["station.depth", np.zeros(2, ">f8")], TypeError),
        ("set_field", ["lateral.discharge", [1j]], TypeError),
        ("set_field", ["lateral.discharge", ["1"]], TypeError),
        ("set_field", ["lateral.discharge", [[1]]], thalweg.ArgumentError),
        ("set_field", ["lateral.discharge", np.ma.masked_array([1], [True])], ValueError),
        ("set_series", ["boundary.sea.level", [0, 1, 2], [1, 2]], thalweg.ArgumentError),
        ("set_number", ["boundary.sea.level", "2"], TypeError),
        ("set_roughness", ["upper", 0, -1], thalweg.InputError),
        ("add_reach", ["late", "a", "b"], thalweg.OrderError),
        ("save_state", [Path("state\0.nc")], thalweg.ArgumentError),
        ("load_state", [Path("absent.nc")], thalweg.FileError),
        ("run_until", [-1], thalweg.ArgumentError),
    ],
)
def test_a_bad_call_raises_and_changes_nothing(model, method, arguments, error):
    twin = model.clone()
    with pytest.raises(error):
        getattr(model, method)(*arguments)
    assert model.step() == twin.step()
    assert np.array_equal(model.get_field(LEVEL), twin.get_field(LEVEL))


def test_an_error_carries_the_message_and_crosses_processes(tmp_path):
    with pytest.raises(thalweg.FileError, match="absent") as caught:
        thalweg.Model(tmp_path / "absent.toml")
    received = pickle.loads(pickle.dumps(caught.value))
    assert (received.status, str(received)) == (4, str(caught.value))


@pytest.mark.parametrize("duplicate", [thalweg.Model.clone, copy.copy, copy.deepcopy])
def test_a_copy_is_independent_and_goes_on_alike(model, duplicate):
    twin = duplicate(model)
    model.run_until(3600)
    levels = model.get_field(LEVEL)
    model.close()
    assert twin.time == 0
    twin.run_until(3600)
    assert np.array_equal(twin.get_field(LEVEL), levels)
    with pytest.raises(TypeError, match="save_state"):
        pickle.dumps(twin)


def test_a_closed_model_refuses(case):
    with thalweg.Model(case) as model:
        assert not model.closed
    model.close()
    assert model.closed
    for use in (model.step, model.clone, model.summary, lambda: model.time, lambda: model.run_until(1)):
        with pytest.raises(thalweg.OrderError, match="closed"):
            use()


def test_results_and_states_take_paths(model, tmp_path):
    folder = tmp_path / "rivière 河"
    twin = model.clone()
    model.open_results(folder)
    model.run_until(3600)
    model.save_state(folder / "mid.nc")
    twin.load_state(folder / "mid.nc")
    assert np.array_equal(twin.get_field(LEVEL), model.get_field(LEVEL))
    steps = model.summary()["steps"]
    model.close()
    assert json.loads((folder / "summary.json").read_text())["steps"] == steps


def test_closing_reports_results_that_cannot_be_finished(model, tmp_path):
    model.open_results(tmp_path)
    (tmp_path / "summary.json/in the way").mkdir(parents=True)
    with pytest.raises(thalweg.FileError):
        model.close()
    assert model.closed


def test_an_option_takes_a_path(case, tmp_path):
    inflow = tmp_path / 'débit "amont".csv'
    inflow.write_text("time,discharge\n0,31\n7200,31\n")
    model = thalweg.Model(case)
    model.set_option("boundary.spring.discharge", inflow)
    model.initialize()
    assert model.get_number("boundary.spring.discharge") == 31


def test_a_warning_is_logged_once(case, caplog):
    model = thalweg.Model(case)
    model.set_number("reach.lower.manning", 36)
    model.initialize()
    model.clone()
    heard = [entry for entry in caplog.record_tuples if "Strickler" in entry[2]]
    assert [entry[:2] for entry in heard] == [("thalweg", logging.WARNING)]


def test_an_exception_in_the_log_is_raised(case):
    def strict(level, text):
        if level >= logging.WARNING:
            raise UserWarning(text)

    model = thalweg.Model(case, log=strict)
    with pytest.raises(UserWarning, match="Strickler"):
        model.set_number("reach.lower.manning", 36)
        model.initialize()


def test_the_example(root, capsys):
    runpy.run_path(str(root / "examples/python/flood.py"), run_name="__main__")
    printed = capsys.readouterr().out
    levels = [float(level) for level in re.findall(r"town (\S+) m", printed)]
    hours = sum(level > 5 for level in levels[:-1])
    assert hours > 0
    assert f"pumped out {hours * 36000} m3" in printed
    smooth, middling, rough = map(float, re.search("depths (.*)", printed)[1].split())
    assert smooth < middling < rough
    assert "refused:" in printed
