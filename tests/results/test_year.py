"""A year on the Adour, as its four days over and over, with results written all along."""

import ctypes
import json
import os
from pathlib import Path

import numpy as np
import pytest

CASE = Path(os.environ.get("THALWEG_SHARED", Path(__file__).parents[3] / "shared")) / "cases/adour-tide"
LIBRARY = Path(os.environ["THALWEG_COMMAND"]).parents[1] / "lib/libthalweg.so"
PERIOD, REPEATS = 4 * 86400, 92


def resident_bytes():
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")


@pytest.mark.skipif(not CASE.exists(), reason="needs the third-party cases")
def test_neither_volume_nor_memory_drifts(tmp_path):
    library, model, text = ctypes.CDLL(LIBRARY), ctypes.c_void_p(), ctypes.create_string_buffer(1 << 18)
    library.thalweg_last_error.restype = ctypes.c_char_p

    def call(name, *arguments):
        assert getattr(library, f"thalweg_{name}")(*arguments) == 0, library.thalweg_last_error()

    call("load", bytes(CASE / "case.toml"), ctypes.byref(model))
    for node in ("sea", "dax", "cambo", "orthez", "escos"):
        times, values = np.loadtxt(CASE / f"{node}.csv", delimiter=",", skiprows=1, unpack=True)
        hours = np.arange(0.0, PERIOD * REPEATS + 1, 3600)
        repeated = np.interp(hours % PERIOD, times, values)
        key = f"boundary.{node}.{'level' if node == 'sea' else 'discharge'}".encode()
        call("set_series", model, key, hours.ctypes, repeated.ctypes, ctypes.c_int64(len(hours)))
    call("set_number", model, b"time.duration", ctypes.c_double(PERIOD * REPEATS))
    call("set_option", model, b"output.map", b"false")
    call("initialize", model)
    call("open_results", model, bytes(tmp_path))
    errors, stored, memory = np.zeros((3, REPEATS))
    for repeat in range(REPEATS):
        call("run_until", model, ctypes.c_double(PERIOD * (repeat + 1)))
        call("get_summary", model, text, ctypes.c_int64(len(text)), None)
        volume = json.loads(text.value)["volume"]
        errors[repeat], stored[repeat], memory[repeat] = (
            volume["relative_error"],
            volume["final"],
            resident_bytes(),
        )
    library.thalweg_destroy(model)
    worst, drift, growth = np.abs(errors).max(), np.ptp(stored[5:]) / stored[5], memory[-1] - memory[5]
    print(f"volume error {worst:.1e}, range of storage {drift:.1e}, growth of memory {growth:.0f} bytes")
    assert worst < 1e-14
    assert drift < 1e-4
    assert growth < 1e6
