"""The report, as headless Chromium builds it."""

import json
import re
import shutil
from html.parser import HTMLParser

import netCDF4
import numpy as np
import pytest
from forecasting import COMMAND, ESTUARY, ROOT, UNCERTAIN, Results, arguments_for, attempt

MARKUP = "</script><img src=x onerror=alert(1)><!-- /*DATA*/ & é"
SLIDE = """<script>for (const one of document.querySelectorAll("input")) { one.value = 0; one.dispatchEvent(new Event("input")); }</script>"""


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.texts, self.paths = [], [], {}
        if not shutil.which("chromium"):
            pytest.skip("no Chromium")
        offline = [
            "--no-sandbox",
            "--disable-gpu",
            "--disable-background-networking",
            "--host-resolver-rules=MAP * ~NOTFOUND",
        ]
        done = attempt(
            [
                "chromium",
                "--headless",
                *offline,
                f"--user-data-dir={path.parent / 'profile'}",
                "--enable-logging=stderr",
                "--dump-dom",
                path.as_uri(),
            ]
        )
        assert "CONSOLE" not in done.stderr
        self.feed(done.stdout)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        if tag == "path":
            self.paths.setdefault(dict(attributes)["class"], []).append(dict(attributes)["d"])

    def handle_data(self, data):
        if self.tags and self.tags[-1] not in ("script", "style"):
            self.texts.append(data)


def report(folder):
    done = attempt([COMMAND, "report", folder])
    assert done.returncode == 0, done.stderr
    return folder / "report.html"


def data_of(page):
    return json.loads(re.search(r'type="application/json">(.*?)</script>', page.read_text())[1])


def test_an_ensemble_with_markup_in_every_name(study):
    text = ESTUARY + UNCERTAIN
    for name in ("Estuary", "port", "mouth", "spring", "rough"):
        text = text.replace(f'"{name}"', json.dumps(MARKUP + name))
    port = f"station.{MARKUP}port".replace("=", "")
    results = study(text.replace("src=x onerror=", "srcx onerror")).run(
        f"title={MARKUP}",
        "ensemble.members=4",
        "assimilation.interval=1800",
        f"{port}.warning_levels=1",
        f"{port}.observed_level=[[1800, 0.3], [3600, 50]]",
    )
    path = report(results.folder)
    assert not re.search(r"""(src|href)=["']|url\(|@import""", path.read_text())
    page = Page(path)
    assert "img" not in page.tags and page.tags.count("script") == 2
    assert page.texts.count(MARKUP) == 2
    for heading in (
        "Warning levels",
        "Stations",
        "Long profile (m)",
        "Assimilation",
        "Volume balance of member 0 (m³)",
    ):
        assert heading in page.texts
    assert any(text.startswith("station '</script>") for text in page.texts)
    assert len(page.paths["fan"]) > 16 and not any("NaN" in d for kind in page.paths.values() for d in kind)

    slid = path.with_name("slid.html")
    slid.write_text(path.read_text().replace("</body>", SLIDE + "</body>"))
    assert Page(slid).paths["model"] != page.paths["model"]


def test_its_numbers_are_the_results_and_no_peak_is_lost(study):
    results = study(ESTUARY).run("time.duration=900000", "output.interval=600", "output.report=true")
    data = data_of(results.folder / "report.html")
    curve, levels = (
        data["hydrographs"]["stations"][3]["water_level"],
        results("stations", "water_level")[:, 3],
    )
    assert len(curve["time"]) < len(levels) / 1.5
    assert np.allclose(
        curve["values"], np.interp(curve["time"], results("stations", "time"), levels), atol=1e-6
    )
    assert max(curve["values"]) == pytest.approx(levels.max(), abs=1e-6)
    routes = data["profile"]["routes"]
    assert [[reach["id"] for reach in route["reaches"]] for route in routes] == [
        ["upper", "south", "mouth"],
        ["side", "south", "mouth"],
        ["north", "mouth"],
    ]
    assert (routes[0]["distance"][-1], routes[0]["bed_level"][-1]) == (30000, -6)


@pytest.mark.parametrize(
    ("case", "settings"), [("tests/capi/data/bay", []), ("examples/breach", ["time.duration=600"])]
)
def test_a_basin_is_drawn_even_from_a_killed_run(tmp_path, case, settings):
    assert attempt(arguments_for(ROOT / case / "case.toml", tmp_path, settings)).returncode == 0
    (tmp_path / "summary.json").unlink()
    path = report(tmp_path)
    page = Page(path)
    assert "canvas" in page.tags and "The run did not reach its end." in page.texts
    ground = data_of(path)["basin"]["ground"]
    bed = Results(tmp_path)("map", "bed_level" if not settings else "basin_bed_level")
    assert (ground["least"], ground["most"]) == (bed.min(), bed.max())
    assert ground["pictures"][0].count("-") < 0.01 * len(ground["pictures"][0])


def test_a_folder_with_no_results_is_refused(tmp_path):
    done = attempt([COMMAND, "report", tmp_path])
    assert done.returncode == 2 and "stations.nc" in done.stderr


def test_results_of_format_1_still_open_and_none_of_their_names_has_gone(tmp_path, study):
    stored = shutil.copytree(ROOT / "tests/results/format-1", tmp_path / "stored")
    today = study((stored / "case.toml").read_text()).run()
    assert data_of(report(stored)).keys() == data_of(report(today.folder)).keys()
    assert {"bridge", "field"} <= set(re.findall(r"\w+", json.dumps(data_of(stored / "report.html"))))
    assert Results(stored).summary.keys() <= today.summary.keys()
    for path in set(stored.glob("*.nc")) - {stored / "state.nc"}:
        with netCDF4.Dataset(path) as old, netCDF4.Dataset(today.folder / path.name) as new:
            for name, variable in old.variables.items():
                assert new[name].dimensions == variable.dimensions, name
                assert getattr(new[name], "units", "") == getattr(variable, "units", ""), name
    study((stored / "case.toml").read_text()).run(
        "time.duration=1200", f"initial.restart={stored / 'state.nc'}"
    )
