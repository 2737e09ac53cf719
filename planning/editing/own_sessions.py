"""Keeping a run, and the taking of its result, to the courses of some departments."""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace

from django.utils.translation import gettext as _

from planning.editing.drafting import ChangeRefused
from planning.editing.state import State
from planning.terms.models import Term


def courses_of(term: Term, departments: Collection[str]) -> set[str]:
    return set(term.courses.filter(department__name__in=departments).values_list("code", flat=True))


def with_others_pinned(state: State, own: Collection[str]) -> State:
    """Pin the sessions of all other courses, as far as they have a place. Raises ChangeRefused if no run could help."""
    if not own:
        raise ChangeRefused(_("The department has no course in this term."))
    if stuck := next((case for case in state.violations if case.courses and set(case.courses).isdisjoint(own)), None):
        course = state.problem.course[stuck.courses[0]]
        message = _("“%(name)s” breaks a rule and would have to stay. Its department has to mend that first.")
        raise ChangeRefused(message % {"name": course.name or course.id})
    placed, periods = set(state.sessions), state.problem.grid.number
    pinned = {
        session: "both" if session in placed and session.room else "period"
        for session in state.everything
        if session.course not in own and session.period in periods
    }
    return replace(state, pinned={**state.pinned, **pinned})


def with_own_from(state: State, taken: State, own: Collection[str]) -> State:
    """Take only the sessions of these courses. Other departments may have moved theirs since the run began."""
    everything = [s for s in state.everything if s.course not in own] + [s for s in taken.everything if s.course in own]
    if Counter(everything) == Counter(state.everything):
        raise ChangeRefused(_("That timetable would change none of your sessions."))
    pinned = {session: pin for session, pin in state.pinned.items() if session.course not in own}
    pinned |= {session: pin for session, pin in taken.pinned.items() if session.course in own}
    return replace(state, everything=tuple(everything), pinned=pinned)
