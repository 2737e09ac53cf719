"""What the editor says about each session of a draft, in the week, on the board and in the tray."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from django.utils.translation import gettext as _

from optimizer import Session
from optimizer.rules import Relation
from optimizer.scoring import Case
from planning.choosing.names import place_name
from planning.editing.state import State, token_of
from planning.runs.session_wording import kind_of, name_of
from planning.runs.week_layout import colours_of
from planning.terms.shown_days import shown_period

NEED_ALL_SESSIONS = ("fixed_period", "follow_up", "tutorial_reachable")
"""A session that is merely missing breaks these rules."""


class Waiting(NamedTuple):
    """One or several equal sessions in the tray."""

    token: str
    course: str
    title: str
    about: str
    was: str
    number: int
    colour: int
    own: bool
    """Whether it belongs to the week that is shown."""


@dataclass(frozen=True)
class Marks:
    state: State
    edited: Collection[Session]

    @cached_property
    def for_now(self) -> list[Case]:
        """The violations that placing the waiting sessions may mend."""
        return [case for case in self.state.violations if self._may_be_mended(case)]

    @cached_property
    def violations(self) -> list[Case]:
        return [case for case in self.state.violations if not self._may_be_mended(case)]

    @cached_property
    def _waiting_courses(self) -> set[str]:
        return {session.course for session in self.state.waiting}

    def _may_be_mended(self, case: Case) -> bool:
        problem, waiting = self.state.problem, self._waiting_courses
        if not (waiting and case.rule):
            return case.name in NEED_ALL_SESSIONS and not waiting.isdisjoint(case.courses)
        if (rule := problem.rule[case.rule]).holds_for_part:
            return False
        if isinstance(rule, Relation):
            return not waiting.isdisjoint(rule.courses)
        subject = ("lecturer", case.lecturer) if case.lecturer else ("curriculum", case.curriculum)
        return any(c.id in waiting for one in problem.attendees if (one.kind, one.id) == subject for c in one.courses)

    @cached_property
    def _violations_by_course(self) -> dict[str, list[Case]]:
        found: dict[str, list[Case]] = {}
        for case in self.violations:
            for course in case.courses:
                found.setdefault(course, []).append(case)
        return found

    def breaks_a_rule(self, session: Session) -> bool:
        problem = self.state.problem
        own = problem.grid.held(problem.grid.number[session.period], problem.course[session.course].length)
        return any(
            case.name == "fixed_period" or (session.room in (None, *case.rooms) and set(own) & set(case.periods))
            for case in self._violations_by_course.get(session.course, ())
        )

    def tags(self, session: Session) -> list[tuple[str, str]]:
        """Return the class and the words of each of a placed session's tags, the most important first."""
        tags = [("broken", _("Breaks a rule"))] if self.breaks_a_rule(session) else []
        if pin := self.state.pinned.get(session):
            tags.append(("pinned", {"period": _("Period pinned"), "room": _("Room pinned"), "both": _("Pinned")}[pin]))
        return [*tags, ("edited", _("Edited"))] if session in self.edited else tags

    def tray(self, own: Collection[str]) -> list[Waiting]:
        """List the waiting sessions by name, first those of the `own` courses."""
        problem, found = self.state.problem, []
        colours = colours_of(problem)
        for session, count in Counter(self.state.waiting).items():
            course = problem.course[session.course]
            people = [name_of(problem.lecturer[code]) for code in course.lecturers]
            about = " · ".join(filter(None, [kind_of(course), course.group, ", ".join(people)]))
            words = name_of(course), about, self._was(session)
            found.append(Waiting(token_of(session), course.id, *words, count, colours[course.id], course.id in own))
        return sorted(found, key=lambda item: (not item.own, item.title.casefold(), item.course))

    def _was(self, session: Session) -> str:
        if not session.period:
            return ""
        text = _("Was %(period)s, and now needs a room") if session.room == "" else _("Was %(period)s, %(room)s")
        problem = self.state.problem
        return text % {"period": shown_period(session.period, problem), "room": place_name(problem, session)}
