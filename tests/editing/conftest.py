import pytest

from tests.editing.helpers import small_draft


@pytest.fixture
def draft(db):
    return small_draft()
