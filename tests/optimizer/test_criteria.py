import pytest

from optimizer import score
from optimizer.criteria import DEFAULT_WEIGHTS, RULE_CRITERIA
from tests.optimizer.small import term, timetable

THREE = {"a": {"lecturers": ["L"], "sessions": 3}}
ABC = {"a": {}, "b": {}, "c": {}}
ALL_MANDATORY = {"curricula": [{"id": "K", "mandatory": ["a", "b", "c"]}]}


def lecturer(**wishes):
    return {"lecturers": [{"id": "L", **wishes}]}


def curriculum(mandatory, **elective):
    return {"curricula": [{"id": "K", "mandatory": mandatory, "elective": elective}]}


# The criterion, the courses, the rest of the term, a timetable and its count.
CASES = [
    (
        "unpreferred_period",
        {"a": {"lecturers": ["L", "M"], "preferred": ["Mon 08:00"], "length": 3}},
        {"lecturers": [{"id": "L"}, {"id": "M"}]},
        "a Mon 8 R",
        2 * (1 + 1 / 3),
    ),
    ("back_to_back_teaching", THREE, lecturer(within_day="breaks"), "a Mon 11 R, a Mon 12 R, a Tue 8 R", 1),
    ("teaching_gap", THREE, lecturer(within_day="consecutive"), "a Mon 8 R, a Mon 12 R, a Tue 10 R", 1),
    ("adjacent_teaching_days", THREE, lecturer(across_week="spread"), "a Mon 8 R, a Tue 8 R, a Thu 8 R", 1),
    ("one_day_gap", THREE, lecturer(across_week="consecutive"), "a Mon 8 R, a Wed 8 R, a Fri 8 R", 2),
    ("two_day_gap", THREE, lecturer(across_week="consecutive"), "a Mon 8 R, a Thu 8 R, a Fri 8 R", 1),
    ("three_day_gap", THREE, lecturer(across_week="consecutive"), "a Mon 8 R, a Mon 9 R, a Fri 8 R", 1),
    ("teaching_day_count", THREE, lecturer(teaching_days=1), "a Mon 8 R, a Tue 8 R, a Wed 8 R", 2),
    ("uneven_daily_load", THREE, lecturer(teaching_days=2), "a Mon 8 R, a Mon 9 R, a Mon 10 R", 1),
    ("uneven_daily_load", THREE, lecturer(teaching_days=1), "a Mon 8 R, a Mon 9 R, a Tue 8 R", 1 + 2),
    ("room_change", THREE, {}, "a Mon 8 R, a Mon 9 S, a Mon 11 R", 1),
    ("extra_room", THREE, {}, "a Mon 8 R, a Tue 8 S, a Wed 8 S", 1),
    (
        "same_day",
        THREE | {"b": {}},
        {"prefer_different_days": [["a", "b"]]},
        "a Mon 8 R, a Mon 9 R, a Tue 8 R, b Mon 8 S",
        1,
    ),
    ("wrong_order", ABC, {"order": [["a", "b"], ["a", "c"]]}, "a Tue 8 R, b Mon 8 R, c Tue 8 S", 1),
    ("two_mandatory_in_a_row", ABC, ALL_MANDATORY, "a Mon 8 R, b Mon 9 R, c Mon 10 R", 2),
    ("three_mandatory_in_a_row", ABC, ALL_MANDATORY, "a Mon 8 R, b Mon 9 R, c Mon 10 R", 1),
    ("three_mandatory_in_a_row", ABC, ALL_MANDATORY, "a Mon 11 R, b Mon 12 R, c Tue 8 R", 0),
    ("mixed_three_in_a_row", ABC, curriculum(["a", "b"], c=1), "a Mon 8 R, c Mon 9 R, b Mon 10 R", 1),
    (
        "mixed_three_in_a_row",
        {"a": {"length": 3}, "b": {"length": 3}},
        curriculum(["a"], b=1),
        "a Mon 8 R, b Mon 8 S",
        1,
    ),
    ("elective_overlap", ABC, curriculum(["a"], b=2, c=5), "a Mon 9 R, b Mon 8 R, c Mon 8 S", 2),
    ("elective_overlap", ABC, curriculum(["a"], b=2, c=5), "a Mon 8 R, b Mon 9 R, c Mon 8 S", 5),
    ("oversized_tutorial_room", {"a": {"kind": "tutorial"}, "b": {}}, {}, "a Mon 8 R, b Mon 9 R", 30 / 40),
    (
        "unpopular_period",
        {"a": {}, "b": {"seats": 40}},
        {"period_penalties": {"Mon 08:00": 8}},
        "a Mon 8 R, b Mon 9 R",
        8 * (0.5 + 10 / 80),
    ),
    ("study_room_used", {"a": {"length": 2}}, {"rooms": [{"id": "R", "seats": 40, "penalty": 7}]}, "a Mon 8 R", 14),
    ("over_capacity", {"a": {"seats": 43}}, {"soft_capacity": True}, "a Mon 8 R", 3),
    ("too_few_days", {"a": {"sessions": 2, "min_days": 4}}, {}, "a Mon 8 R, a Mon 9 R", 3),
    ("isolated_period", ABC, ALL_MANDATORY, "a Mon 11 R, b Mon 12 R, c Tue 8 R", 1),
    ("idle_period", ABC, ALL_MANDATORY, "a Mon 8 R, b Mon 11 R, c Tue 12 R", 2),
]


@pytest.mark.parametrize(("name", "courses", "more", "sessions", "count"), CASES, ids=[case[0] for case in CASES])
def test_a_criterion_counts_what_it_says(name, courses, more, sessions, count):
    scored = score(term(courses, **more), timetable(sessions))
    assert scored.violations == []
    assert scored.criteria[name] == pytest.approx(count)


def test_every_criterion_has_a_case():
    """The others have theirs in test_stated_rules.py and test_groups_and_weeks.py."""
    assert {case[0] for case in CASES} == set(DEFAULT_WEIGHTS) - {*RULE_CRITERIA.values(), "unattendable_tutorial"}


def test_objectives_are_weighted_sums_and_a_file_may_replace_a_weight():
    courses = {"a": {"preferred": ["Fri 08:00"]}, "b": {}}
    scored = score(term(courses, order=[["a", "b"]], weights={"wrong_order": 7}), timetable("a Tue 8 R, b Mon 8 R"))
    assert (scored.lecturers, scored.students) == (4, 7)


def test_a_fortnightly_cost_counts_half_but_its_perturbation_whole():
    course = {"weeks": "B", "preferred": ["Fri 08:00"], "previous": ["Fri 08:00"]}
    scored = score(term({"a": course}), timetable("a Mon 8 R"))
    assert (scored.criteria["unpreferred_period"], scored.perturbations) == (0.5, 1)


def test_a_lecturer_without_teaching_costs_nothing():
    assert score(term({"a": {}}, **lecturer(teaching_days=3)), timetable("a Mon 8 R")).lecturers == 0
