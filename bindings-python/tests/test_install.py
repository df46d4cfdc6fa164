"""What pip installs runs the main job, away from the checkout."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from subprocess import PIPE

import pytest
import thalweg

PIP = [sys.executable, "-m", "pip", "--disable-pip-version-check"]
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
PROGRAM = """
import thalweg
with thalweg.Model("river/case.toml") as model:
    model.initialize()
    model.run_until(model.get_number("time.duration"))
    print(model.summary()["steps"])
print(open("/proc/self/maps").read())
"""


def run(*command, folder, **variables):
    environment = ENVIRONMENT | variables
    return subprocess.run(command, cwd=folder, env=environment, check=True, stdout=PIPE, text=True).stdout


def check_installation(source, root, scratch):
    site = scratch / "site"
    run(*PIP, "install", "--no-deps", "--target", site, source, folder=scratch)
    shutil.copytree(root / "examples/river", scratch / "river")

    def use(*command):
        return run(*command, folder=scratch, PYTHONPATH=str(site))

    use(site / "bin/thalweg", "run", "river/case.toml", "-o", "results")
    summary = json.loads((scratch / "results/summary.json").read_text())
    assert abs(summary["volume"]["relative_error"]) < 1e-12
    steps, maps = use(sys.executable, "-c", PROGRAM).split("\n", 1)
    assert int(steps) == summary["steps"]
    assert f"{site}/thalweg/lib/libthalweg.so.0" in maps
    assert f"libthalweg.so.0 => {site}/" in use("ldd", site / "thalweg/bin/thalweg")
    assert use(sys.executable, "-m", "thalweg", "--version") == f"thalweg {thalweg.__version__}\n"
    with pytest.raises(subprocess.CalledProcessError) as failed:
        use(site / "bin/thalweg", "check", "absent.toml")
    assert failed.value.returncode == 2


def test_wheel(root, tmp_path):
    """The real pyproject.toml and install rules, over a stand-in project that spares compiling again."""
    project = tmp_path / "project"
    project.mkdir()
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(root / name, project)
    (project / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.25)\n"
        f"project(thalweg VERSION {thalweg.__version__} LANGUAGES NONE)\n"
        f'install(SCRIPT "{os.environ["THALWEG_BUILD_DIR"]}/cmake_install.cmake" COMPONENT python)\n'
    )
    run(*PIP, "wheel", "--no-deps", "--no-index", "--no-build-isolation", project, folder=tmp_path)
    (wheel,) = tmp_path.glob(f"thalweg-{thalweg.__version__}-py3-none-linux_*.whl")
    with zipfile.ZipFile(wheel) as archive:
        others = {name for name in archive.namelist() if not name.endswith(".py") and "dist-info" not in name}
    assert others == {"thalweg/py.typed", "thalweg/bin/thalweg", "thalweg/lib/libthalweg.so.0"}
    check_installation(wheel, root, tmp_path)


def test_git_url(root, tmp_path):
    """Compiles the last commit from scratch. pip fetches the build backend."""
    if not (root / ".git").exists():
        pytest.skip("the source is not a repository")
    check_installation(f"git+{root.as_uri()}", root, tmp_path)
