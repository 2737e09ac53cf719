"""The sample terms, for any test that needs one in the database."""

import random
from functools import cache
from pathlib import Path

from optimizer.formats import read_problem
from optimizer.rules import RULE_TYPES
from planning.terms.data import term_data
from planning.terms.importing import apply_data, apply_problem
from planning.terms.models import Term
from tests.optimizer.random_rules import random_rule

DATA = Path(__file__).parents[1] / "data"


@cache
def sample(name):
    return read_problem((DATA / f"{name}.json").read_bytes(), "sample.json").problem


def imported(name, code=None):
    term = Term(code=code or Path(name).name)
    apply_problem(term, sample(name))
    return term


def small_term():
    """A fictional term that uses every key, small enough to know by heart."""
    term = Term(code="small")
    apply_data(
        term,
        {
            "days": ["Mon", "Tue", "Wed"],
            "slots": [{"start": f"{hour}:00", "end": f"{hour + 2}:00"} for hour in (8, 10, 12)],
            "starts_on": "2026-12-07",
            "ends_on": "2027-01-15",
            "holidays": [{"name": "Christmas", "starts_on": "2026-12-21", "ends_on": "2027-01-01"}],
            "week_corrections": [{"date": "2027-01-11", "week": "B"}],
            "day_swaps": [{"date": "2027-01-12", "follows": "monday"}],
            "rooms": [
                {"id": "HALL", "name": "Große Übungshalle", "seats": 100, "daily_setup": True, "site": "Main"},
                {"id": "HALF", "seats": 50, "features": ["power"], "unavailable": ["Wed 8:00"], "penalty": 2.5},
                {"id": "a/b, <i>", "seats": 9},
            ],
            "room_conflicts": [["HALL", "HALF"]],
            "lecturers": [
                {"id": "ADA", "email": "ada@example.org", "unavailable": ["Wed 12:00", "Mon 8:00"], "max_per_day": 0},
                {"id": "BO", "name": "Bo Example", "within_day": "breaks", "across_week": "spread", "teaching_days": 2},
            ],
            "courses": [
                {"id": "LEC", "module": "ALG", "seats": 80, "lecturers": ["BO"], "followed_by": "EX", "weeks": "A"},
                {"id": "EX", "module": "ALG", "kind": "exercise", "seats": 80, "weeks": "A", "previous": ["Tue 10:00"]},
                {"id": "TUT", "module": "ALG", "kind": "tutorial", "seats": 20, "sessions": 2, "rooms": ["HALF"]},
                {"id": "LAB", "seats": 5, "lecturers": ["BO"], "length": 2, "fixed": ["Mon 8:00"], "min_days": 1},
            ],
            "curricula": [{"id": "Y1", "mandatory": ["LEC", "EX", "TUT"], "elective": {"LAB": 2}, "max_per_day": 3}],
            "order": [["LEC", "TUT"]],
            "different_days": [["LAB", "TUT"]],
            "prefer_different_days": [["LEC", "TUT"]],
            "period_groups": [{"name": "Early", "periods": ["Mon 8:00", "Tue 8:00"], "max": 1}],
            "period_penalties": {"Wed 8:00": 1.5, "Mon 8:00": 0},
            "weights": {"same_day": 12.5, "room_change": 4},
            "closed": ["Wed 12:00"],
            "lunch": ["12:00", "10:00"],
        },
    )
    return term


RULES = [
    {"id": "short-week", "type": "days", "lecturers": ["BO", "ADA"], "slots": ["08:00", "10:00"], "max": 2},
    {"id": "light-days", "name": "Light days", "type": "periods_per_day", "curricula": "all", "max": 2, "weight": 20},
    {"id": "pause", "type": "gap", "courses": ["TUT", "LAB", "LEC"], "min": 0, "weight": 0.5, "side": "lecturers"},
]


def with_rules(term):
    """The small term, with a rule for some lecturers, one for all curricula and one for courses."""
    apply_data(term, term_data(term) | {"rules": RULES})
    return term


def rules_of_every_type(data, each=4):
    """Random rules for a term's data. Every other one is a must."""
    rng = random.Random(5)
    return [random_rule(rng, data, f"{name}{i}", name, hard=i % 2) for name in RULE_TYPES for i in range(each)]
