"""Which curriculum to name for a finding about a smallest group: its cohort, if the group itself plays no part."""

from collections.abc import Collection, Container, Iterator
from typing import NamedTuple

from optimizer.diagnosis.demands import Demand
from optimizer.diagnosis.shrinking import shrink
from optimizer.groups import line_of
from optimizer.problem import Problem
from optimizer.records import Curriculum


class Attendance(NamedTuple):
    curriculum: str
    mandatory: list[Demand]
    """These are the entries that list the courses."""
    links: list[Demand]
    """These are the entries that make the curriculum a part of the others that play a part."""


def lines_above(problem: Problem, code: str) -> list[list[Curriculum]]:
    """Return the curriculum and each that it is part of, each followed by all that it is part of. Wholes come first."""
    line = line_of(problem.curriculum[code], problem.curriculum)
    return sorted((line_of(member, problem.curriculum) for member in line), key=len)


def attendance(problem: Problem, group: str, courses: Collection[str], wholes: Collection[str] = ()) -> Attendance:
    """Find the widest curriculum around the group whose students attend these courses and belong to these wholes."""

    def covers(members: list[Curriculum]) -> bool:
        listed = {code for member in members for code in member.mandatory}
        return listed.issuperset(courses) and {member.id for member in members}.issuperset(wholes)

    widest, *above = next(line for line in lines_above(problem, group) if covers(line))
    members = [widest, *shrink(above, lambda kept: covers([widest, *kept]))]
    lister = {code: next(member.id for member in members if code in member.mandatory) for code in courses}
    return Attendance(
        widest.id,
        [Demand("curriculum", owner, "mandatory", code) for code, owner in lister.items()],
        list(dict.fromkeys(links_between(problem, widest.id, {member.id for member in members}))),
    )


def links_between(problem: Problem, part: str, wholes: Container[str]) -> Iterator[Demand]:
    """Yield the entries of `part_of` that lead from a curriculum to each of these that it is part of."""
    line = line_of(problem.curriculum[part], problem.curriculum)
    for code in (member.id for member in line if member.id in wholes):
        while code != part:
            below = next(member.id for member in line if code in member.part_of)
            yield Demand("curriculum", below, "part_of", code)
            code = below
