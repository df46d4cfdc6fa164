"""A run as Delft-FEWS would ask for it."""

from xml.etree import ElementTree

import numpy as np
import pytest
from forecasting import COMMAND, ESTUARY, UNCERTAIN, Results, attempt, pairs, write_series

PI = "{http://www.wldelft.nl/fews/PI}"
HOURS = np.arange(9.0)
INFLOW, SEA = 60 + 10 * HOURS, 0.05 * HOURS
RUN = """<?xml version="1.0" encoding="UTF-8"?>
<Run xmlns="http://www.wldelft.nl/fews/PI" version="1.5">
  <timeZone>1.0</timeZone>
  <startDateTime date="2024-03-01" time="{start:02}:00:00"/>
  <endDateTime date="2024-03-01" time="{end:02}:00:00"/>
  <time0 date="2024-03-01" time="04:00:00"/>
  <workDir>.</workDir>
  <inputStateDescriptionFile>state/in.xml</inputStateDescriptionFile>
  <inputNetcdfFile>flows.nc</inputNetcdfFile>
  <inputNetcdfFile>levels.nc</inputNetcdfFile>
  <outputDiagnosticFile>logs\\diag.xml</outputDiagnosticFile>
  <outputStateDescriptionFile>state/out.xml</outputStateDescriptionFile>
  <outputNetcdfFile>export/series.nc</outputNetcdfFile>
  <properties><string key="region" value="north"/>{properties}</properties>
</Run>
"""
STATE = """<State xmlns="http://www.wldelft.nl/fews/PI"><stateId>warm</stateId>
<stateLoc type="file"><readLocation>in.nc</readLocation><writeLocation>out.nc</writeLocation></stateLoc></State>"""
NO_TIDE = ESTUARY.replace("tide = [{ period = 44714, amplitude = 1.2, phase = 90 }]", "level = 0")


@pytest.fixture
def fews(tmp_path):
    (tmp_path / "case.toml").write_text(NO_TIDE + UNCERTAIN)
    (tmp_path / "state").mkdir()
    (tmp_path / "state/in.xml").write_text(STATE)
    (tmp_path / "state/in.nc").touch()
    write_series(tmp_path / "flows.nc", {"Q": ("m3/s", np.c_[INFLOW, INFLOW])}, HOURS, ["source", "<a & b>"])
    write_series(tmp_path / "levels.nc", {"H": ("m", np.c_[SEA, SEA + 0.1])}, HOURS, ["sea", "port"])

    def run(start=1, end=7, properties="", encoding="utf-8"):
        text = RUN.format(start=start, end=end, properties=properties)
        (tmp_path / "run.xml").write_text(text.replace("UTF-8", encoding), encoding=encoding)
        done = attempt([COMMAND, "fews", tmp_path / "run.xml"])
        root = ElementTree.parse(tmp_path / "logs/diag.xml").getroot()
        assert (root.tag, root.get("version")) == (f"{PI}Diag", "1.2")
        return done.returncode, [
            (int(line.get("level")), line.get("description")) for line in root.iter(f"{PI}line")
        ]

    return run


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_it_equals_the_case_with_those_series(fews, study, tmp_path, encoding):
    status, lines = fews(properties='<float key="reach.upper.manning" value="0.04"/>', encoding=encoding)
    assert status == 0 and min(lines)[0] == 2
    assert "'<a & b>'" in min(lines)[1]
    edits = [
        f"boundary.source.discharge={pairs(3600 * HOURS, INFLOW)}",
        f"boundary.sea.level={pairs(3600 * HOURS, SEA)}",
    ]
    plain = study(NO_TIDE).run(*edits, "reach.upper.manning=0.04")
    assert np.array_equal(
        Results(tmp_path / "export")("series", "water_level"), plain("stations", "water_level")
    )
    assert [entry["station"] for entry in Results(tmp_path / "results").summary["fit"]] == ["port"]


def test_a_warm_state_goes_on(fews, tmp_path):
    assert fews()[0] == 0
    unbroken = Results(tmp_path / "export")("series", "water_level")[-1]
    assert fews(end=4)[0] == 0
    stamp = ElementTree.parse(tmp_path / "state/out.xml").find(f"{PI}dateTime")
    assert stamp.attrib == {"date": "2024-03-01", "time": "03:00:00"}
    (tmp_path / "state/out.nc").replace(tmp_path / "state/in.nc")
    assert fews(start=4)[0] == 0
    assert np.allclose(
        Results(tmp_path / "export")("series", "water_level")[-1], unbroken, atol=1e-12, rtol=0
    )


def test_realizations_make_an_ensemble(fews, tmp_path):
    write_series(
        tmp_path / "flows.nc", {"Q": ("m3/s", INFLOW[:, None, None] * [1, 1.5, 2])}, HOURS, ["source"]
    )
    assert fews(properties='<int key="assimilation.interval" value="3600"/>')[0] == 0
    assert Results(tmp_path / "export")("series", "discharge").shape == (13, 4, 3)
    assert Results(tmp_path / "results").summary["assimilation"]["corrections"] == 3


@pytest.mark.parametrize(
    ("changes", "status", "words"),
    [
        ({"end": 12}, 2, "does not cover the run"),
        ({"end": 1}, 2, "run.xml:5: the run must end after it starts"),
        ({"properties": '<string key="case" value="none.toml"/>'}, 2, "none.toml"),
        ({"properties": '<int key="time.stpe" value="5"/>'}, 2, "run.xml:14: unknown key 'time.stpe'"),
        (
            {
                "properties": '<string key="boundary.spring.discharge" value="[[0, 1], [900, 1], [901, 1e40], [9e4, 1]]"/>'
            },
            1,
            "reach 'side'",
        ),
    ],
)
def test_a_failure_is_in_the_diagnostics(fews, tmp_path, changes, status, words):
    found, lines = fews(**changes)
    assert (found, lines[-1][0]) == (status, 0)
    assert words in lines[-1][1]
    assert not (tmp_path / "export").exists()


def test_forcing_that_a_file_names_but_does_not_give_is_refused(fews, tmp_path):
    write_series(tmp_path / "flows.nc", {"Q": ("m3/s", np.full((9, 1), np.nan))}, HOURS, ["source"])
    status, lines = fews()
    assert status == 2 and "boundary.source.discharge cannot be read" in lines[-1][1]
