"""The part of a timetable that some courses can affect, in the form in which the scorer's checks read a week.

Only the lists that the checks walk through are shortened. Any other list stays whole, so a check that walks through a
new one is slower here, but still right.
"""

from collections.abc import Collection, Iterable
from functools import cached_property
from typing import Any, cast

from optimizer.problem import Course, Problem, WeekName
from optimizer.rating.moves import Move, is_placed
from optimizer.scoring.week import Diary, Use, Week, diary, uses_in
from optimizer.timetable import Session


class Surroundings:
    """Stands in for the problem, with only the people, groups and pairs that one of the courses belongs to."""

    def __init__(self, problem: Problem, codes: Collection[str]) -> None:
        def involved(others: Iterable[str | None]) -> bool:
            return any(other in codes for other in others)

        self.whole = problem
        self.diaries: dict[tuple[WeekName, tuple[str, ...]], Diary] = {}
        """Those of the curricula before any move."""
        self.courses = [course for course in problem.courses if course.id in codes or course.followed_by in codes]
        teaching = {lecturer for code in codes for lecturer in problem.course[code].lecturers}
        self.lecturers = [problem.lecturer[lecturer] for lecturer in sorted(teaching)]
        self.curricula = [c for c in problem.curricula if any(k in c.mandatory or k in c.elective for k in codes)]
        self.modules = [module for module in problem.modules if involved(course.id for course in module)]
        self.order = list(filter(involved, problem.order))
        self.different_days = list(filter(involved, problem.different_days))
        self.prefer_different_days = list(filter(involved, problem.prefer_different_days))

    def __getattr__(self, name: str) -> Any:
        value = self.__dict__[name] = getattr(self.whole, name)
        return value


class _Overlay(dict[str, list[Use]]):
    """It lists only these courses, but answers for all."""

    def __init__(self, whole: dict[str, list[Use]], courses: Iterable[Course]) -> None:
        super().__init__({course.id: whole[course.id] for course in courses})
        self.whole = whole

    def __missing__(self, course: str) -> list[Use]:
        return self.whole[course]


class Excerpt(Week):
    """A week after a move. What the move leaves alone is shared with the week before it."""

    def __init__(self, before: Week, name: WeekName, surroundings: Surroundings, move: Move) -> None:
        whole = before.problem
        self.before, self.problem, self.grid = before, cast(Problem, surroundings), before.grid
        self.courses = [course for course in surroundings.courses if course.runs_in(name)]
        self.name, self.diaries = name, surroundings.diaries
        self.starts, self.uses = (_Overlay(uses, surroundings.courses) for uses in (before.starts, before.uses))
        self.gone: list[Use] = []
        self.new: list[Use] = []
        for old, new in move.items():
            if whole.course[old.course].runs_in(name):
                self._replace(old if is_placed(whole, old) else None, new)

    def _replace(self, old: Session | None, new: Session) -> None:
        starts, uses = self.starts[new.course].copy(), self.uses[new.course].copy()
        if old:
            gone = self._uses_of(old)
            starts.remove(gone[0])
            for use in gone:
                uses.remove(use)
            self.gone += gone
        added = self._uses_of(new)
        self.starts[new.course], self.uses[new.course] = starts + added[:1], uses + added
        self.new += added

    def _uses_of(self, session: Session) -> list[Use]:
        start = self.grid.number[session.period]
        periods = range(start, self.grid.periods_on(self.grid.day(start)).stop)
        return [Use(p, session.course, session.room) for p in periods[: self.problem.course[session.course].length]]

    def plenary(self, courses: Iterable[str]) -> Diary:
        """Curricula are large, so their diaries are mended where the move touches them and not written anew."""
        codes = tuple(courses)
        if (self.name, codes) not in self.diaries:
            self.diaries[self.name, codes] = self.before.plenary(codes)
        periods = self.diaries[self.name, codes]
        own = {use.course for use in self.new if use.course in codes and self.problem.course[use.course].plenary}
        if not own:
            return periods
        touched = {use.period for use in self.gone + self.new if use.course in own}
        others = [use for use in uses_in(periods, *touched) if use.course not in own]
        anew = diary(others + [use for code in own for use in self.uses[code] if use.period in touched])
        return dict(sorted(({p: uses for p, uses in periods.items() if p not in touched} | anew).items()))

    @cached_property
    def rooms(self) -> dict[str, Diary]:
        """Those that are moved into, and those that share their floor space, on the days in question."""
        rooms = {use.room for use in self.new}
        rooms |= {room for pair in self.problem.room_conflicts if not rooms.isdisjoint(pair) for room in pair}
        periods = [p for day in {self.grid.day(use.period) for use in self.new} for p in self.grid.periods_on(day)]
        diaries = {}
        for room in sorted(rooms):
            before = self.before.rooms.get(room, {})
            uses = [use for period in periods for use in before.get(period, ())]
            for use in self.gone:
                if use in uses:
                    uses.remove(use)
            diaries[room] = diary(uses + [use for use in self.new if use.room == room])
        return diaries
