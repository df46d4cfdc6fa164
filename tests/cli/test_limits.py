"""Input past a stated limit is refused in little time and memory: the command is killed if it takes more."""

import os
import resource
import subprocess

import netCDF4
import pytest

COMMAND = os.environ["THALWEG_COMMAND"]
MEMORY, CPU_SECONDS, DEEP = 400 << 20, 5, 1_000_000


def refusal(folder, *arguments):
    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
        resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))

    done = subprocess.run(
        [COMMAND, *arguments], cwd=folder, capture_output=True, text=True, check=False, preexec_fn=cap
    )
    assert done.returncode == 2, done.stderr
    assert "memory" not in done.stderr
    return done.stderr


def refusal_of_file(folder, key, name):
    if key in ("check", "fews"):
        return refusal(folder, key, name)
    if key == "import":
        return refusal(folder, key, name, "-o", "imported")
    (folder / "case.toml").write_text(f'format = 1\n{key} = "{name}"\n')
    return refusal(folder, "check", "case.toml")


@pytest.mark.parametrize(
    ("key", "name"),
    [
        ("check", "big.toml"),
        ("fews", "run.xml"),
        *(("import", name) for name in ("big.inp", "big.xcas", "big.prj")),
        *(("basin.mesh", name) for name in ("big.2dm", "big.msh", "fort.14")),
        ("network.sections", "big.csv"),
        ("physics.rain", "big.csv"),
        ("basin.raster", "big.asc"),
        ("basin.outline", "big.geojson"),
    ],
)
def test_a_file_too_large(tmp_path, key, name):
    with (tmp_path / name).open("w") as file:
        file.write("a first line\n" * 1000)
        file.truncate(3 << 30)
    message = refusal_of_file(tmp_path, key, name)
    assert name in message
    assert "too large" in message


TOO_MUCH = {
    "arrays.toml": ("check", "format = 1\na = " + "[" * DEEP, "16"),
    "keys.toml": ("check", "format = 1\n" + "a." * DEEP + "a = 1", "16"),
    "deep.xcas": ("import", "<fichierCas>" + "<a>" * DEEP + "</a>" * DEEP + "</fichierCas>", "32"),
    "deep.xml": ("fews", "<Run>" + "<a>" * DEEP + "</a>" * DEEP + "</Run>", "32"),
    "deep.geojson": ("basin.outline", '{"a":' + "[" * DEEP, "32"),
    "deep.json": ("physics.rain", '{"a":' * DEEP, "32"),
    "wide.csv": ("physics.rain", "time" + ",a" * 100_000 + "\n0" + ",1" * 100_000, "16384"),
    "vast.asc": (
        "basin.raster",
        "ncols 90000\nnrows 90000\nxllcorner 0\nyllcorner 0\ncellsize 1\n0 0",
        "50000000",
    ),
    "vast.msh": (
        "basin.mesh",
        "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n900000000\n1 0 0 0\n",
        "50000000",
    ),
    "fort.14": ("basin.mesh", "title\n900000000 900000000\n1 0 0 0\n", "000000"),
}


@pytest.mark.parametrize("name", TOO_MUCH)
def test_text_that_asks_too_much(tmp_path, name):
    key, text, limit = TOO_MUCH[name]
    (tmp_path / name).write_text(text)
    message = refusal_of_file(tmp_path, key, name)
    assert name in message
    assert limit in message.replace(",", "")


@pytest.mark.parametrize("key", ["physics.rain", "network.table"])
def test_netcdf_that_declares_too_much(tmp_path, key):
    with netCDF4.Dataset(tmp_path / "vast.nc", "w") as file:
        file.createDimension("time", 2_000_000_000)
        for name, unit in {"time": "hours since 2000-01-01", "rain": "mm/h", "id": "1"}.items():
            file.createVariable(name, "f8", ("time",), chunksizes=[1000]).units = unit
    message = refusal_of_file(tmp_path, key, "vast.nc")
    assert "vast.nc" in message
    assert "limit" in message


def test_memory_that_runs_out_anywhere_in_a_case_file_is_an_error_and_no_abort(tmp_path):
    tables = (f"[a_table_with_a_long_name{n}.b]\nc.d = [1.5, true]\n" for n in range(6000))
    (tmp_path / "case.toml").write_text("".join(tables))

    def status(kilobytes):
        def cap():
            resource.setrlimit(resource.RLIMIT_DATA, (kilobytes << 10, kilobytes << 10))

        command = [COMMAND, "check", "case.toml"]
        return subprocess.run(
            command, cwd=tmp_path, capture_output=True, check=False, preexec_fn=cap
        ).returncode

    assert {status(kilobytes) for kilobytes in [*range(5000, 9000, 33), 100_000]} == {1, 2}
