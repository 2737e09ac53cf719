"""The criteria z13 to z16, which count a group's mandatory (M) and elective (E) plenary periods in a week."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from optimizer.mip.model.cliques import partition, rivals_in
from optimizer.mip.model.costs.adjacent_periods import in_a_row, load_of, windows
from optimizer.mip.model.costs.weighing import weighed
from optimizer.mip.model.linear import ONE, Sum, total
from optimizer.mip.model.period_rules import exclusive_groups
from optimizer.mip.model.variables import Variables


@dataclass(frozen=True)
class Studies:
    """These are a group's plenary courses in one week. Groups and weeks that have the same ones are modelled once."""

    mandatory: tuple[str, ...]
    elective: tuple[tuple[str, int], ...]
    exclusive: tuple[tuple[str, ...], ...]
    """These are the electives again, in groups that never overlap."""
    away: frozenset[int]
    offered: list[Sum] = field(compare=False)
    """It says per period whether an elective meets. All with the same electives share it, and the first fills it."""


def costs(variables: Variables, weights: dict[str, float]) -> Iterator[Sum]:
    mandatory = (
        (group.share * share, courses)
        for group in variables.problem.groups
        for share, courses in variables.selections(variables.plenary(sorted(group.mandatory)))
    )
    yield from weighed(variables, weights, (two_mandatory_in_a_row, three_mandatory_in_a_row), mandatory)
    yield from weighed(variables, weights, (mixed_three_in_a_row, elective_overlap), _studies(variables))


def _studies(variables: Variables) -> Iterator[tuple[float, Studies]]:
    rivals = rivals_in(exclusive_groups(variables))
    offered: dict[tuple[str, ...], list[Sum]] = defaultdict(list)
    for group in variables.problem.groups:
        away = variables.grid.numbers(group.unavailable)
        for share, courses in variables.selections(variables.plenary(sorted((*group.mandatory, *group.elective)))):
            if elective := {code: group.elective[code] for code in courses if code in group.elective}:
                mandatory = tuple(code for code in courses if code not in elective)
                exclusive = tuple(map(tuple, partition(elective, rivals)))
                studies = Studies(mandatory, tuple(elective.items()), exclusive, away, offered[tuple(elective)])
                yield group.share * share, studies


def two_mandatory_in_a_row(variables: Variables, mandatory: tuple[str, ...]) -> Iterator[Sum]:
    """This is z13, with constraint 63."""
    return in_a_row(variables, mandatory, 2)


def three_mandatory_in_a_row(variables: Variables, mandatory: tuple[str, ...]) -> Iterator[Sum]:
    """This is z15, with constraint 67."""
    return in_a_row(variables, mandatory, 3)


def mixed_three_in_a_row(variables: Variables, studies: Studies) -> Iterator[Sum]:
    """This is z14, with constraints 64 to 66."""
    if load_of(variables, studies.mandatory) > 1 and variables.grid.slots > 2:
        mandatory, elective = variables.diary(studies.mandatory), studies.offered
        if not elective:
            meetings = zip(*map(variables.diary, studies.exclusive), strict=True)
            elective += [variables.model.excess(*own) for own in meetings]
        for window in windows(variables, 3):
            fits = (elective[odd] + total(mandatory[rest] for rest in window if rest != odd) - 2 for odd in window)
            yield variables.model.excess(*fits)


def elective_overlap(variables: Variables, studies: Studies) -> Iterator[Sum]:
    """This is z16. Its rows replace constraints 61 and 62, and are as tight as rows on one period can be.

    They count in layers: in a period without a mandatory session, one elective of each weight or more is not missed.
    """
    levels = sorted({0, *(weight for _, weight in studies.elective)})
    for period, mandatory in enumerate(variables.diary(studies.mandatory)):
        taken = ONE if period in studies.away else mandatory
        for below, level in pairwise(levels):
            meetings = (variables.busy(code)[period] for code, weight in studies.elective if weight >= level)
            if offered := [meeting for meeting in meetings if meeting]:
                yield (level - below) * variables.model.excess(total(offered) + taken - 1, most=len(offered))
