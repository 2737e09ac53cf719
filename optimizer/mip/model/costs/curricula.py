"""The criteria z13 to z16, which count a curriculum's mandatory (M) and elective (E) plenary periods in a week."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from optimizer.mip.model.cliques import partition, rivals_in
from optimizer.mip.model.costs.adjacent_periods import in_a_row, load_of, windows
from optimizer.mip.model.linear import Sum, total
from optimizer.mip.model.period_rules import exclusive_groups
from optimizer.mip.model.variables import Variables
from optimizer.records import WeekName


class Studies(NamedTuple):
    """These are a curriculum's plenary courses. Curricula that have the same ones are modelled once."""

    mandatory: tuple[str, ...]
    elective: tuple[tuple[str, int], ...]
    exclusive: tuple[tuple[str, ...], ...]
    """These are the electives again, in groups that never overlap."""


def subjects(variables: Variables, week: WeekName) -> Iterator[Studies]:
    rivals = rivals_in(exclusive_groups(variables, week))
    for curriculum in variables.problem.curricula:
        elective = tuple(
            (code, curriculum.elective[code]) for code in sorted(variables.plenary(curriculum.elective, week))
        )
        exclusive = tuple(map(tuple, partition(dict(elective), rivals)))
        yield Studies(variables.plenary(sorted(curriculum.mandatory), week), elective, exclusive)


def two_mandatory_in_a_row(variables: Variables, studies: Studies) -> Iterator[Sum]:
    """This is z13, with constraint 63."""
    return in_a_row(variables, studies.mandatory, 2)


def three_mandatory_in_a_row(variables: Variables, studies: Studies) -> Iterator[Sum]:
    """This is z15, with constraint 67."""
    return in_a_row(variables, studies.mandatory, 3)


def mixed_three_in_a_row(variables: Variables, studies: Studies) -> Iterator[Sum]:
    """This is z14, with constraints 64 to 66."""
    if studies.elective and load_of(variables, studies.mandatory) > 1 and variables.grid.slots > 2:
        mandatory = variables.diary(studies.mandatory)
        elective = [
            variables.model.excess(*meetings) for meetings in zip(*map(variables.diary, studies.exclusive), strict=True)
        ]
        for window in windows(variables, 3):
            fits = (elective[odd] + total(mandatory[rest] for rest in window if rest != odd) - 2 for odd in window)
            yield variables.model.excess(*fits)


def elective_overlap(variables: Variables, studies: Studies) -> Iterator[Sum]:
    """This is z16. Its rows replace constraints 61 and 62, and are as tight as rows on one period can be.

    They count in layers: in a period without a mandatory session, one elective of each weight or more is not missed.
    """
    if not studies.elective:
        return
    levels = sorted({0, *(weight for _, weight in studies.elective)})
    for period, mandatory in enumerate(variables.diary(studies.mandatory)):
        for below, level in pairwise(levels):
            meetings = (variables.busy(code)[period] for code, weight in studies.elective if weight >= level)
            if offered := [meeting for meeting in meetings if meeting]:
                yield (level - below) * variables.model.excess(total(offered) + mandatory - 1, most=len(offered))


CRITERIA = (two_mandatory_in_a_row, three_mandatory_in_a_row, mixed_three_in_a_row, elective_overlap)
