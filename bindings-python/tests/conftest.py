from pathlib import Path

import pytest
import thalweg


@pytest.fixture
def root():
    return Path(__file__).resolve().parents[2]


@pytest.fixture
def case(root):
    return root / "tests/scenario/case.toml"


@pytest.fixture
def model(case):
    with thalweg.Model(case) as loaded:
        loaded.initialize()
        yield loaded
