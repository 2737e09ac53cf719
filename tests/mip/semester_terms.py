"""Tiny real semesters with one rule of a given type, in which sessions can overlap, repeat and differ in length."""

import random
from functools import cache
from unittest.mock import patch

from optimizer import score
from optimizer.formats import parse_problem
from optimizer.rules import RULE_TYPES, parse_rule
from tests.mip.rule_terms import TYPES
from tests.optimizer.random_rules import random_rule
from tests.optimizer.tiny import all_timetables, tiny_term


def _with_overlaps(rng, data):
    """Relations have most to tell apart where sessions may run side by side."""
    for course in data["courses"]:
        if rng.random() < 0.5:
            course.update(lecturers=None, kind="tutorial", no_room=rng.random() < 0.6)


def _with_one_busy_lecturer(rng, data):
    """Limits have most to tell apart where somebody has many sessions, at several sites."""
    data["rooms"] = [{"id": site, "seats": 40, "site": site if site != "X" else None} for site in "NSX"]
    data.update(travel=False, room_conflicts=None, lecturers=[{"id": "L", "within_day": "consecutive"}])
    for i, course in enumerate(data["courses"]):
        course.update(lecturers=["L"], features=None, rooms=[*"NS"[i % 2], *rng.sample("NSX", i == 0)])
        course.update(no_room=i > 1 and course["no_room"])


@cache
def _plain(seed):
    rng = random.Random(seed)
    while True:
        tiny = tiny_term(rng.random(), most=250)
        if sum(course.sessions for course in tiny.courses) > 2:
            data = tiny.model_dump(mode="json") | dict.fromkeys(["rules", "different_days", "period_groups", "lunch"])
            for course in data["courses"]:
                course.update(fixed=None, followed_by=None, module=None, tags=["lab"] if rng.random() < 0.8 else [])
            (_with_overlaps if seed % 2 else _with_one_busy_lecturer)(rng, data)
            problem = parse_problem(data)
            if 10 < len(timetables := all_timetables(problem)) < 300:
                return problem, [sessions for sessions, _ in timetables]


def semester_with_rule(type_name, hard, seed, terms=12):
    """Return a term whose rule some timetables miss, and all that are valid but for that rule, with their scores."""
    rng = random.Random(f"{type_name} {hard} {seed}")
    for _ in range(3000):
        plain, timetables = _plain(rng.randrange(terms))
        with patch.dict(RULE_TYPES, TYPES):
            rule = parse_rule(random_rule(rng, plain.model_dump(), "rule", type_name, hard))
        problem = plain.changed(rules=(rule,))
        if any(missed(score(problem, sessions)) for sessions in rng.sample(timetables, 4)):
            return problem, [(sessions, score(problem, sessions)) for sessions in timetables]
    raise AssertionError(f"No rule of the type {type_name} matters in these terms.")


def missed(scored):
    """Return by how much a timetable misses the term's rules."""
    broken = sum(case.amount for case in scored.violations)
    return broken + scored.criteria["lecturer_rules"] + scored.criteria["student_rules"]
