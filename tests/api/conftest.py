import pytest
from rest_framework.authtoken.models import Token
from rest_framework.test import APIClient

from planning.sheets.example import example
from planning.terms.importing import apply_data
from planning.terms.models import Term


@pytest.fixture
def term(db):
    apply_data(term := Term(code="t"), example())
    return term


@pytest.fixture
def api_as():
    def client(user):
        return APIClient(headers={"Authorization": f"Token {Token.objects.create(user=user).key}"})

    return client


@pytest.fixture
def api(api_as, planner_user):
    return api_as(planner_user)
