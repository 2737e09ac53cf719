import pytest

from tests.students.helpers import public_term


@pytest.fixture(autouse=True)
def _own_folder(settings, tmp_path):
    settings.DATA_DIR = tmp_path


@pytest.fixture
def term(db):
    return public_term()
