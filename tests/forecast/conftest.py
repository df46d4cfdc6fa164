import pytest
from forecasting import ESTUARY, UNCERTAIN, Study


@pytest.fixture
def study(tmp_path):
    return lambda text: Study(tmp_path, text)


@pytest.fixture
def estuary(study):
    return study(ESTUARY + UNCERTAIN)
