"""A new restriction on rooms is a marked field and a line in `Problem.suits`. Nothing else needs to know of it."""

from typing import Annotated

import pytest

from optimizer import score
from optimizer.clock import Clock
from optimizer.descriptions import About, Refers, Restricts
from optimizer.diagnosis import check, explain
from optimizer.errors import Entry
from optimizer.problem import Problem
from optimizer.records import Course, Room
from optimizer.text import say
from tests.mip.terms import AMPLE, first_timetable, term


class CourseOnAFloor(Course):
    floor: Annotated[str | None, Refers("word"), Restricts(say("“%(owner)s” must be on floor %(values)s."))] = None
    step_free: Annotated[bool, About(say("Step-free")), Restricts()] = False


class RoomOnAFloor(Room):
    floor: str


@pytest.fixture(autouse=True)
def floors_restrict(monkeypatch):
    suits = Problem.suits

    def suits_on_floor(problem, course, room):
        reachable = room.floor == "0" or not course.step_free
        return suits(problem, course, room) and course.floor in (None, room.floor) and reachable

    monkeypatch.setattr(Problem, "suits", suits_on_floor)


def on_floors(needs, floors="01", slots=1):
    """Rooms R0 and R1 differ only in their floor, and so do the needs of the courses."""
    return term([], slots=slots).changed(
        courses=tuple(CourseOnAFloor(id=code, seats=10, **own) for code, own in needs.items()),
        rooms=tuple(RoomOnAFloor(id=f"R{floor}", seats=20, floor=floor) for floor in floors),
    )


def test_courses_that_differ_only_in_the_new_field_get_their_own_rooms():
    problem = on_floors({"A": {"floor": "1"}, "B": {"floor": "0"}})
    assert check(problem).errors == []
    sessions = first_timetable(problem)
    assert {session.course: session.room for session in sessions} == {"A": "R1", "B": "R0"}
    assert not score(problem, sessions).violations


def test_the_new_field_is_blamed_and_the_seats_are_not():
    (error,) = check(on_floors({"A": {"floor": "2"}})).errors
    assert str(error.text) == "No room suits “A”. “A” must be on floor “2”."
    assert error.entries == (Entry(kind="course", id="A", field="floor"),)


def test_a_conflict_names_the_new_fields_by_their_sentence_or_label():
    problem = on_floors({"A": {"floor": "0"}, "B": {"step_free": True}})
    assert [str(finding.text) for finding in explain(problem, (), Clock(AMPLE))] == [
        "“A” must be on floor “0”.",
        "The entry “Step-free” of “B” is Yes.",
    ]
