"""A fictional term that two departments share, and a planner of one of them."""

import pytest

from planning.terms.importing import apply_data
from planning.terms.models import Term
from planning.terms.schema import empty_data
from tests.conftest import signed_in
from tests.departments.helpers import planner_of


@pytest.fixture
def term(db):
    """Codes that start with P belong to Physics, those with M to Maths, and the others to no department."""

    def owned(*records):
        return [record | {"department": {"P": "Physics", "M": "Maths"}.get(record["id"][0])} for record in records]

    data = empty_data() | {
        "rooms": owned(*({"id": code, "seats": 50} for code in ("P-LAB", "M-ROOM", "HALL"))),
        "lecturers": owned({"id": "P-ADA", "name": "Ada Example"}, {"id": "M-BEN", "name": "Ben Example"}),
        "courses": owned(
            {"id": "P1", "name": "Optics", "seats": 9, "lecturers": ["P-ADA"], "module": "LIGHT"},
            {"id": "P2", "name": "Waves", "seats": 9, "lecturers": ["P-ADA"], "module": "JOINT"},
            {"id": "M1", "name": "Algebra", "seats": 9, "lecturers": ["M-BEN"], "module": "JOINT"},
            {"id": "GENERAL", "seats": 9},
        ),
        "curricula": owned({"id": "P-Y1", "mandatory": ["P1", "M1"]}, {"id": "M-Y1", "mandatory": ["M1", "P2"]}),
        "period_groups": [{"name": "late", "periods": ["Fri 18:00"], "max": 1}],
        "rules": [
            {"id": "ada", "type": "days", "lecturers": ["P-ADA"], "max": 4},
            {"id": "both", "type": "days", "lecturers": ["P-ADA", "M-BEN"], "max": 4},
            {"id": "everybody", "type": "days", "lecturers": "all", "max": 4},
        ],
    }
    apply_data(term := Term(code="winter"), data)
    return term


@pytest.fixture
def physicist(term):
    return planner_of("Physics")


@pytest.fixture
def physicist_client(physicist):
    return signed_in(physicist)
