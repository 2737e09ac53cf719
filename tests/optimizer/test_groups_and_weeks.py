"""Groups of students, and teaching weeks."""

import pytest

from optimizer import InputError, limits, score
from tests.optimizer.small import term, timetable

IN_A_ROW = timetable("a Mon 8 R, b Mon 9 R")


def test_splitting_a_cohort_into_equal_groups_leaves_its_cost():
    cohort = {"id": "K", "mandatory": ["a", "b"]}
    parts = [{"id": f"G{i}", "part_of": ["K"]} for i in range(3)]
    whole, split = (score(term({"a": {}, "b": {}}, curricula=own), IN_A_ROW) for own in ([cohort], [cohort, *parts]))
    assert whole.students == pytest.approx(split.students) == 10


def test_a_group_inherits_the_strictest_of_what_its_wholes_say():
    curricula = [
        {"id": "Y", "elective": {"a": 1, "b": 5}, "max_per_day": 2, "unavailable": ["Fri 08:00"]},
        {"id": "K", "part_of": ["Y"], "mandatory": ["a"], "elective": {"b": 2}, "max_per_day": 3},
    ]
    [group] = term({"a": {}, "b": {}}, curricula=curricula).groups
    assert (group.mandatory, group.elective, group.max_per_day) == (("a",), {"b": 5}, 2)
    assert group.unavailable == ("Fri 08:00",)


def test_a_tutorial_session_on_the_lecture_of_all_its_groups_is_unattendable():
    courses = {"a": {}, "t": {"kind": "tutorial", "sessions": 2}}
    curricula = [{"id": "K", "mandatory": ["a", "t"]}]
    sessions = timetable("a Mon 8 R, t Mon 8 S, t Mon 9 S")
    assert score(term(courses, curricula=curricula), sessions).criteria["unattendable_tutorial"] == 1
    curricula.append({"id": "other", "elective": {"t": 1}})
    assert score(term(courses, curricula=curricula), sessions).criteria["unattendable_tutorial"] == 0


def test_weeks_with_the_same_courses_are_one_class():
    problem = term({"a": {"weeks": [1, 2, 3]}, "b": {"weeks": [3, 2, 6]}}, teaching_weeks=list("ABABAB"))
    assert [(week, week.share * 6) for week in problem.weeks] == [("1", 1), ("2–3", 2), ("4–5", 2), ("6", 1)]
    assert problem.fullest_weeks == ("2–3",)


def test_a_cost_counts_for_its_share_of_the_weeks():
    courses = {"a": {"weeks": [1, 2, 3]}, "b": {"weeks": "B"}}
    problem = term(courses, teaching_weeks=list("ABBAB"), curricula=[{"id": "K", "mandatory": ["a", "b"]}])
    [case] = (case for case in score(problem, IN_A_ROW).cases if case.name == "two_mandatory_in_a_row")
    assert (case.week, case.amount) == ("2–3", 0.4)


CHAIN = [{"id": f"K{i}", "part_of": [f"K{i + 1}"]} for i in range(limits.WHOLES + 1)] + [
    {"id": f"K{limits.WHOLES + 1}"}
]


@pytest.mark.parametrize(
    ("course", "more", "message"),
    [
        ({"weeks": [3]}, {}, r"courses\[a\].weeks: There is no week 3 among the 2 teaching weeks"),
        ({"weeks": "C"}, {}, "“C” is neither A, B nor a list"),
        ({"weeks": [0]}, {}, "too small"),
        ({"weeks": "B"}, {"teaching_weeks": ["A"]}, "None of the term’s teaching weeks is a week B"),
        ({}, {"teaching_weeks": ["A"] * 54}, "more than 53"),
        (
            {},
            {"curricula": [{"id": "K", "part_of": ["G"]}, {"id": "G", "part_of": ["K"]}]},
            "“K” would be a part of itself",
        ),
        ({}, {"curricula": [{"id": "K", "part_of": ["X"]}]}, "There is no curriculum “X”"),
        ({}, {"curricula": CHAIN}, "part of at most 200 others"),
    ],
)
def test_bad_weeks_and_groups_are_refused(course, more, message):
    with pytest.raises(InputError, match=message):
        term({"a": course}, **more)
