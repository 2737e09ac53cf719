"""Result files, and the competition's .sol files."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any

from pydantic import BaseModel, Field, ValidationError

from optimizer.errors import InputError
from optimizer.formats.consistency import unknown
from optimizer.formats.faults import Flaw, Path, flaws_of, refuse
from optimizer.formats.itc import rows_of
from optimizer.problem import Problem
from optimizer.result import Result
from optimizer.text import say
from optimizer.timetable import Pin, Session, Sessions

_SOLVER_REMARKS = ("seed", "time", "cost", "summary")


class _Placed(BaseModel):
    course: str
    period: str
    room: str | None


class _Timetable(BaseModel):
    sessions: list[_Placed]


class _Timetables(BaseModel):
    """As much of a result file as scoring needs, so that another program's will do."""

    timetables: list[_Timetable] = Field(min_length=1)


def check_sessions(problem: Problem, sessions: Sequence[Session | Pin], name: str = "sessions") -> None:
    """Raise an InputError if a session or pin names something that the problem lacks."""
    refuse(None, _unknown_names(problem, sessions, (name,)))


def first_timetable(problem: Problem, data: Any) -> Sessions:
    try:
        first = _Timetables.model_validate(data).timetables[0]
    except ValidationError as error:
        refuse(data, flaws_of(error))
        raise
    sessions = tuple(Session(s.course.strip(), s.period.strip(), s.room and s.room.strip()) for s in first.sessions)
    refuse(data, _unknown_names(problem, sessions, ("timetables", 0, "sessions")))
    return sessions


def dump_result(result: Result) -> str:
    return result.model_dump_json(indent=1) + "\n"


def parse_sol(problem: Problem, text: str) -> Sessions:
    sessions = []
    for row in rows_of(text):
        if row.words[0] not in problem.course and row.words[0].lower().rstrip(":") in _SOLVER_REMARKS:
            continue
        row.expect(4)
        session = Session(row.words[0], row.period(2, problem.grid), row.words[1])
        for _, cause in _unknown_names(problem, [session], ()):
            raise row.error(cause)
        sessions.append(session)
    return tuple(sessions)


def check_fits_sol(problem: Problem) -> None:
    for course in problem.courses:
        if course.no_room:
            raise InputError.at(course.id, say("A .sol file cannot hold a session with no room. Write a .json file."))
    for item in (*problem.courses, *problem.rooms):
        if len(item.id.split()) > 1:
            raise InputError.at(item.id, say("A .sol file cannot hold an id with a space. Write a .json file."))


def dump_sol(problem: Problem, sessions: Sessions) -> str:
    places = ((session, divmod(problem.grid.number[session.period], problem.grid.slots)) for session in sessions)
    return "".join(f"{session.course} {session.room} {day} {slot}\n" for session, (day, slot) in places)


def _unknown_names(problem: Problem, sessions: Sequence[Session | Pin], path: Path) -> Iterator[Flaw]:
    names: dict[str, Collection[str]] = {"course": problem.course, "period": problem.grid.number, "room": problem.room}
    for i, session in enumerate(sessions):
        for (kind, known), code in zip(names.items(), session, strict=True):
            yield from unknown(kind, (*path, i, kind), [] if code is None else [code], known)
