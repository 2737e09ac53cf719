import pytest

from tests.preferences.helpers import Form, opened, small_term


@pytest.fixture
def term(planner_user):
    term = small_term()
    opened(term, planner_user)
    return term


@pytest.fixture
def form(client, term):
    return lambda code: Form(client, term, code)
