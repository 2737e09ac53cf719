"""A stored timetable, set against its term as it is now. The term may have changed in any way since."""

import json
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property, lru_cache
from typing import Any

from optimizer import Pin, Problem, Session, score
from optimizer.rating import Rater, is_placed
from optimizer.scoring import Case, Score
from optimizer.timetable import Sessions
from planning.terms.data import problem_of
from planning.terms.models import Term
from planning.terms.remap import periods_since, renamed_since

PIN_KINDS = ("period", "room", "both")
Row = Sequence[Any]
"""It is a course, a period, a room and perhaps a pin. The room is None for a course that needs none."""


@dataclass(frozen=True)
class State:
    problem: Problem
    term_revision: int
    everything: Sessions
    """All the sessions that the courses need, including those that still wait for a place."""
    pinned: Mapping[Session, str]
    """One of `PIN_KINDS` for each session that has a pin."""

    @cached_property
    def sessions(self) -> Sessions:
        """The sessions that have a period, and a room if they need one. They may break rules: see `violations`."""
        return tuple(session for session in self.everything if is_placed(self.problem, session))

    @cached_property
    def waiting(self) -> Sessions:
        """The sessions with no place: new ones, those whose room or period is gone, and those that now need a room."""
        return tuple(session for session in self.everything if not is_placed(self.problem, session))

    @cached_property
    def score(self) -> Score:
        return score(self.problem, self.sessions)

    @cached_property
    def violations(self) -> list[Case]:
        """The broken rules. That a course lacks a session is left out, because that session is among the `waiting`."""
        grid, course = self.problem.grid, self.problem.course
        return [
            case
            for case in self.score.violations
            if case.name != "session_count"
            or (len(case.periods) == 1 and not grid.fits(grid.number[case.periods[0]], course[case.courses[0]].length))
        ]

    @cached_property
    def rater(self) -> Rater:
        return Rater(self.problem, self.everything, {s: pin_of(s, kind) for s, kind in self.pinned.items()})

    @property
    def pins(self) -> tuple[Pin, ...]:
        """The pins to hand to the optimizer.

        There, a session that has both its period and its room pinned could also satisfy another session's pin on just
        one of them. Such a pin is therefore listed once more, so that each needs a session of its own.
        """
        # Parallel sessions with no room are equal, and each needs a pin of its own.
        counts = Counter(self.everything)
        pins = [pin_of(session, kind) for session, kind in self.pinned.items() for _ in range(counts[session])]
        halves = [pin_of(s, half) for s, kind in self.pinned.items() if kind == "both" for half in ("period", "room")]
        return (*pins, *(half for half in halves if half in pins))

    def find(self, token: str | None) -> Session | None:
        return next((session for session in self.everything if token_of(session) == token), None)

    def rows(self) -> list[Row]:
        return [[*session, self.pinned.get(session, "")] for session in self.everything]


def token_of(session: Session) -> str:
    """Return the text by which a page names a session.

    Unlike a position in a list, it cannot come to mean another session when the term is edited.
    """
    return json.dumps(session, ensure_ascii=False)


def taken_out(session: Session) -> Session:
    """Return the session as it waits for a place."""
    return Session(session.course, "", None if session.room is None else "")


def pin_of(session: Session, kind: str) -> Pin:
    return Pin(session.course, None if kind == "room" else session.period, None if kind == "period" else session.room)


def state_of(term: Term, rows: Iterable[Row], revision: int) -> State:
    """Set stored rows against the term as it is now.

    Each row is [course, period, room] and perhaps a pin, in the codes that the term had at `revision`.
    """
    problem = _problem(term.pk, term.created_at, term.revision)
    known = [
        (course, period, _room_for(problem, course, room), pin)
        for course, period, room, pin in _followed(term, problem, rows, revision)
        if course in problem.course
    ]
    # Where a course has lost sessions, those that are placed and pinned stay.
    ranked = sorted(enumerate(known), key=lambda item: (not is_placed(problem, Session(*item[1][:3])), not item[1][3]))
    missing, kept = Counter({course.id: course.sessions for course in problem.courses}), {}
    for position, (course, period, room, pin) in ranked:
        if missing[course]:
            missing[course] -= 1
            kept[position] = Session(course, period, room), pin
    sessions = [kept[position][0] for position in sorted(kept)]
    sessions += [Session(course, "", _room_for(problem, course, "")) for course in missing.elements()]
    pinned = {session: kind for session, pin in kept.values() if (kind := _what_is_left(problem, session, pin))}
    return State(problem, term.revision, tuple(sessions), pinned)


def _room_for(problem: Problem, course: str, room: str | None) -> str | None:
    """A course that no longer needs a room gives it up. One that now needs a room waits with an empty one."""
    return None if problem.course[course].no_room else room or ""


@lru_cache(maxsize=2)
def _problem(pk: int, created_at: datetime, revision: int) -> Problem:
    """Read the term, with a cache, because the editor needs all of it whenever a session is picked up.

    `created_at` and `revision` are part of the cache key only, so that an edited or replaced term is read again.
    """
    return problem_of(Term.objects.get(pk=pk))


def _followed(term: Term, problem: Problem, rows: Iterable[Row], revision: int) -> list[list[Any]]:
    """Return the rows with today's codes of courses and rooms, and today's names of periods."""
    padded = [[*row, ""][:4] for row in rows]
    if revision == term.revision:
        return padded
    renamed = renamed_since(term, revision)
    periods = periods_since(term, revision, problem)
    return [
        [renamed["course"].get(course, course), periods.get(period, period), renamed["room"].get(room, room), pin]
        for course, period, room, pin in padded
    ]


def _what_is_left(problem: Problem, session: Session, pin: str) -> str:
    """Return the part of a pin that still holds. A pin is lost with the room or period that it held."""
    period = pin in ("period", "both") and session.period in problem.grid.number
    room = pin in ("room", "both") and session.room in problem.room
    return "both" if period and room else "period" if period else "room" if room else ""
