"""When and where each course was last held, according to the timetables of earlier terms."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from optimizer import Problem, Session
from planning.editing.models import Draft
from planning.publishing.models import Version
from planning.terms.models import Term
from planning.terms.remap import followed_periods
from planning.terms.schema import CourseData, TermData


class Held(NamedTuple):
    """A course's periods in the order of the week, and its rooms in the order in which it first uses them."""

    previous: tuple[str, ...]
    previous_rooms: tuple[str, ...]


Previous = dict[str, Held]
"""The keys are the codes of courses."""


def ancestors(term: Term) -> Iterator[Term]:
    """Yield the term that this one was copied from, then the term that that one was copied from, and so on."""
    while term.copied_from:
        term = term.copied_from
        yield term


def held_in(timetable: Version | Draft, target: Problem) -> Previous:
    """Return the periods and rooms of each course in a timetable, as far as `target` has them.

    Courses and rooms have the codes that they now have in the timetable's own term.
    """
    if isinstance(timetable, Draft):
        return _on_grid(timetable.state.problem, timetable.state.sessions, target, {})
    rooms = dict(timetable.term.rooms.values_list("pk", "code"))
    renamed = {old: rooms[pk] for old, pk in timetable.entry_ids["room"].items() if pk in rooms}
    held = _on_grid(timetable.problem, timetable.sessions, target, renamed)
    codes, ids = dict(timetable.term.courses.values_list("pk", "code")), timetable.entry_ids["course"]
    # A course that has been deleted since did run, and may come back.
    deleted = {code: periods for code, periods in held.items() if ids[code] not in codes}
    return deleted | {codes[ids[code]]: periods for code, periods in held.items() if ids[code] in codes}


def last_published(terms: Iterable[Term], target: Problem) -> Previous:
    """Return each course's periods from the first of these terms whose published timetable has the course."""
    found: Previous = {}
    for term in terms:
        if version := term.versions.standing().first():
            found = held_in(version, target) | found
    return found


def with_previous(term: TermData, previous: Previous) -> list[CourseData]:
    """Return the term's courses with these previous periods and rooms.

    Courses that are not named keep theirs. Each course's `continuity` still decides whether the optimizer is told of
    its periods.
    """
    return [c.model_copy(update=previous[c.id]._asdict()) if c.id in previous else c for c in term.courses]


def _on_grid(problem: Problem, sessions: Iterable[Session], target: Problem, renamed: Mapping[str, str]) -> Previous:
    now = followed_periods(
        (problem.days, [slot.start for slot in problem.slots]),
        (target.days, [slot.start for slot in target.slots]),
    )
    by_course = defaultdict(list)
    for session in sorted(sessions, key=lambda session: problem.grid.number[session.period]):
        by_course[session.course].append(session)
    held = {}
    for code, own in by_course.items():
        periods = (now[session.period] for session in own if session.period in now)
        rooms = (renamed.get(session.room, session.room) for session in own if session.room)
        held[code] = Held(tuple(dict.fromkeys(periods)), tuple(r for r in dict.fromkeys(rooms) if r in target.room))
    return held
