"""When each course was last held, according to the timetables of earlier terms."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from optimizer import Problem, Session
from planning.editing.models import Draft
from planning.publishing.models import Version
from planning.terms.models import Term
from planning.terms.remap import followed_periods
from planning.terms.schema import CourseData, TermData

Previous = dict[str, list[str]]
"""Periods by course code."""


def ancestors(term: Term) -> Iterator[Term]:
    """Yield the term that this one was copied from, then the term that that one was copied from, and so on."""
    while term.copied_from:
        term = term.copied_from
        yield term


def held_in(timetable: Version | Draft, target: Problem) -> Previous:
    """Return the periods of each course in a timetable, moved onto the days and slots of `target`.

    The courses have the codes that they now have in the timetable's own term.
    """
    if isinstance(timetable, Draft):
        return _on_grid(timetable.state.problem, timetable.state.sessions, target)
    held = _on_grid(timetable.problem, timetable.sessions, target)
    codes, ids = dict(timetable.term.courses.values_list("pk", "code")), timetable.entry_ids["course"]
    # A course that has been deleted since did run, and may come back.
    deleted = {code: periods for code, periods in held.items() if ids[code] not in codes}
    return deleted | {codes[ids[code]]: periods for code, periods in held.items() if ids[code] in codes}


def last_published(terms: Iterable[Term], target: Problem) -> Previous:
    """Return each course's periods from the first of these terms whose published timetable has the course."""
    found: Previous = {}
    for term in terms:
        if version := term.versions.first():
            found = held_in(version, target) | found
    return found


def with_previous(term: TermData, previous: Previous) -> list[CourseData]:
    """Return the term's courses with these previous periods.

    Courses that are not named keep theirs. Each course's `continuity` still decides whether the optimizer is told of
    them.
    """
    return [c.model_copy(update={"previous": tuple(previous.get(c.id, c.previous))}) for c in term.courses]


def _on_grid(problem: Problem, sessions: Iterable[Session], target: Problem) -> Previous:
    now = followed_periods(
        (problem.days, [slot.start for slot in problem.slots]),
        (target.days, [slot.start for slot in target.slots]),
    )
    periods = defaultdict(set)
    for session in sessions:
        periods[session.course].add(session.period)
    return {
        code: [now[period] for period in sorted(own, key=problem.grid.number.__getitem__) if period in now]
        for code, own in periods.items()
    }
