"""The criteria counted per curriculum and week."""

from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import NamedTuple

from optimizer.mip.model.cliques import partition, rivals_in
from optimizer.mip.model.costs.adjacent_periods import in_a_row, load_of, windows
from optimizer.mip.model.linear import ZERO, Sum, total
from optimizer.mip.model.period_rules import exclusive_groups
from optimizer.mip.model.variables import Variables
from optimizer.problem import WeekName


class Studies(NamedTuple):
    """A curriculum's plenary courses. Curricula that have the same ones are modelled once."""

    mandatory: tuple[str, ...]
    elective: tuple[tuple[str, int], ...]
    exclusive: tuple[tuple[str, ...], ...]
    """The electives, in groups that never overlap."""


def subjects(c: Variables, week: WeekName) -> Iterator[Studies]:
    rivals = rivals_in(exclusive_groups(c, week))
    for curriculum in c.problem.curricula:
        elective = tuple((code, curriculum.elective[code]) for code in sorted(c.plenary(curriculum.elective, week)))
        exclusive = tuple(map(tuple, partition(dict(elective), rivals)))
        yield Studies(c.plenary(sorted(curriculum.mandatory), week), elective, exclusive)


def two_mandatory_in_a_row(c: Variables, s: Studies) -> Iterator[Sum]:
    return in_a_row(c, s.mandatory, 2)


def three_mandatory_in_a_row(c: Variables, s: Studies) -> Iterator[Sum]:
    return in_a_row(c, s.mandatory, 3)


def mixed_three_in_a_row(c: Variables, s: Studies) -> Iterator[Sum]:
    if s.elective and load_of(c, s.mandatory) > 1 and c.grid.slots > 2:
        mandatory = c.diary(s.mandatory)
        elective = [c.model.excess(*meetings) for meetings in zip(*map(c.diary, s.exclusive), strict=True)]
        for window in windows(c, 3):
            fits = (elective[e] + total(mandatory[p] for p in window if p != e) - 2 for e in window)
            yield c.model.excess(*fits)


def elective_overlap(c: Variables, s: Studies) -> Iterator[Sum]:
    """Counted in layers: in a period without a mandatory session, one elective of each weight or more is not missed.

    These rows are as tight as rows on one curriculum and period can be.
    """
    levels = sorted({0, *(weight for _, weight in s.elective)})
    for period, mandatory in enumerate(c.diary(s.mandatory) if s.elective else ()):
        for below, level in pairwise(levels):
            offered = [c.busy(code)[period] for code, weight in s.elective if weight >= level]
            most = sum(map(bool, offered))
            yield (level - below) * c.model.excess(total(offered) + mandatory - 1, most=most) if most else ZERO


def isolated_period(c: Variables, s: Studies) -> Iterator[Sum]:
    for today in _days(c, s):
        padded = [ZERO, *today, ZERO]
        for before, now, after in zip(padded, today, padded[2:], strict=False):
            yield c.model.excess(now - before - after)


def idle_period(c: Variables, s: Studies) -> Iterator[Sum]:
    for today in _days(c, s) if load_of(c, s.mandatory) > 1 else ():
        begun = accumulate(today[:-2], c.model.excess)
        to_come = reversed(list(accumulate(today[:1:-1], c.model.excess)))
        for before, now, after in zip(begun, today[1:-1], to_come, strict=True):
            yield c.model.excess(before + after - now - 1)


def _days(c: Variables, s: Studies) -> Iterator[list[Sum]]:
    diary = c.diary(s.mandatory)
    return ([diary[period] for period in c.grid.periods_on(day)] for day in range(c.grid.days))


CRITERIA = (
    two_mandatory_in_a_row,
    three_mandatory_in_a_row,
    mixed_three_in_a_row,
    elective_overlap,
    isolated_period,
    idle_period,
)
