"""Tiny terms in which a rule of a given type matters, and types that no engine was written for."""

import random
from functools import cache
from typing import Literal
from unittest.mock import patch

from optimizer import score
from optimizer.fields import Count
from optimizer.mip.model.linear import ZERO
from optimizer.rules import RULE_TYPES, Limit, parse_rule
from optimizer.rules.limit import Mark, Step
from optimizer.rules.relation import PairRelation
from optimizer.text import say
from tests.mip.terms import term
from tests.optimizer.random_rules import random_rule
from tests.optimizer.tiny import DAYS, all_timetables


class AnyAmounts(PairRelation):
    """Its amounts are drawn at random, from all that a relation may look at."""

    type: Literal["any_amounts"]
    seed: Count
    days_only: bool = False

    needs_rooms = True

    def sentence(self):
        return say("Keeps to a table")

    def pair_amount(self, first, second):
        slots = () if self.days_only else (first.start, first.end, second.start, second.end)
        amount, more = _drawn(self.seed, second.day - first.day, *slots)
        return amount if first.room == second.room or "" in (first.room, second.room) else amount + more


@cache
def _drawn(*key):
    rng = random.Random(str(key))
    return rng.choice([0, 0, 0, 1, 2]), rng.choice([0, 0, 1, 3])


class AbsencesOnBusyDays(Limit):
    """It looks at absences, and taking a course or an absence away may break it."""

    type: Literal["absences_on_busy_days"]

    summed = "week"
    needs_absences = True

    def demand(self):
        return say("Is away on busy days")

    def read(self, memory, mark):
        return Step(0, 1 if mark is Mark.AWAY else None)

    def model_day(self, day):
        return sum(day.away) * day.meets if any(day.away) else ZERO


TYPES = RULE_TYPES | {"any_amounts": AnyAmounts, "absences_on_busy_days": AbsencesOnBusyDays}


@cache
def _without_rules(seed):
    """Four sessions or fewer, with long, parallel and fortnightly ones, two sites, and two identical rooms."""
    rng = random.Random(seed)
    days, slots = rng.choice([(1, 4), (1, 5), (2, 3), (3, 2)])
    periods = [f"{day} {8 + slot:02}:00" for day in DAYS[:days] for slot in range(slots)]
    courses = [
        {"id": "A", "lecturers": ["L"], "rooms": ["N"], "length": rng.choice([1, 1, 2])},
        {"id": "B", "lecturers": ["L"], "rooms": rng.choice([["S"], ["S", "T"]]), "weeks": rng.choice([None, "A"])},
        rng.choice(
            [
                {"id": "C", "kind": "tutorial", "sessions": 2, "rooms": ["S", "T"]},
                {"id": "C", "kind": "tutorial", "rooms": ["N", "S"]},
                {"id": "C", "sessions": 2, "lecturers": ["M"], "rooms": ["N"]},
                {"id": "C", "lecturers": ["L"], "weeks": "B", "rooms": ["N", "X"]},
            ]
        ),
    ]
    for course, tags in zip(courses, (["lab"], ["lab", "talk"], ["talk"]), strict=True):
        course["tags"] = tags
        course["preferred"] = rng.sample(periods, 2)
        course["unavailable"] = rng.sample(periods, rng.randint(0, 2))
    problem = term(
        courses,
        days,
        slots,
        rooms=[{"id": "N", "site": "North"}, {"id": "S", "site": "South"}, {"id": "T", "site": "South"}, "X"],
        lecturers=[{"id": "L", "unavailable": rng.sample(periods, 1)}],
        curricula=[{"id": "K", "mandatory": [rng.choice("AB"), "C"]}],
        period_penalties={period: rng.randint(0, 3) for period in periods},
        weights={"room_change": 0, "isolated_period": 3, "idle_period": 2},
    )
    return problem, [sessions for sessions, _ in all_timetables(problem)]


@cache
def with_rule(type_name, hard, seed):
    """A term with one rule that some timetables miss, and all its valid timetables with their scores."""
    rng = random.Random(f"{type_name} {hard} {seed}")
    for _ in range(1000):
        plain, timetables = _without_rules(rng.randrange(12))
        with patch.dict(RULE_TYPES, TYPES):
            rule = parse_rule(random_rule(rng, plain.model_dump(), "rule", type_name, hard))
        problem = plain.changed(rules=(rule,))
        scores = [(sessions, score(problem, sessions)) for sessions in timetables]
        if any(own.violations or own.criteria["lecturer_rules"] or own.criteria["student_rules"] for _, own in scores):
            return problem, [(sessions, own) for sessions, own in scores if not own.violations]
    raise AssertionError(f"No rule of the type {type_name} matters in these terms.")
