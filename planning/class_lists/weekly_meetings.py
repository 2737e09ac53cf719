"""A timetable as a plain list of weekly meetings."""

from collections.abc import Iterable
from typing import Any

from optimizer import Problem, Session
from optimizer.grid import split_period
from planning.class_lists.meetings import grouped
from planning.runs.session_wording import name_of, times_of
from planning.terms.weeks import weekdays


def weekly_meetings(problem: Problem, sessions: Iterable[Session]) -> list[dict[str, Any]]:
    """Return an object for each session that has a period, in the order of the week."""
    attendance = ((code, own) for own in problem.curricula for code in (*own.mandatory, *own.elective))
    takers, weekday = grouped(attendance, lambda pair: pair[0]), weekdays(problem.days)
    found = []
    timed = [session for session in sessions if session.period in problem.grid.number]
    for session in sorted(timed, key=lambda session: (problem.grid.number[session.period], session.course)):
        course = problem.course[session.course]
        start, end = times_of(course, problem.slots, problem.grid.slot(problem.grid.number[session.period]))
        found.append(
            {
                "course": course.id,
                "name": name_of(course),
                "weekday": weekday[split_period(session.period)[0]] + 1,
                "start": start,
                "end": end,
                "room": name_of(problem.room[session.room]) if session.room in problem.room else None,
                "lecturers": [name_of(problem.lecturer[code]) for code in course.lecturers],
                "groups": [name_of(curriculum) for _, curriculum in takers.get(course.id, ())],
                "weeks": list(course.weeks) if isinstance(course.weeks, tuple) else course.weeks,
            }
        )
    return found
