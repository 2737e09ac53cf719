"""One week of a timetable, indexed by course, room, lecturer and curriculum."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any, NamedTuple

from optimizer.problem import Problem
from optimizer.records import Course, Curriculum, Lecturer, WeekName
from optimizer.scoring.cases import Case
from optimizer.timetable import Session


class Use(NamedTuple):
    """One period of one session."""

    period: int
    course: str
    room: str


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
    def __init__(self, problem: Problem, sessions: Iterable[Session], name: WeekName) -> None:
        self.problem = problem
        self.grid = problem.grid
        self.courses = [course for course in problem.courses if course.runs_in(name)]
        self.starts: dict[str, list[Use]] = {course.id: [] for course in problem.courses}
        self.uses: dict[str, list[Use]] = {course.id: [] for course in problem.courses}
        for session in sessions:
            course = problem.course[session.course]
            if course.runs_in(name):
                start = self.grid.number[session.period]
                end = min(start + course.length, self.grid.periods_on(self.grid.day(start)).stop)
                self.starts[course.id].append(Use(start, course.id, session.room))
                self.uses[course.id] += [Use(period, course.id, session.room) for period in range(start, end)]

    def case(self, name: str, uses: Iterable[Use], **more: Any) -> Case:
        periods, courses, rooms = zip(*sorted(uses), strict=True)
        labels = tuple(map(self.grid.labels.__getitem__, dict.fromkeys(periods)))
        return Case(name, tuple(dict.fromkeys(courses)), labels, tuple(dict.fromkeys(rooms)), **more)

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
        return [(p, p + 1) for p in periods if p + 1 in periods and (p + 1) % self.grid.slots]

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
            uses[use.room].append(use)
        return {room: diary(own) for room, own in uses.items()}

    @cached_property
    def lecturers(self) -> list[tuple[Lecturer, Diary]]:
        """Those who teach in this week."""
        diaries = ((one, self.diary_of(self.problem.taught_by[one.id])) for one in self.problem.lecturers)
        return [(lecturer, periods) for lecturer, periods in diaries if periods]

    @cached_property
    def curricula(self) -> list[tuple[Curriculum, Diary, Diary]]:
        """Each with its mandatory and its elective plenary sessions."""
        return [(c, self.plenary(c.mandatory), self.plenary(c.elective)) for c in self.problem.curricula]

    @cached_property
    def attended(self) -> list[tuple[str, Diary]]:
        """Each curriculum's id, with the periods in which all its students must be there: its B."""
        return [(one.id, self.diary_of(one.courses)) for one in self.problem.attendees if one.kind == "curriculum"]
