"""The criteria that ask for compact days. They count the periods in which a curriculum's students must attend (B)."""

from collections.abc import Iterator
from itertools import accumulate

from optimizer.mip.model.costs.adjacent_periods import load_of
from optimizer.mip.model.linear import ZERO, Sum
from optimizer.mip.model.variables import Variables
from optimizer.records import WeekName

Attended = tuple[str, ...]
"""These are the courses that all students of a curriculum attend in one week."""


def subjects(variables: Variables, week: WeekName) -> Iterator[Attended]:
    for attendee in variables.problem.attendees:
        if attendee.kind == "curriculum":
            yield variables.in_week(sorted(course.id for course in attendee.courses), week)


def isolated_period(variables: Variables, courses: Attended) -> Iterator[Sum]:
    for today in _days(variables, courses):
        padded = [ZERO, *today, ZERO]
        for before, now, after in zip(padded, today, padded[2:], strict=False):
            yield variables.model.excess(now - before - after)


def idle_period(variables: Variables, courses: Attended) -> Iterator[Sum]:
    """A free period is idle if the day has begun before it and goes on after it."""
    if load_of(variables, courses) < 2:
        return
    for today in _days(variables, courses):
        begun = accumulate(today[:-2], variables.model.excess)
        to_come = reversed(list(accumulate(today[:1:-1], variables.model.excess)))
        for before, now, after in zip(begun, today[1:-1], to_come, strict=True):
            yield variables.model.excess(before + after - now - 1)


def _days(variables: Variables, courses: Attended) -> Iterator[list[Sum]]:
    diary, grid = variables.diary(courses), variables.grid
    return ([diary[period] for period in grid.periods_on(day)] for day in range(grid.days))


CRITERIA = (isolated_period, idle_period)
