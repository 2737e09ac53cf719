"""Demands in a planner's words."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from optimizer.diagnosis.demands import Demand
from optimizer.diagnosis.wording import course_entry, finding, listed, quoted, times
from optimizer.errors import Entry, Finding
from optimizer.problem import Problem
from optimizer.text import Text, say
from optimizer.timetable import Pin

_SENTENCES = {
    ("course", "fixed"): say("“%(owner)s” is fixed to %(values)s."),
    ("course", "unavailable"): say("“%(owner)s” cannot be taught on %(values)s."),
    ("course", "lecturers"): say("“%(owner)s” is taught by %(values)s."),
    ("course", "module"): say("“%(owner)s” belongs to module %(values)s, whose courses must not overlap."),
    ("course", "followed_by"): say("“%(owner)s” must be followed at once, in the same room, by %(values)s."),
    ("course", "seats"): say("“%(owner)s” needs %(values)s seats."),
    ("course", "features"): say("“%(owner)s” needs a room with %(values)s."),
    ("course", "rooms"): say("“%(owner)s” may use only these rooms: %(values)s."),
    ("lecturer", "unavailable"): say("Lecturer “%(owner)s” is unavailable on %(values)s."),
    ("lecturer", "max_per_day"): say("The daily limit of lecturer “%(owner)s” is %(values)s."),
    ("curriculum", "mandatory"): say("Students of curriculum “%(owner)s” must attend %(values)s."),
    ("curriculum", "max_per_day"): say("The daily limit of curriculum “%(owner)s” is %(values)s."),
    ("room", "unavailable"): say("Room “%(owner)s” is unavailable on %(values)s."),
    ("room", "site"): say("Room “%(owner)s” is at site %(values)s, and nobody can change sites without a break."),
    ("term", "closed"): say("There is no teaching on %(values)s."),
    ("term", "lunch"): say("Every lecturer and curriculum keeps one of these slots free for lunch: %(values)s."),
}


def describe(problem: Problem, demands: Sequence[Demand]) -> Iterator[Finding]:
    """One sentence per field. Every course of the problem is named."""
    fields = defaultdict(list)
    for kind, owner, field, value in demands:
        fields[kind, owner, field].append(value)
    for course in problem.courses:
        if course.sessions * course.length > 1 or not any(d[:2] == ("course", course.id) for d in demands):
            yield finding(_size(course.id, course.sessions, course.length), course_entry(course.id, "sessions"))
    for (kind, owner, field), values in fields.items():
        if sentence := _SENTENCES.get((kind, field)):
            text = say(sentence.template, owner=owner, values=_values(problem, field, values))
            yield finding(text, Entry(kind=kind, id=owner, field=field))
        else:
            yield from (_single(problem, field, value) for value in values)


def _size(course: str, sessions: int, length: int) -> Text:
    if length == 1 and sessions == 1:
        return say("“%(course)s” needs one session a week.", course=course)
    if length == 1:
        return say("“%(course)s” needs %(sessions)s sessions a week.", course=course, sessions=sessions)
    if sessions == 1:
        return say("“%(course)s” needs one session of %(length)s periods.", course=course, length=length)
    return say(
        "“%(course)s” needs %(sessions)s sessions of %(length)s periods.",
        course=course,
        sessions=sessions,
        length=length,
    )


def _values(problem: Problem, field: str, values: list[Any]) -> str | int | Text:
    if field in ("fixed", "unavailable", "closed"):
        return times(problem, values)
    if field in ("seats", "max_per_day"):
        return int(values[0])
    if field == "lunch":
        return listed(values[0])
    return quoted(values[0] if field == "rooms" else values)


def _single(problem: Problem, field: str, value: Any) -> Finding:
    if field == "pin":
        return finding(_pin(value[1]), course_entry(value[1].course, "pin"))
    if field == "period_groups":
        text = say(
            "No lecturer may teach in more than %(limit)s of the periods in the group “%(name)s”.",
            limit=value.max,
            name=value.name,
        )
        return finding(text, Entry(kind="period_group", id=value.name))
    a, b = value
    if field == "different_days":
        text = say("“%(first)s” and “%(second)s” must be on different days.", first=a, second=b)
        return finding(text, course_entry(a, field), course_entry(b, field))
    if problem.room[a].daily_setup or problem.room[b].daily_setup:
        text = say(
            "Rooms “%(first)s” and “%(second)s” share floor space and are set up for a whole day, "
            "so they cannot be used on the same day.",
            first=a,
            second=b,
        )
    else:
        text = say(
            "Rooms “%(first)s” and “%(second)s” share floor space, so they cannot be used at once.", first=a, second=b
        )
    return finding(text, Entry(kind="room", id=a, field=field), Entry(kind="room", id=b, field=field))


def _pin(pin: Pin) -> Text:
    course, period, room = pin.course, pin.period or "", pin.room or ""
    if period and room:
        return say("“%(course)s” is pinned to %(period)s in room “%(room)s”.", course=course, period=period, room=room)
    if period:
        return say("“%(course)s” is pinned to %(period)s.", course=course, period=period)
    return say("“%(course)s” is pinned to room “%(room)s”.", course=course, room=room)
