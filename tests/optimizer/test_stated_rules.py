"""Each type of rule measures what docs/model.md says, whether it is hard or weighted."""

import pytest

from optimizer import score
from optimizer.rules import RULE_TYPES
from tests.optimizer.small import term, timetable

COURSES = {code: {"lecturers": ["L"], "tags": ["lab"] if code == "c" else []} for code in "abc"}
SITES = [{"id": "R", "seats": 40, "site": "North"}, {"id": "S", "seats": 40, "site": "South"}, {"id": "T", "seats": 40}]
L = {"lecturers": ["L"]}
ABC = {"courses": ["a", "b", "c"]}

# The type, its parameters, a timetable and its amount.
CASES = [
    ("days", {**L, "max": 1}, "a Mon 8 R, b Tue 8 R, c Wed 8 R", 2),
    ("days", {**L, "min": 3}, "a Mon 8 R, b Mon 9 R, c Wed 8 R", 1),
    ("days", {**L, "max": 1, "slots": ["08:00"]}, "a Mon 8 R, b Tue 8 R, c Wed 9 R", 1),
    ("days", {**L, "min": 1, "slots": ["12:00"]}, "a Mon 8 R, b Tue 8 R, c Wed 9 R", 0),
    ("periods_per_day", {**L, "max": 1}, "a Mon 8 R, b Mon 9 R, c Mon 12 R", 2),
    ("periods_per_day", {**L, "min": 3}, "a Mon 8 R, b Mon 9 R, c Tue 12 R", 3),
    ("periods_per_week", {**L, "max": 0, "periods": ["Mon 08:00", "Tue 12:00"]}, "a Mon 8 R, b Mon 9 R, c Tue 12 R", 2),
    ("site_change_gap", {**L, "min": 3}, "a Mon 8 R, b Mon 9 T, c Mon 10 S", 2),
    ("days_apart", {**ABC, "min": 2, "max": 3}, "a Mon 8 R, b Mon 9 R, c Fri 8 R", 4),
    ("span", {**L, "max": 3}, "a Mon 8 R, b Mon 12 R, c Tue 8 R", 2),
    ("gaps_per_day", {**L, "max": 1}, "a Mon 8 R, b Mon 10 R, c Mon 12 R", 1),
    ("gaps_per_week", {**L, "max": 1}, "a Mon 8 R, b Mon 12 R, c Tue 8 R", 2),
    ("in_a_row", {**L, "max": 1}, "a Mon 8 R, b Mon 9 R, c Mon 10 R", 2),
    ("in_a_row", {**L, "min": 2}, "a Mon 8 R, b Mon 9 R, c Mon 12 R", 1),
    ("site_changes_per_day", {**L, "max": 0}, "a Mon 8 R, b Mon 10 S, c Mon 12 R", 2),
    ("site_changes_per_week", {**L, "max": 0}, "a Mon 8 R, b Mon 10 T, c Mon 12 S", 1),
    ("same_start", ABC, "a Mon 8 R, b Mon 10 S, c Tue 8 R", 2),
    ("same_day", ABC, "a Mon 8 R, b Mon 10 S, c Tue 8 R", 1),
    ("same_slot", ABC, "a Mon 8 R, b Mon 10 S, c Tue 8 R", 1),
    ("touch_if_same_day", ABC, "a Mon 8 R, b Mon 9 R, c Mon 10 R", 1),
    ("back_to_back", ABC, "c Mon 8 R, b Mon 9 T, a Mon 11 R", 1),
    ("back_to_back", {**ABC, "ordered": True}, "c Mon 8 R, b Mon 9 T, a Mon 10 R", 2),
    ("before", ABC, "a Tue 8 R, b Mon 9 R, c Mon 10 R", 1),
    ("rooms", {**ABC, "max": 1}, "a Mon 8 R, b Tue 8 S, c Wed 8 T", 2),
    ("same_room_if_touching", ABC, "a Mon 8 R, b Mon 9 T, c Mon 11 S", 1),
    ("starts", {**ABC, "periods": ["Mon 08:00"]}, "a Mon 8 R, b Mon 9 R, c Tue 8 R", 2),
    ("periods", {**ABC, "periods": ["Mon 08:00", "Tue 08:00"]}, "a Mon 8 R, b Mon 9 R, c Tue 8 R", 1),
    ("in_rooms", {**ABC, "rooms": ["R"]}, "a Mon 8 R, b Tue 8 S, c Wed 8 T", 2),
    ("gap", {**ABC, "min": 2}, "a Mon 8 R, b Mon 9 R, c Mon 11 R", 2),
    ("late_starts", {**L, "max": 1}, "a Mon 9 R, b Tue 9 R, c Wed 8 R", 1),
    ("late_starts", {**L, "max": 4}, "a Mon 10 R, b Mon 11 R, c Wed 8 R", 2),
    ("first_of_day", {"courses": ["c"], "whose": "lecturers"}, "a Mon 8 R, b Tue 9 R, c Mon 11 R", 1),
    ("before_if_same_day", ABC, "a Tue 8 R, b Mon 10 R, c Mon 9 R", 1),
    ("days_used", {**ABC, "min": 3}, "a Mon 8 R, b Mon 9 R, c Tue 11 R", 1),
    ("last_of_day", {"courses": ["a", "b"], "whose": "lecturers"}, "a Mon 8 R, b Mon 9 R, c Mon 11 R", 3),
    ("last_of_day", {"courses": ["a", "b"]}, "a Mon 8 R, b Mon 9 R, c Mon 11 R", 0),
    ("gap_before_tag", {**ABC, "whose": "lecturers", "tag": "lab", "min": 2}, "a Mon 8 R, b Mon 9 R, c Mon 11 R", 1),
    ("gap_before_tag", {**ABC, "whose": "lecturers", "tag": "lab", "min": 2}, "c Mon 8 R, b Mon 9 R, a Mon 10 R", 0),
]


def scored(rule, sessions, **more):
    return score(term(COURSES, rooms=SITES, rules=[{"id": "x", **rule}], **more), timetable(sessions))


@pytest.mark.parametrize(("kind", "parameters", "sessions", "amount"), CASES, ids=[case[0] for case in CASES])
def test_the_amount_breaks_a_hard_rule_and_is_paid_for_by_a_weighted_one(kind, parameters, sessions, amount):
    broken = scored({"type": kind, **parameters}, sessions).violations
    assert sum(case.amount for case in broken) == amount
    assert all((case.name, case.rule) == (kind, "x") for case in broken)
    weighted = scored({"type": kind, **parameters, "weight": 7}, sessions)
    assert weighted.violations == []
    assert weighted.criteria["lecturer_rules"] + weighted.criteria["student_rules"] == 7 * amount


def test_every_type_has_a_case():
    assert {case[0] for case in CASES} == set(RULE_TYPES)


def test_each_side_pays_for_its_own_limits():
    rule = {"type": "days", "lecturers": "all", "curricula": "all", "max": 1, "weight": 10}
    result = scored(rule, "a Mon 8 R, b Tue 8 R, c Wed 8 R", curricula=[{"id": "K", "mandatory": ["a", "b"]}])
    assert (result.criteria["lecturer_rules"], result.criteria["student_rules"]) == (20, 10)


@pytest.mark.parametrize(("side", "criterion"), [(None, "student_rules"), ("lecturers", "lecturer_rules")])
def test_students_pay_for_a_relation_unless_it_says_otherwise(side, criterion):
    result = scored({"type": "gap", **ABC, "min": 1, "weight": 5, "side": side}, "a Mon 8 R, b Mon 9 R, c Tue 8 R")
    assert [(case.name, case.courses, case.amount) for case in result.cases if case.rule] == [
        (criterion, ("a", "b"), 5)
    ]


def test_a_tutorial_with_one_session_is_not_waiting_time():
    courses = {"a": {}, "b": {"kind": "tutorial"}, "c": {}}
    problem = term(courses, curricula=[{"id": "K", "mandatory": ["a", "b", "c"]}])
    criteria = score(problem, timetable("a Mon 8 R, b Mon 9 R, c Mon 10 R")).criteria
    assert (criteria["idle_period"], criteria["isolated_period"], criteria["two_mandatory_in_a_row"]) == (0, 0, 0)


def test_a_breach_does_not_name_the_rest_of_the_day():
    problem = term(COURSES, rooms=SITES)
    [case] = score(problem, timetable("a Mon 8 R, b Mon 11 R, c Mon 12 S")).violations
    assert (case.name, case.courses, case.rule) == ("travel", ("b", "c"), None)
