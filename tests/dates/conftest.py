import pytest
from rest_framework.test import APIClient

from tests.publishing.helpers import SESSIONS, published, small_term


@pytest.fixture
def term(db, set_today):
    """A public term in its fourth week: it is Wednesday, 4 November 2026."""
    term = small_term()
    published(term, SESSIONS, public=True)
    set_today("2026-11-04")
    return term


@pytest.fixture
def api(planner_user):
    client = APIClient()
    client.force_authenticate(planner_user)
    return client
