"""An excerpt is the part of a timetable that some courses can affect. The scorer's checks read it as a week.

Only the lists that the checks walk through are shortened. Any other list stays whole, so a check that walks through a
new one is slower here, but still right.
"""

from collections.abc import Collection, Iterable
from copy import copy
from functools import cached_property
from typing import Any, cast

from optimizer.attendees import Attendee, StatedLimit
from optimizer.grid import Grid
from optimizer.groups import Group
from optimizer.problem import Problem
from optimizer.rating.moves import Move, is_placed
from optimizer.records import Course
from optimizer.rules import Limit, Relation
from optimizer.rules.placement import Placement
from optimizer.scoring import Case
from optimizer.scoring.week import Diary, Use, Week, diary, uses_in
from optimizer.timetable import Session
from optimizer.weeks import Weeks


class _LimitOnDays:
    """It stands in for a limit that measures each day alone, and counts only the periods of some days."""

    def __init__(self, limit: Limit, grid: Grid, days: Collection[int]) -> None:
        self.whole = limit
        self.periods = limit.counted_periods(grid) & {period for day in days for period in grid.periods_on(day)}

    def counted_periods(self, grid: Grid) -> frozenset[int]:
        return self.periods

    def __getattr__(self, name: str) -> Any:
        value = self.__dict__[name] = getattr(self.whole, name)
        return value


class Surroundings:
    """It stands in for the problem, with only the people, groups and rules that one of the courses belongs to."""

    def __init__(self, problem: Problem, codes: Collection[str]) -> None:
        def involved(others: Iterable[str | None]) -> bool:
            return any(other in codes for other in others)

        self.whole = problem
        self.diaries: dict[tuple[Weeks, tuple[str, ...]], Diary] = {}
        """These are the diaries of lists of courses before any move."""
        self.plenary_among: dict[tuple[str, ...], tuple[str, ...]] = {}
        self.courses = [course for course in problem.courses if course.id in codes or course.followed_by in codes]
        teaching = {lecturer for code in codes for lecturer in problem.course[code].lecturers}
        self.lecturers = [problem.lecturer[lecturer] for lecturer in sorted(teaching)]
        self.groups = [c for c in problem.groups if any(k in c.mandatory or k in c.elective for k in codes)]
        modules = {problem.course[code].module for code in codes} - {None}
        self.module_parts = [part for part in problem.module_parts if part[0].id in codes or part[0].module in modules]
        plenary = {code for code in codes if problem.course[code].plenary}
        occupied = {group.id for group in self.groups if not plenary.isdisjoint(group.mandatory)}
        self.audiences, self.seat_demands = (
            [one for one in audiences if one.tutorial.id in codes or any(g.id in occupied for g in one.groups)]
            for audiences in (problem.audiences, problem.seat_demands)
        )
        self.order = list(filter(involved, problem.order))
        self.different_days = list(filter(involved, problem.different_days))
        self.prefer_different_days = list(filter(involved, problem.prefer_different_days))
        people = {"lecturer": teaching, "curriculum": {c.id for c in self.groups if involved(c.mandatory)}}
        self.attendees = [one for one in problem.attendees if one.id in people[one.kind]]
        self.relations = [relation for relation in problem.relations if involved(relation.courses)]
        self._on_days: dict[frozenset[int], Surroundings] = {}
        self.running = self._running_among([*self.groups, *(g for one in self.audiences for g in one.groups)])
        """It has for each class of weeks those of the courses around the move that run in it, as far as they vary."""

    def _running_among(self, groups: Iterable[Group]) -> dict[Weeks, frozenset[str]]:
        """Look at the courses of these groups, and of all the lecturers, rules and pairs here."""
        whole = self.whole
        near = {course.id for course in self.courses} | {one.tutorial.id for one in self.audiences}
        near.update(course.id for one in self.attendees for course in one.courses)
        near.update(course.id for one in self.lecturers for course in whole.taught_by[one.id])
        near.update(*(rule.courses for rule in self.relations), *self.order, *self.prefer_different_days)
        near.update(code for group in groups for code in (*group.mandatory, *group.elective))
        varying = [course for code in near if (course := whole.course[code]).weeks]
        return {name: frozenset(course.id for course in varying if course.runs_in(name)) for name in whole.weeks}

    def on_days(self, days: frozenset[int]) -> "Surroundings":
        """In this copy, the hard limits on single days look at these days only. Nothing may be broken on the others."""

        def shortened(stated: StatedLimit) -> StatedLimit:
            if not stated.limit.hard or stated.limit.summed == "week":
                return stated
            return stated._replace(limit=cast(Limit, _LimitOnDays(stated.limit, self.whole.grid, days)))

        if days not in self._on_days:
            attendees = [one._replace(limits=tuple(map(shortened, one.limits))) for one in self.attendees]
            self._on_days[days] = self.with_rules(attendees, self.relations)
        return self._on_days[days]

    @cached_property
    def for_rooms(self) -> "Surroundings":
        """This copy has only those limits and relations whose amounts depend on rooms."""
        limits = ((one, tuple(stated for stated in one.limits if stated.limit.needs_rooms)) for one in self.attendees)
        attendees = [one._replace(limits=own) for one, own in limits if own]
        part = self.with_rules(attendees, [relation for relation in self.relations if relation.needs_rooms])
        part.running = part._running_among([])
        return part

    def with_rules(self, attendees: list[Attendee], relations: list[Relation]) -> "Surroundings":
        part = Surroundings.__new__(Surroundings)
        vars(part).update(vars(self), attendees=attendees, relations=relations, _on_days={})
        vars(part).pop("for_rooms", None)
        return part

    def kind_of(self, room: str) -> str | None:
        """Placements aside, the weighted rules cost the same in all rooms of one kind. A limit sees only the site."""
        if any(not (relation.hard or isinstance(relation, Placement)) for relation in self.relations):
            return room
        if any(not stated.limit.hard for one in self.attendees for stated in one.limits):
            return self.whole.room[room].site
        return None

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
    """This is a week after a move. What the move leaves alone is shared with the week before it.

    The rooms in `broken_rooms` break a rule before the move. Their amounts are compared over the whole week.
    """

    name: Weeks

    def __init__(
        self, before: Week, name: Weeks, surroundings: Surroundings, move: Move, broken_rooms: Collection[str] = ()
    ) -> None:
        whole = before.problem
        self.before, self.problem, self.grid = before, cast(Problem, surroundings), before.grid
        self.courses = [course for course in surroundings.courses if course.runs_in(name)]
        self.name, self.diaries, self.broken_rooms = name, surroundings.diaries, broken_rooms
        self.plenary_among, self.running = surroundings.plenary_among, surroundings.running[name]
        self.diaries_after: dict[tuple[str, ...], Diary] = {}
        self.starts, self.uses = (_Overlay(uses, surroundings.courses) for uses in (before.starts, before.uses))
        self.gone: list[Use] = []
        self.new: list[Use] = []
        for old, new in move.items():
            if whole.course[old.course].runs_in(name):
                self._replace(old if is_placed(whole, old) else None, new)

    def with_rules(self, attendees: list[Attendee], relations: list[Relation]) -> "Excerpt":
        """Return the same week under other stated rules."""
        week = copy(self)
        week.problem = cast(Problem, cast(Surroundings, self.problem).with_rules(attendees, relations))
        return week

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
        length = self.problem.course[session.course].length
        return [Use(period, session.course, session.room or "") for period in periods[:length]]

    def has_moved(self, case: Case, codes: Collection[str]) -> bool:
        """Say whether the case involves a moved session of these courses. A fixed period concerns them all."""
        uses = (use for use in self.new if use.course in codes and use.course in case.courses)
        return any(case.name == "fixed_period" or self.grid.labels[use.period] in case.periods for use in uses)

    def plenary(self, courses: Iterable[str]) -> Diary:
        codes = tuple(courses)
        if codes not in self.plenary_among:
            self.plenary_among[codes] = tuple(code for code in codes if self.problem.course[code].plenary)
        return self._diary(self.plenary_among[codes])

    def diary_of(self, courses: Iterable[Course]) -> Diary:
        return self._diary(tuple([course.id for course in courses]))

    def _diary(self, codes: tuple[str, ...]) -> Diary:
        if codes not in self.diaries_after:
            self.diaries_after[codes] = self._mended_diary(codes)
        return self.diaries_after[codes]

    def _mended_diary(self, codes: tuple[str, ...]) -> Diary:
        """Curricula are large, so diaries are mended where the move touches them and not written anew."""
        if (self.name, codes) not in self.diaries:
            self.diaries[self.name, codes] = diary([use for code in codes for use in self.before.uses[code]])
        periods = self.diaries[self.name, codes]
        own = {use.course for use in self.new if use.course in codes}
        if not own:
            return periods
        touched = {use.period for use in self.gone + self.new if use.course in own}
        others = [use for use in uses_in(periods, *touched) if use.course not in own]
        anew = diary(others + [use for code in own for use in self.uses[code] if use.period in touched])
        return dict(sorted(({p: uses for p, uses in periods.items() if p not in touched} | anew).items()))

    @cached_property
    def rooms(self) -> dict[str, Diary]:
        """The excerpt has the rooms that the move can affect, on the days that it moves to or else for the whole week.

        They are those that it moves into, the broken ones that it leaves, and those that share their floor space.
        """
        rooms = {use.room for use in self.new} | {use.room for use in self.gone if use.room in self.broken_rooms}
        rooms |= {room for pair in self.problem.room_conflicts if not rooms.isdisjoint(pair) for room in pair}
        periods = [p for day in {self.grid.day(use.period) for use in self.new} for p in self.grid.periods_on(day)]
        diaries = {}
        for room in sorted(rooms - {""}):
            before = self.before.rooms.get(room, {})
            uses = uses_in(before, *(before if room in self.broken_rooms else periods))
            for use in self.gone:
                if use in uses:
                    uses.remove(use)
            diaries[room] = diary(uses + [use for use in self.new if use.room == room])
        return diaries
