"""Which rooms each session has a claim to, because it has one of them now or had one last year."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from optimizer.problem import Problem
from optimizer.records import Course
from optimizer.timetable import Session

Claims = dict[str, int]
"""The strength of a session's claim to each room. A stronger claim goes before a few weaker ones."""

OWN_PLACE = 10_000
"""The timetable in use has the session in this room and in this period."""
OWN_ROOM = 100
"""The session has left its period, and had this room there."""
LAST_YEARS_PLACE = 3
LAST_YEARS_ROOM = 2


def room_claims(problem: Problem, sessions: Sequence[Session], current: Sequence[Session]) -> list[Claims]:
    """Return the claims of each session. The sessions of one course are alike, so they are matched by their places."""
    unchanged = set(sessions).intersection(current)
    left: dict[tuple[str, str], list[str]] = defaultdict(list)
    for session in current:
        if session.room and session not in unchanged:
            left[session.course, session.period].append(session.room)
    staying = Counter(session[:2] for session in sessions if session not in unchanged)
    given_up: dict[str, list[str]] = defaultdict(list)
    for (code, period), rooms in left.items():
        if len(rooms) > staying[code, period]:
            given_up[code] += rooms
    found = []
    for session in sessions:
        claims = _last_years(problem.course[session.course], session.period)
        if session.room and session in unchanged:
            claims[session.room] = OWN_PLACE
        elif own := left.get(session[:2]):
            claims |= dict.fromkeys(own, OWN_PLACE)
        else:
            claims |= dict.fromkeys(given_up.get(session.course, ()), OWN_ROOM)
        found.append(claims)
    return found


def _last_years(course: Course, period: str) -> Claims:
    """If a course had a room of its own for each period, both are listed in the same order."""
    claims = dict.fromkeys(course.previous_rooms, LAST_YEARS_ROOM)
    if len(course.previous_rooms) == len(course.previous) > 1 and period in course.previous:
        claims[course.previous_rooms[course.previous.index(period)]] = LAST_YEARS_PLACE
    return claims
