"""One week of a timetable, indexed by course, room, lecturer and curriculum."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any, NamedTuple

from optimizer.attendees import Attendee
from optimizer.groups import Audience, Group
from optimizer.problem import Problem
from optimizer.records import Course, Curriculum, Lecturer
from optimizer.scoring.cases import Case
from optimizer.timetable import Session


class Use(NamedTuple):
    """One period of one session."""

    period: int
    course: str
    room: str
    """It is empty if the session has no room."""


Diary = dict[int, list[Use]]
"""The uses in each busy period, in the order of the week."""


def diary(uses: Iterable[Use]) -> Diary:
    periods: Diary = {}
    for use in sorted(uses):
        periods.setdefault(use.period, []).append(use)
    return periods


def uses_in(periods: Diary, *which: int) -> list[Use]:
    return [use for period in which for use in periods.get(period, ())]


class Week:
    def __init__(self, problem: Problem, sessions: Iterable[Session], name: str) -> None:
        """The name is one of `Problem.weeks`."""
        self.problem, self.name = problem, name
        self.grid = problem.grid
        self.courses = [course for course in problem.courses if course.runs_in(name)]
        self.starts: dict[str, list[Use]] = {course.id: [] for course in problem.courses}
        self.uses: dict[str, list[Use]] = {course.id: [] for course in problem.courses}
        for session in sessions:
            if uses := self._uses_of(session):
                self.starts[session.course].append(uses[0])
                self.uses[session.course] += uses

    def _uses_of(self, session: Session) -> list[Use]:
        course = self.problem.course[session.course]
        if not course.runs_in(self.name):
            return []
        start, room = self.grid.number[session.period], session.room or ""
        end = min(start + course.length, self.grid.periods_on(self.grid.day(start)).stop)
        return [Use(period, course.id, room) for period in range(start, end)]

    def replace(self, old: Session, new: Session) -> None:
        """Put one session of a course in place of another. The diaries that are cached here do not follow."""
        if gone := self._uses_of(old):
            added = self._uses_of(new)
            self.starts[old.course].remove(gone[0])
            self.starts[new.course].append(added[0])
            for use in gone:
                self.uses[old.course].remove(use)
            self.uses[new.course] += added

    def case(self, name: str, uses: Iterable[Use], **more: Any) -> Case:
        periods, courses, rooms = zip(*sorted(uses), strict=True)
        labels = tuple(map(self.grid.labels.__getitem__, dict.fromkeys(periods)))
        return Case(name, tuple(dict.fromkeys(courses)), labels, tuple(filter(None, dict.fromkeys(rooms))), **more)

    def taught(self) -> Iterator[tuple[Course, Use]]:
        return ((course, use) for course in self.courses for use in self.uses[course.id])

    def days_of(self, course: str) -> set[int]:
        return {self.grid.day(use.period) for use in self.uses[course]}

    def shared_days(self, first: str, second: str) -> Iterator[list[Use]]:
        """For each day on which both courses meet, their uses."""
        for day in sorted(self.days_of(first) & self.days_of(second)):
            yield [use for use in self.uses[first] + self.uses[second] if self.grid.day(use.period) == day]

    def by_day(self, periods: Diary) -> dict[int, list[int]]:
        days: dict[int, list[int]] = {}
        for period in periods:
            days.setdefault(period // self.grid.slots, []).append(period)
        return days

    def adjacent(self, periods: Diary) -> list[tuple[int, int]]:
        """Each two busy periods that follow at once."""
        return [(p, p + 1) for p in periods if p + 1 in periods and self.grid.fits(p, 2)]

    def diary_of(self, courses: Iterable[Course]) -> Diary:
        return diary([use for course in courses for use in self.uses[course.id]])

    def plenary(self, courses: Iterable[str]) -> Diary:
        uses = self._plenary_uses
        return diary([use for course in courses if course in uses for use in uses[course]])

    @cached_property
    def _plenary_uses(self) -> dict[str, list[Use]]:
        return {course.id: self.uses[course.id] for course in self.courses if course.plenary}

    @cached_property
    def rooms(self) -> dict[str, Diary]:
        uses = defaultdict(list)
        for _, use in self.taught():
            if use.room:
                uses[use.room].append(use)
        return {room: diary(own) for room, own in uses.items()}

    @cached_property
    def lecturers(self) -> list[tuple[Lecturer, Diary]]:
        """Those who teach in this week."""
        diaries = ((one, self.diary_of(self.problem.taught_by[one.id])) for one in self.problem.lecturers)
        return [(lecturer, periods) for lecturer, periods in diaries if periods]

    @cached_property
    def curricula(self) -> list[tuple[Group, Diary, Diary]]:
        """It has each smallest group, with its mandatory and its elective plenary sessions."""
        return [(one, self.plenary(one.mandatory), self.plenary(one.elective)) for one in self.problem.groups]

    @cached_property
    def attended(self) -> list[tuple[Attendee, Diary]]:
        """It has each smallest group, with the periods in which all its students must be there: its B."""
        return [(one, self.diary_of(one.courses)) for one in self.problem.attendees if one.kind == "curriculum"]

    def taken(self, group: Curriculum) -> frozenset[int]:
        """Return the periods in which the group has a mandatory plenary session or is unavailable."""
        if group.id not in self._taken:
            self._taken[group.id] = self.grid.numbers(group.unavailable).union(self.plenary(group.mandatory))
        return self._taken[group.id]

    @cached_property
    def _taken(self) -> dict[str, frozenset[int]]:
        return {}

    def closed_to(self, audience: Audience) -> list[Use]:
        """Return the starts of the tutorial's sessions at which each of the groups has something else."""
        length = audience.tutorial.length
        return [
            start
            for start in self.starts[audience.tutorial.id]
            if not any(self.taken(g).isdisjoint(range(start.period, start.period + length)) for g in audience.groups)
        ]

    def clashing_with(self, audience: Audience, starts: list[Use]) -> list[Use]:
        """Return these sessions of the tutorial, with the mandatory ones that are in their way."""
        periods = {start.period + offset for start in starts for offset in range(audience.tutorial.length)}
        return [*starts, *{use for g in audience.groups for use in uses_in(self.plenary(g.mandatory), *periods)}]
