"""The criteria that ask for compact days. They count the periods in which a group's students must attend (B)."""

from collections.abc import Iterator
from itertools import accumulate

from optimizer.mip.model.costs.adjacent_periods import load_of
from optimizer.mip.model.costs.weighing import weighed
from optimizer.mip.model.linear import ZERO, Sum
from optimizer.mip.model.variables import Variables

Attended = tuple[str, ...]
"""These are the courses that all students of a group attend in one week."""


def costs(variables: Variables, weights: dict[str, float]) -> Iterator[Sum]:
    weeks = (
        (group.share * share, courses)
        for group in variables.problem.attendees
        if group.kind == "curriculum"
        for share, courses in variables.selections(sorted(course.id for course in group.courses))
    )
    return weighed(variables, weights, (isolated_period, idle_period), weeks)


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
    """A long pause is like a free period."""
    diary, grid = variables.diary(courses), variables.grid
    return ([ZERO if at is None else diary[at] for at in grid.with_pauses(day)] for day in range(grid.days))
