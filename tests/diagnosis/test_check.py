import subprocess
import sys

import pytest

from optimizer import Pin, Session
from optimizer.diagnosis import check, moved_courses
from optimizer.errors import Entry
from tests.mip.terms import DATA, enumerated, sample, term

MON = ["Mon 08:00", "Mon 09:00", "Mon 10:00"]
BOTH = [{"id": "K", "mandatory": ["A", "B"]}]
TAUGHT = [{"id": "A", "sessions": 2, "lecturers": ["L"]}, {"id": "B", "lecturers": ["L"]}]
TUTORIAL = {"id": "A", "kind": "tutorial", "lecturers": ["L"]}
CHAIN = {"id": "A", "followed_by": "B"}

ERRORS = {
    "needs 30 seats": term([{"id": "A", "seats": 30}]),
    "needs a room with “lab”": term([{"id": "A", "features": ["lab"]}]),
    "courses but no rooms": term([{"id": "A"}], rooms=[]),
    "a day has only 3": term([{"id": "A", "length": 4}]),
    "time for 1 of the 2 sessions": term([{"id": "A", "sessions": 2, "length": 2}]),
    "“L”, so its sessions cannot run side by side": term([TUTORIAL | {"sessions": 4}]),
    "“A” is taught by “L”": term([TUTORIAL | {"sessions": 3, "module": "M"}, {"id": "B", "module": "M"}], rooms="RS"),
    "fixed to more periods": term([{"id": "A", "fixed": MON[:2]}]),
    "no teaching on Mon 08:00": term([{"id": "A", "fixed": MON[:1]}], closed=MON[:1]),
    "past the end of the day": term([{"id": "A", "fixed": MON[2:], "length": 2}]),
    "Every room that suits it": term([{"id": "A", "fixed": MON[:1]}], rooms=[{"id": "R", "unavailable": MON[:1]}]),
    "Lecturer “L” needs 3 periods": term(TAUGHT, lecturers=[{"id": "L", "unavailable": MON[:1]}]),
    "The daily limit is 2": term(TAUGHT, lecturers=[{"id": "L", "max_per_day": 2}]),
    "kept for lunch": term(TAUGHT, lunch=["09:00"]),
    "period group “late”": term(TAUGHT, period_groups=[{"name": "late", "periods": MON[1:], "max": 1}]),
    "Curriculum “K” needs 4": term([{"id": c, "sessions": 2} for c in "AB"], rooms="RS", curricula=BOTH),
    "Module “M” needs 4": term([{"id": c, "sessions": 2, "module": "M"} for c in "AB"], rooms="RS"),
    "free for 3 periods a week in all": term([{"id": c, "sessions": 2, "rooms": ["R"]} for c in "AB"], rooms="RS"),
    "two sessions at once": term([{"id": c, "fixed": MON[:1]} for c in "AB"], rooms="RS", curricula=BOTH),
    "only these rooms suit them then": term([{"id": c, "fixed": MON[:1]} for c in "AB"]),
    "run in a circle": term([CHAIN, {"id": "B", "followed_by": "A"}]),
    "which has only 1": term([CHAIN | {"sessions": 2}, {"id": "B"}], days=2),
    "That takes 4 periods": term([CHAIN, {"id": "B", "length": 3}], days=2),
    "no room suits them all": term([CHAIN | {"rooms": ["R"]}, {"id": "B", "rooms": ["S"]}], rooms="RS"),
    "there is no time for that": term([CHAIN, {"id": "B", "unavailable": MON[1:]}]),
}


@pytest.mark.parametrize("words", ERRORS)
def test_each_fault_gets_one_error_that_links_to_an_entry(words):
    (error,) = check(ERRORS[words]).errors
    assert words in str(error.text)
    assert error.entries


def test_pins_are_checked_like_fixed_periods():
    problem = term([{"id": "A", "rooms": ["R"]}, {"id": "B", "fixed": MON[:1]}], rooms="RS", curricula=BOTH)
    for pin in (Pin("A", MON[0]), Pin("A", room="S")):
        (error,) = check(problem, [pin]).errors
        assert Entry(kind="course", id="A", field="pin") in error.entries


def test_courses_of_different_weeks_do_not_compete():
    courses = [{"id": week, "weeks": week, "sessions": 3, "lecturers": ["L"], "fixed": MON} for week in "AB"]
    assert check(term(courses, curricula=BOTH)) == ([], [])


def test_warnings():
    errors, warnings = check(term([{"id": "A", "preferred": MON[:2], "unavailable": MON[1:]}]))
    assert errors == []
    assert [str(warning.text) for warning in warnings] == [
        "“A” is in no curriculum, so it may overlap its students' other courses.",
        "The lecture “A” has no lecturer.",
        "“A” has preferred periods in which it cannot be taught: Mon 09:00.",
    ]


def test_a_term_that_has_a_timetable_never_gets_an_error():
    for problem, pins, timetables in map(enumerated, range(40)):
        assert not (timetables and check(problem, pins).errors)
    assert check(sample("campus-a")).errors == check(sample("campus-extended")).errors == []


def test_checking_loads_no_solver():
    code = (
        "import sys, optimizer.diagnosis, optimizer.mip.solvers.availability;"
        "import optimizer.mip.polish, optimizer.mip.repair;"
        "print({'ortools', 'gurobipy', 'numba'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], cwd=DATA.parents[1], text=True).strip() == "set()"


@pytest.mark.parametrize(
    ("course", "more", "reason"),
    [
        (
            {"lecturers": ["L"]},
            {"lecturers": [{"id": "L", "unavailable": MON}]},
            " Lecturer “L” is unavailable on Mon 08:00.",
        ),
        ({"fixed": ["Tue 08:00"]}, {}, " It is fixed there."),
        ({}, {"curricula": BOTH}, " Curriculum “K” has “B” then."),
        ({}, {"different_days": [["B", "A"]]}, " It must not share that day with “B”."),
        ({}, {}, ""),
    ],
)
def test_a_moved_course_is_listed_with_its_reason(course, more, reason):
    problem = term(
        [{"id": "A", "previous": MON[:1], **course}, {"id": "B", "previous": MON[:1]}], 2, rooms="RS", **more
    )
    (moved,) = moved_courses(problem, [Session("A", "Tue 08:00", "R"), Session("B", MON[0], "R")])
    assert str(moved.text) == f"“A” moves from Mon 08:00 to Tue 08:00.{reason}"
