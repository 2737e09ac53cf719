import pytest

from tests.semester.helpers import running_term


@pytest.fixture
def term(db):
    return running_term()
