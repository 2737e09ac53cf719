import pytest

from tests.publishing.helpers import small_term


@pytest.fixture
def term(db):
    return small_term()
