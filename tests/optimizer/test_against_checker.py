"""The scorer against the independent reference checker."""

import importlib
import json
import random

import pytest

from optimizer import Session, score
from optimizer.formats import problem_data
from tests.optimizer.small import DATA, sample
from tests.optimizer.tiny import random_term

pytestmark = pytest.mark.shared

OWN_TYPES = {
    "before_if_same_day",
    "days_used",
    "first_of_day",
    "gap_before_tag",
    "last_of_day",
    "late_starts",
    "periods_per_week",
}
"""The checker does not know these types of rule, which are Fairweek's own."""


@pytest.fixture
def checker(shared, monkeypatch):
    monkeypatch.syspath_prepend(shared / "tools")
    monkeypatch.setattr("sys.dont_write_bytecode", True)
    return importlib.import_module("check_timetable")


def assert_agree(checker, problem, sessions):
    """Costs are compared only for a valid timetable, because the model does not say what overlaps cost."""
    ours, theirs = score(problem, sessions), checker.evaluate(problem_data(problem), [s._asdict() for s in sessions])
    assert bool(ours.violations) == bool(theirs["broken"]), (ours.violations, theirs["broken"])
    if not ours.violations:
        assert {name: ours.criteria[name] for name in theirs["criteria"]} == pytest.approx(theirs["criteria"])
        expected = (theirs["lecturers"], theirs["students"], theirs["perturbations"])
        assert (ours.lecturers, ours.students, ours.perturbations) == pytest.approx(expected)
    return not ours.violations


def test_a_faculty_with_groups_weeks_and_rules(checker):
    problem = sample("faculty")
    [timetable] = json.loads((DATA / "faculty-timetable.json").read_text())["timetables"]
    assert assert_agree(checker, problem, [Session(**session) for session in timetable["sessions"]])


def random_session(rng, problem, course):
    """Most sessions are given a place that is open to them, or hardly any timetable would be valid."""
    careful = rng.random() < 0.95
    starts = (careful and problem.open_starts(course)) or range(problem.grid.size)
    suitable = [None] if course.no_room else [room.id for room in problem.rooms if problem.suits(course, room)]
    rooms = (careful and suitable) or [None, *problem.room]
    return Session(course.id, problem.grid.labels[rng.choice(starts)], rng.choice(rooms))


def test_random_timetables_of_random_terms(checker):
    valid = 0
    for seed in range(600):
        rng = random.Random(seed)
        problem = random_term(seed, rng.randint(1, 4), rng.randint(3, 7), rng.randint(2, 7), 4, strictness=0.6)
        problem = problem.changed(rules=tuple(rule for rule in problem.rules if rule.type not in OWN_TYPES))
        for _ in range(8):
            sessions = [random_session(rng, problem, c) for c in problem.courses for _ in range(c.sessions)]
            valid += assert_agree(checker, problem, sessions)
    assert valid > 500
