"""A move gives sessions new places, and takes their follow-ups along."""

from collections.abc import Iterable, Sequence

from optimizer.problem import Problem
from optimizer.timetable import Session, Sessions

Move = dict[Session, Session]
"""A move says what each moved session becomes."""

Chain = dict[Session, int]
"""A chain has the sessions that move together, each with its distance in periods from the one that is held."""


def is_placed(problem: Problem, session: Session) -> bool:
    """A session whose period or room the term lacks is waiting for a place. A course with `no_room` must have none."""
    housed = session.room is None if problem.course[session.course].no_room else session.room in problem.room
    return housed and session.period in problem.grid.number


def applied(sessions: Sequence[Session], move: Move) -> Sessions:
    """Of equal sessions, such as two that wait, only the first is moved."""
    left = dict(move)
    return tuple(left.pop(session, session) for session in sessions)


def chain_of(problem: Problem, sessions: Sequence[Session], held: Session) -> Chain:
    """Return the held session, its follow-ups and the sessions that it follows."""
    chain = {held: 0}
    last = first = held
    while follower := next((s for s in sessions if _follows(problem, last, s) and s not in chain), None):
        chain[follower], last = chain[last] + problem.course[last.course].length, follower
    while leader := next((s for s in sessions if _follows(problem, s, first) and s not in chain), None):
        chain[leader], first = chain[first] - problem.course[leader.course].length, leader
    return chain


def _follows(problem: Problem, leader: Session, follower: Session) -> bool:
    course = problem.course[leader.course]
    if course.followed_by != follower.course:
        return False
    if not (is_placed(problem, leader) and is_placed(problem, follower)):
        return not (is_placed(problem, leader) or is_placed(problem, follower))
    start, then = problem.grid.number[leader.period], problem.grid.number[follower.period]
    return leader.room == follower.room and then == start + course.length and problem.grid.fits(start, then - start + 1)


def fits(problem: Problem, chain: Chain, start: int) -> bool:
    """Say whether the whole chain stays inside the day, and clear of long pauses, if the held session starts there."""
    first = min(chain.values())
    end = max(at + problem.course[session.course].length for session, at in chain.items())
    return problem.grid.slot(start) + first >= 0 and problem.grid.fits(start + first, end - first)


def courses_in(sessions: Iterable[Session]) -> frozenset[str]:
    return frozenset(session.course for session in sessions)
