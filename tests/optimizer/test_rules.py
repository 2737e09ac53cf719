from typing import get_args

import pytest

from optimizer import Pin, score
from optimizer.attendees import Shorthand
from optimizer.scoring import rules, tutorial_picks
from tests.optimizer.small import term, timetable

L = {"lecturers": ["L"]}
TUTORIAL = {"kind": "tutorial", "sessions": 2}
BOTH = [{"id": "K", "mandatory": ["a", "b"]}]
PAUSE_BEFORE_TEN = [
    {"start": start, "end": end} for start, end in [("08:00", "09:00"), ("09:00", "09:30"), ("10:00", "11:00")]
]


def rooms(r, s=None):
    return [{"id": "R", "seats": 40, **r}, {"id": "S", "seats": 40, **(s or {})}]


# The rule, the courses, the rest of the term, a timetable that breaks only that rule, and one that breaks none.
CASES = [
    ("session_count", {"a": {"sessions": 2}}, {}, "a Mon 8 R", "a Mon 8 R, a Mon 9 R"),
    ("session_count", {"a": {"length": 2}}, {}, "a Mon 12 R", "a Mon 11 R"),
    ("room_suitable", {"a": {}}, {"rooms": rooms({"seats": 9})}, "a Mon 8 R", "a Mon 8 S"),
    (
        "room_suitable",
        {"a": {"features": ["pc"]}},
        {"rooms": rooms({}, {"features": ["pc"]})},
        "a Mon 8 R",
        "a Mon 8 S",
    ),
    ("room_suitable", {"a": {"rooms": ["S"]}}, {}, "a Mon 8 R", "a Mon 8 S"),
    ("room_clash", {"a": {"length": 2}, "b": {}}, {}, "a Mon 8 R, b Mon 9 R", "a Mon 8 R, b Mon 10 R"),
    ("room_unavailable", {"a": {}}, {"rooms": rooms({"unavailable": ["Mon 08:00"]})}, "a Mon 8 R", "a Mon 9 R"),
    (
        "room_conflict",
        {"a": {}, "b": {}},
        {"room_conflicts": [["R", "S"]]},
        "a Mon 8 R, b Mon 8 S",
        "a Mon 8 R, b Mon 9 S",
    ),
    (
        "room_conflict",
        {"a": {}, "b": {}},
        {"room_conflicts": [["R", "S"]], "rooms": rooms({"daily_setup": True})},
        "a Mon 8 R, b Mon 12 S",
        "a Mon 12 R, b Tue 8 S",
    ),
    ("lecturer_clash", {"a": L, "b": L}, {}, "a Mon 8 R, b Mon 8 S", "a Mon 8 R, b Mon 9 S"),
    (
        "lecturer_unavailable",
        {"a": L},
        {"lecturers": [{"id": "L", "unavailable": ["Mon 08:00"]}]},
        "a Mon 8 R",
        "a Mon 9 R",
    ),
    (
        "period_group",
        {"a": L, "b": L},
        {"period_groups": [{"name": "early", "periods": ["Mon 08:00", "Tue 08:00"], "max": 1}]},
        "a Mon 8 R, b Tue 8 R",
        "a Mon 8 R, b Wed 8 R",
    ),
    ("fixed_period", {"a": {"fixed": ["Tue 09:00"], "length": 2}}, {}, "a Tue 8 R", "a Tue 9 R"),
    (
        "module_clash",
        {"a": {"module": "M"}, "b": {"module": "M", **TUTORIAL}},
        {},
        "a Mon 8 R, b Mon 8 S, b Mon 9 S",
        "a Mon 8 R, b Mon 9 R, b Mon 9 S",
    ),
    ("curriculum_clash", {"a": {}, "b": {}}, {"curricula": BOTH}, "a Mon 8 R, b Mon 8 S", "a Mon 8 R, b Mon 9 S"),
    (
        "tutorial_reachable",
        {"a": TUTORIAL, "b": TUTORIAL, "c": {}},
        {"curricula": [{"id": "K", "mandatory": ["a", "b", "c"]}], "rooms": [*rooms({}), {"id": "T", "seats": 40}]},
        "a Mon 8 R, a Mon 9 R, b Mon 8 S, b Mon 9 S, c Mon 9 T",
        "a Mon 8 R, a Mon 9 R, b Mon 8 S, b Mon 9 S, c Mon 10 T",
    ),
    (
        "different_days",
        {"a": {}, "b": {}},
        {"different_days": [["a", "b"]]},
        "a Mon 8 R, b Mon 12 R",
        "a Mon 12 R, b Tue 8 R",
    ),
    ("follow_up", {"a": {"followed_by": "b"}, "b": {}}, {}, "a Mon 8 R, b Mon 9 S", "a Mon 8 R, b Mon 9 R"),
    ("follow_up", {"a": {"followed_by": "b"}, "b": {}}, {}, "a Mon 12 R, b Tue 8 R", "a Mon 11 R, b Mon 12 R"),
    ("course_unavailable", {"a": {"unavailable": ["Mon 09:00"], "length": 2}}, {}, "a Mon 8 R", "a Mon 10 R"),
    ("course_unavailable", {"a": {}}, {"closed": ["Mon 08:00"]}, "a Mon 8 R", "a Mon 9 R"),
    (
        "daily_limit",
        {"a": L, "b": L},
        {"lecturers": [{"id": "L", "max_per_day": 1}]},
        "a Mon 8 R, b Mon 12 R",
        "a Mon 8 R, b Tue 8 R",
    ),
    (
        "lunch",
        {"a": {}, "b": {}},
        {"curricula": BOTH, "lunch": ["11:00", "12:00"]},
        "a Mon 11 R, b Mon 12 R",
        "a Mon 10 R, b Mon 11 R",
    ),
    (
        "travel",
        {"a": L, "b": L},
        {"rooms": rooms({"site": "North"}, {"site": "South"})},
        "a Mon 8 R, b Mon 9 S",
        "a Mon 12 R, b Tue 8 S",
    ),
    ("room_suitable", {"a": {"no_room": True}}, {}, "a Mon 8 R", "a Mon 8 -"),
    ("room_suitable", {"a": {}}, {}, "a Mon 8 -", "a Mon 8 R"),
    ("room_suitable", {"a": {}}, {"rooms": rooms({"reserved": True})}, "a Mon 8 R", "a Mon 8 S"),
    ("session_count", {"a": {"length": 2}}, {"slots": PAUSE_BEFORE_TEN, "long_pause": 30}, "a Mon 9 R", "a Mon 8 R"),
    (
        "module_clash",
        {"a": {"module": "M", "group": "1"}, "b": {"module": "M", "group": "2"}, "c": {"module": "M"}},
        {},
        "a Mon 8 R, b Mon 9 R, c Mon 8 S",
        "a Mon 8 R, b Mon 8 S, c Mon 9 S",
    ),
    (
        "curriculum_clash",
        {"a": {}, "b": {}},
        {"curricula": [{"id": "K", "mandatory": ["a"]}, {"id": "G", "part_of": ["K"], "mandatory": ["b"]}]},
        "a Mon 8 R, b Mon 8 S",
        "a Mon 8 R, b Mon 9 S",
    ),
    (
        "curriculum_unavailable",
        {"a": {}},
        {"curricula": [{"id": "K", "mandatory": ["a"], "unavailable": ["Mon 08:00"]}]},
        "a Mon 8 R",
        "a Mon 9 R",
    ),
    (
        "tutorial_seats",
        {"a": TUTORIAL, "b": {}},
        {"curricula": [{**BOTH[0], "size": 20}]},
        "a Mon 8 R, a Mon 9 R, b Mon 8 S",
        "a Mon 8 R, a Mon 9 R, b Mon 10 S",
    ),
    # A tutorial with one session leaves its students no choice, so it counts like a lecture.
    (
        "travel",
        {"a": {}, "b": {"kind": "tutorial"}},
        {"curricula": BOTH, "rooms": rooms({"site": "North"}, {"site": "South"})},
        "a Mon 8 R, b Mon 9 S",
        "a Mon 8 R, b Mon 10 S",
    ),
    (
        "lunch",
        {"a": {}, "b": {"kind": "tutorial"}},
        {"curricula": BOTH, "lunch": ["11:00", "12:00"]},
        "a Mon 11 R, b Mon 12 R",
        "a Mon 10 R, b Mon 11 R",
    ),
    (
        "daily_limit",
        {"a": {}, "b": {"kind": "tutorial"}},
        {"curricula": [{**BOTH[0], "max_per_day": 1}]},
        "a Mon 8 R, b Mon 12 R",
        "a Mon 8 R, b Tue 8 R",
    ),
]


@pytest.mark.parametrize(("rule", "courses", "more", "bad", "good"), CASES, ids=[case[0] for case in CASES])
def test_a_rule_is_broken_by_one_timetable_and_kept_by_another(rule, courses, more, bad, good):
    problem = term(courses, **more)
    violations = score(problem, timetable(bad)).violations
    assert [violation.name for violation in violations] == [rule]
    assert "a" in violations[0].courses
    assert score(problem, timetable(good)).violations == []


def test_every_rule_has_a_case():
    assert {case[0] for case in CASES} == {rule.__name__ for rule in rules.RULES} | set(get_args(Shorthand))


def test_a_violation_names_all_that_is_involved():
    [violation] = score(term({"a": L, "b": L}), timetable("a Tue 9 R, b Tue 9 S")).violations
    assert violation.describe() == "lecturer_clash: lecturer L; courses a, b; rooms R, S; periods Tue 09:00"


def test_weeks_a_and_b_may_share_everything_but_not_with_a_weekly_course():
    problem = term({"a": {**L, "weeks": "A"}, "b": {**L, "weeks": "B"}, "c": {}})
    assert score(problem, timetable("a Mon 8 R, b Mon 8 R, c Mon 8 S")).violations == []
    [clash] = score(problem, timetable("a Mon 8 R, b Mon 8 S, c Mon 8 S")).violations
    assert (clash.name, clash.courses, clash.week) == ("room_clash", ("b", "c"), "B")


def test_equal_pins_ask_for_as_many_sessions():
    problem, sessions = term({"a": {"sessions": 2}}), timetable("a Mon 8 R, a Tue 8 S")
    assert score(problem, sessions, [Pin("a", room="R"), Pin("a", "Tue 08:00", "S")]).violations == []
    assert [v.name for v in score(problem, sessions, [Pin("a", room="R")] * 2).violations] == ["pinned"]


def test_tutorials_are_picked_together():
    problem = term({"a": TUTORIAL, "b": TUTORIAL}, curricula=BOTH)
    sessions = timetable("a Mon 8 R, a Mon 9 R, b Mon 8 S, b Mon 8 R")
    assert tutorial_picks(problem, sessions, problem.curricula[0]) == {"a": "Mon 09:00", "b": "Mon 08:00"}
