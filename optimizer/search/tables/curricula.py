"""The tables behind the criteria that are counted per curriculum. Whatever no move can change is left out."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from optimizer.groups import Group
from optimizer.records import Course
from optimizer.search.kernel.state import ELECTIVES_PER_WORD, Curriculum, Elective, Mandatory, padded
from optimizer.search.tables.blocks import Blocks, cells, units_of
from optimizer.search.tables.times import day_masks

MANDATORY_MIDDLE, ELECTIVE_MIDDLE = 1 << 2, 1 << 7


class _Weights(NamedTuple):
    """The weights of the criteria of these names. One that is 0 is not counted."""

    two_mandatory_in_a_row: float = 0
    three_mandatory_in_a_row: float = 0
    mixed_three_in_a_row: float = 0
    elective_overlap: float = 0
    isolated_period: float = 0
    idle_period: float = 0


class _Students(NamedTuple):
    """All that the costs of a group in a week depend on. Groups and weeks that agree in it are priced once."""

    mandatory: tuple[str, ...]
    elective: tuple[tuple[str, int], ...]
    unavailable: frozenset[str]
    weights: _Weights

    @classmethod
    def of(cls, group: Group, courses: Sequence[Course], weights: _Weights) -> "_Students":
        mandatory = tuple(sorted(course.id for course in courses if course.id not in group.elective))
        elective = tuple((course.id, group.elective[course.id]) for course in courses if course.id in group.elective)
        return cls(mandatory, elective, frozenset(group.unavailable if elective else ()), weights)


def add_curricula(blocks: Blocks) -> None:
    """Fill in the tables for the paper's z13 to z16, and for waiting.

    Waiting is counted on all that students must attend, and the rest on plenary sessions. Often those are the same.
    """
    problem = blocks.problem
    everything = _Weights(*(problem.weight[name] for name in _Weights._fields))
    waiting = _Weights(isolated_period=everything.isolated_period, idle_period=everything.idle_period)
    without_waiting = everything._replace(isolated_period=0, idle_period=0)
    shares: dict[_Students, float] = defaultdict(float)
    for group in problem.groups:
        members = [problem.course[code] for code in (*group.mandatory, *group.elective)]
        attended = [course for course in members if course.attended_by_all and course.id not in group.elective]
        weights = everything
        if any(waiting) and not all(course.plenary for course in attended):
            weights = without_waiting
            for share, courses in problem.weeks_of(attended):
                shares[_Students.of(group, courses, waiting)] += share * group.share
        for share, courses in problem.weeks_of(course for course in members if course.plenary):
            shares[_Students.of(group, courses, weights)] += share * group.share
    for students, share in shares.items():
        _add_curriculum(blocks, students, share)


def _add_curriculum(blocks: Blocks, students: _Students, share: float) -> None:
    grid, weights, elective = blocks.problem.grid, students.weights, dict(students.elective)
    courses = [blocks.problem.course[code] for code in (*students.mandatory, *elective)]
    if len(units_of(blocks.pieces_of(courses))) < 2 and not students.unavailable:
        return
    electives = sorted((course for course in courses if course.id in elective), key=lambda one: -elective[one.id])
    words = math.ceil(len(electives) / ELECTIVES_PER_WORD)
    rated = padded(grid.size) + grid.slots if words else 0
    overlap = [share * weights.elective_overlap * elective[course.id] for course in electives]
    curriculum = Curriculum(
        mandatory=[0] * grid.days,
        elective=[0] * grid.days if words else [],
        away=day_masks(grid, grid.numbers(students.unavailable)),
        mandatory_flip_cost=_flip_cost(weights, share, MANDATORY_MIDDLE),
        elective_flip_cost=_flip_cost(weights, share, ELECTIVE_MIDDLE),
        idle_cost=share * weights.idle_period,
        threshold=[0.0] * rated,
        entry_cost=[0.0] * rated,
        words=words,
        present=[0] * (grid.size * words),
        overlap_cost=(*overlap, *[0.0] * (words * ELECTIVES_PER_WORD + 2 - len(overlap))),
    )
    for piece in blocks.pieces_of(course for course in courses if course.id not in elective):
        piece.unit.mandatory += tuple(Mandatory(curriculum, cell) for cell in cells(piece))
    for rank, course in enumerate(electives):
        word, bit = divmod(rank, ELECTIVES_PER_WORD)
        for piece in blocks.pieces[course.id]:
            piece.unit.elective += tuple(
                Elective(curriculum, cell, word, 1 << bit, overlap[rank]) for cell in cells(piece)
            )


def _pattern_cost(weights: _Weights, window: int) -> float:
    """Return the cost of five slots of a day. The lower five bits are mandatory periods, the upper elective."""
    m, e = window & 31, window >> 5
    mixed = (m & m >> 1 & e >> 2) | (m & e >> 1 & m >> 2) | (e & m >> 1 & m >> 2)
    return (
        weights.two_mandatory_in_a_row * (m & m >> 1).bit_count()
        + weights.three_mandatory_in_a_row * (m & m >> 1 & m >> 2).bit_count()
        + weights.mixed_three_in_a_row * mixed.bit_count()
        + weights.isolated_period * (m & ~(m << 1) & ~(m >> 1)).bit_count()
    )


@lru_cache(256)
def _flip_cost(weights: _Weights, share: float, middle: int) -> tuple[float, ...]:
    costs = [share * _pattern_cost(weights, window) for window in range(1 << 10)]
    return tuple(costs[window ^ middle] - costs[window] for window in range(1 << 10))
