"""The Fortran sources keep step with the C header."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
NEW_FUNCTION = """
/** Doubles values.
 * @param[in] x `count` values
 * @param[in] count how many
 * @param[out] y `count` results */
THALWEG_API int thalweg_twice(const double* x, int64_t count, double* y);
"""


def check(*arguments):
    command = [sys.executable, ROOT / "bindings-fortran/generate.py", "--check", *arguments]
    return subprocess.run(command, capture_output=True, text=True)


def test_sources_are_fresh_and_complete():
    result = check()
    assert result.returncode == 0, result.stderr


def test_a_new_function_or_constant_is_noticed(tmp_path):
    header = tmp_path / "thalweg.h"
    header.write_text(
        (ROOT / "include/thalweg/thalweg.h").read_text() + NEW_FUNCTION + "enum { THALWEG_NOVEL = 3 };"
    )
    result = check("--header", header)
    assert result.returncode == 1
    assert "thalweg_twice has no counterpart" in result.stderr
    assert "THALWEG_NOVEL has no counterpart" in result.stderr
    assert "interfaces.f90 is stale" in result.stderr
