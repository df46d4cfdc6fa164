import numpy as np
import pytest
import thalweg


def test_calibrate_then_forecast_and_report(root, tmp_path):
    with thalweg.Model(root / "tests/scenario/marked.toml") as model:
        model.calibrate()
        assert model.get_number("parameter.n.value") == pytest.approx(0.04, abs=2e-6)
        model.set_number("ensemble.members", 9)
        model.initialize()
        start = model.get_state()
        model.open_results(tmp_path)
        model.run_until(3600)
        model.close_results()
        levels = model.get_field("ensemble.water_level")
        assert model.get_field("ensemble.water_level_quantile")[2] == np.median(levels)
        model.set_state(start)
        model.run_until(3600)
        assert np.array_equal(model.get_field("ensemble.water_level"), levels)
    thalweg.write_report(tmp_path)
    assert '"calibration"' in (tmp_path / "report.html").read_text()


def test_fews_and_mpi_refuse_by_exceptions(tmp_path):
    with thalweg.Model() as model:
        with pytest.raises(thalweg.FileError, match=r"run\.xml"):
            model.run_fews(tmp_path / "run.xml")
        with pytest.raises((thalweg.ArgumentError, thalweg.UnsupportedError), match="MPI"):
            model.set_communicator(0)
