import pytest

from tests.runs.helpers import finished_run
from tests.terms.samples import imported


@pytest.fixture
def term(db):
    return imported("department")


@pytest.fixture
def run(term):
    return finished_run(term, bounds=(2, 6))
