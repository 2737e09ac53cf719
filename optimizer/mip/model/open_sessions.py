"""The sessions of a tutorial that are closed to its students, because each of their groups has something else."""

from collections.abc import Iterator, Sequence
from itertools import chain

from optimizer.groups import Audience
from optimizer.mip.model.linear import Sum, total
from optimizer.mip.model.options import most_at_once
from optimizer.mip.model.variables import Variables
from optimizer.records import Course

Commitments = tuple[frozenset[str], frozenset[int]]
"""These are a group's mandatory plenary courses in one week, and the periods in which it is unavailable."""


def closed_sessions(
    variables: Variables, audience: Audience, only_fullest: bool = False
) -> Iterator[tuple[float, Sum]]:
    """Yield the number of closed sessions in each kind of week, after its share. It is exact when it is minimised."""
    tutorial = audience.tutorial
    groups = {
        (frozenset(variables.plenary(group.mandatory)), variables.grid.numbers(group.unavailable)): None
        for group in audience.groups
    }
    courses = [tutorial.id, *sorted(set(chain.from_iterable(mandatory for mandatory, _ in groups)))]
    fullest = variables.fullest(courses)
    for share, running in variables.selections(courses):
        if tutorial.id in running and (running in fullest or not only_fullest):
            week = [(mandatory.intersection(running), away) for mandatory, away in groups]
            yield share, total(_closed_at(variables, tutorial, start, week) for start in variables.start[tutorial.id])


def _closed_at(variables: Variables, tutorial: Course, start: int, groups: Sequence[Commitments]) -> Sum:
    """A start is closed by a course that all groups have, or if each group has one of its own."""
    model, count, held = variables.model, variables.start[tutorial.id][start], range(start, start + tutorial.length)
    present = list(dict.fromkeys(mandatory for mandatory, away in groups if away.isdisjoint(held)))
    if not present:
        return count

    def meets(courses: frozenset[str]) -> list[Sum]:
        return [total(variables.busy(code)[period] for code in sorted(courses)) for period in held]

    # A group that has all the courses of another, and more, is never the only one that is free.
    freest = [own for own in present if not any(other < own for other in present)]
    common = frozenset.intersection(*freest)
    causes = meets(common)
    if len(freest) > 1:
        causes.append(total(model.excess(*meets(own - common)) for own in freest) - (len(freest) - 1))
    most = most_at_once(tutorial)
    return model.excess(*(count - most * (1 - cause) for cause in causes if cause), most=most)
