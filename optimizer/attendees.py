"""Lecturers and curricula as people whose days obey limits.

The keys `max_per_day`, `lunch`, `period_groups` and the rooms' sites are shorthand for limits, and are spelt out here.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING, Literal, NamedTuple

from optimizer.criteria import Side
from optimizer.descriptions import ALL
from optimizer.records import Course
from optimizer.rules import Limit
from optimizer.rules.types.periods_per_day import PeriodsPerDay
from optimizer.rules.types.periods_per_week import PeriodsPerWeek
from optimizer.rules.types.site_change_gap import SiteChangeGap

if TYPE_CHECKING:
    from optimizer.problem import Problem

Shorthand = Literal["daily_limit", "lunch", "travel", "period_group"]


class StatedLimit(NamedTuple):
    limit: Limit
    shorthand: Shorthand | None = None
    """The name under which a breach is reported, if the limit is not one of the term's `rules`."""


class Attendee(NamedTuple):
    kind: Literal["lecturer", "curriculum"]
    id: str
    """A curriculum is an attendee only if it is one of the smallest groups."""
    courses: tuple[Course, ...]
    """What a lecturer teaches, or what a curriculum's students must all attend. These courses never overlap."""
    away: frozenset[int]
    """The periods that are closed, or in which the attendee is unavailable."""
    limits: tuple[StatedLimit, ...]
    share: float = 1
    """The cost of a weighted limit counts this much. It is below 1 for a part of a cohort."""

    @property
    def side(self) -> Side:
        return "lecturers" if self.kind == "lecturer" else "students"


def attendees_of(problem: Problem) -> Iterator[Attendee]:
    closed = problem.grid.numbers(problem.closed)
    for_everybody = tuple(_lunch_and_travel(problem))
    for_lecturers = (*for_everybody, *_period_groups(problem))
    stated = _limits_by_subject(problem)
    for lecturer in problem.lecturers:
        limits = (*_daily_limit(lecturer.max_per_day), *for_lecturers, *stated["lecturers", None])
        away = closed | problem.grid.numbers(lecturer.unavailable)
        courses = tuple(problem.taught_by[lecturer.id])
        yield Attendee("lecturer", lecturer.id, courses, away, (*limits, *stated["lecturers", lecturer.id]))
    for group in problem.groups:
        named = {id(one.limit): one for code in (None, *group.line) for one in stated["curricula", code]}
        limits = (*_daily_limit(group.max_per_day), *for_everybody, *named.values())
        away = closed | problem.grid.numbers(group.unavailable)
        courses = tuple(course for code in group.mandatory if (course := problem.course[code]).attended_by_all)
        yield Attendee("curriculum", group.id, courses, away, limits, group.share)


def _limits_by_subject(problem: Problem) -> dict[tuple[str, str | None], list[StatedLimit]]:
    """The key is a field of a limit with one of the ids in it, or with None for the limits on all."""
    stated = defaultdict(list)
    for rule in problem.rules:
        if isinstance(rule, Limit):
            for field, subjects in (("lecturers", rule.lecturers), ("curricula", rule.curricula)):
                for subject in [None] if subjects == ALL else list[str | None](subjects):
                    stated[field, subject].append(StatedLimit(rule))
    return stated


@cache
def _daily_limit(most: int | None) -> tuple[StatedLimit, ...]:
    if most is None:
        return ()
    return (StatedLimit(PeriodsPerDay(id="daily_limit", type="periods_per_day", max=most), "daily_limit"),)


def _lunch_and_travel(problem: Problem) -> Iterator[StatedLimit]:
    if problem.lunch:
        most = len(problem.lunch) - 1
        yield StatedLimit(PeriodsPerDay(id="lunch", type="periods_per_day", slots=problem.lunch, max=most), "lunch")
    if problem.travel and len({room.site for room in problem.rooms} - {None}) > 1:
        yield StatedLimit(SiteChangeGap(id="travel", type="site_change_gap", min=1), "travel")


def _period_groups(problem: Problem) -> Iterator[StatedLimit]:
    for group in problem.period_groups:
        if group.periods:
            limit = PeriodsPerWeek(id=group.name, type="periods_per_week", periods=group.periods, max=group.max)
            yield StatedLimit(limit, "period_group")
