import pytest

from tests.terms.samples import small_term


@pytest.fixture
def term(db):
    return small_term()
