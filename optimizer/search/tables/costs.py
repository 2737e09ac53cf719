"""The tables behind the criteria that depend on several sessions. Whatever no move can change is left out."""

import math
from collections.abc import Callable
from functools import cache, partial
from itertools import pairwise

from optimizer import problem as model
from optimizer.scoring.lecturers import DAY_GAPS
from optimizer.search.kernel.state import (
    ELECTIVES_PER_WORD,
    Course,
    Curriculum,
    Elective,
    Lecturer,
    Link,
    Mandatory,
    Teaching,
    padded,
)
from optimizer.search.tables.blocks import Blocks, cells, share, units_of

Weights = dict[str, float]
MAX_SIBLINGS = 8


def add_lecturers(blocks: Blocks) -> None:
    problem, grid = blocks.problem, blocks.problem.grid
    days_cost = cache(partial(_days_cost, problem.weight, grid.days))
    for person in problem.lecturers:
        for part, courses in blocks.weeks_of(problem.taught_by[person.id]):
            pieces = blocks.pieces_of(courses)
            if len(units_of(pieces)) < 2:
                continue
            back_to_back = problem.weight["back_to_back_teaching"] * (person.within_day == "breaks")
            gap = problem.weight["teaching_gap"] * (person.within_day == "consecutive")
            load = sum(piece.length for piece in pieces)
            # A day's gaps are its periods, less one, less its adjacent pairs.
            by_load = (
                gap * (n - 1) + problem.weight["uneven_daily_load"] * _unevenness(n, load, person.teaching_days)
                for n in range(1, grid.slots + 1)
            )
            lecturer = Lecturer(
                busy=[0] * (grid.days + 1),
                rooms=[0] * (grid.size + grid.days + 1),
                adjacent_cost=part * (back_to_back - gap),
                load_cost=(0.0, *(part * cost for cost in by_load)),
                days_cost=days_cost(part, person.across_week, person.teaching_days),
                room_change_cost=part * problem.weight["room_change"],
            )
            if lecturer.adjacent_cost or lecturer.room_change_cost or any(lecturer.load_cost + lecturer.days_cost):
                for piece in pieces:
                    piece.unit.teaching += tuple(Teaching(lecturer, cell) for cell in cells(piece))


def _unevenness(periods: int, load: int, days: int | None) -> int:
    return max(0, periods - math.ceil(load / days), load // days - periods) if days else 0


def _days_cost(weight: Weights, days: int, part: float, across: str | None, wanted: int | None) -> tuple[float, ...]:
    def cost(teaching: list[int]) -> float:
        total = weight["teaching_day_count"] * abs(len(teaching) - wanted) if wanted else 0
        for free in (b - a - 1 for a, b in pairwise(teaching)):
            if across == "spread" and not free:
                total += weight["adjacent_teaching_days"]
            elif across == "consecutive" and free:
                total += weight[DAY_GAPS[min(free, 3) - 1]]
        return part * total

    return tuple(cost([day for day in range(days) if mask >> day & 1]) for mask in range(1 << days))


def add_curricula(blocks: Blocks) -> None:
    problem, grid = blocks.problem, blocks.problem.grid
    flip_cost = cache(partial(_flip_cost, partial(_pattern_cost, problem.weight)))
    for plan in problem.curricula:
        members = [problem.course[code] for code in (*plan.mandatory, *plan.elective)]
        for part, courses in blocks.weeks_of([course for course in members if course.plenary]):
            if len(units_of(blocks.pieces_of(courses))) < 2:
                continue
            electives = sorted((c for c in courses if c.id in plan.elective), key=lambda c: -plan.elective[c.id])
            words = math.ceil(len(electives) / ELECTIVES_PER_WORD)
            rated = padded(grid.size) + grid.slots if words else 0
            overlap = [part * problem.weight["elective_overlap"] * plan.elective[c.id] for c in electives]
            curriculum = Curriculum(
                mandatory=[0] * grid.days,
                elective=[0] * grid.days if words else [],
                mandatory_flip_cost=flip_cost(part, 1 << 2),
                elective_flip_cost=flip_cost(part, 1 << 7),
                idle_cost=part * problem.weight["idle_period"],
                threshold=[0.0] * rated,
                entry_cost=[0.0] * rated,
                words=words,
                present=[0] * (grid.size * words),
                overlap_cost=(*overlap, *[0.0] * (words * ELECTIVES_PER_WORD + 2 - len(overlap))),
            )
            for piece in blocks.pieces_of([course for course in courses if course.id not in plan.elective]):
                piece.unit.mandatory += tuple(Mandatory(curriculum, cell) for cell in cells(piece))
            for rank, course in enumerate(electives):
                word, bit = divmod(rank, ELECTIVES_PER_WORD)
                for piece in blocks.pieces[course.id]:
                    piece.unit.elective += tuple(
                        Elective(curriculum, cell, word, 1 << bit, overlap[rank]) for cell in cells(piece)
                    )


def _pattern_cost(weight: Weights, window: int) -> float:
    """The cost of five slots of a day: the mandatory ones in the lower five bits, the elective ones above."""
    m, e = window & 31, window >> 5
    mixed = (m & m >> 1 & e >> 2) | (m & e >> 1 & m >> 2) | (e & m >> 1 & m >> 2)
    return (
        weight["two_mandatory_in_a_row"] * (m & m >> 1).bit_count()
        + weight["three_mandatory_in_a_row"] * (m & m >> 1 & m >> 2).bit_count()
        + weight["mixed_three_in_a_row"] * mixed.bit_count()
        + weight["isolated_period"] * (m & ~(m << 1) & ~(m >> 1)).bit_count()
    )


def _flip_cost(cost: Callable[[int], float], part: float, middle: int) -> tuple[float, ...]:
    return tuple(part * (cost(window ^ middle) - cost(window)) for window in range(1 << 10))


def add_courses(blocks: Blocks) -> None:
    problem, weight = blocks.problem, blocks.problem.weight
    courses = {course.id: _course(blocks, course) for course in problem.courses}
    for pairs, same_day, order in (
        (problem.prefer_different_days, weight["same_day"], 0),
        (problem.order, 0, weight["wrong_order"]),
    ):
        for a, b in pairs:
            part = share(problem.course[a], problem.course[b])
            courses[a].links += (Link(courses[b], part * same_day, 0, part * order),)
            courses[b].links += (Link(courses[a], part * same_day, part * order, 0),)
    for a, b in problem.different_days:
        if share(problem.course[a], problem.course[b]):
            courses[a].apart += (courses[b],)
            courses[b].apart += (courses[a],)
    for course in courses.values():
        several = len(course.pieces) > 1
        if course.links or course.apart or (several and (course.extra_room_cost or course.min_days > 1)):
            for unit in units_of(course.pieces):
                unit.courses += (course,)
                if course.extra_room_cost:
                    others = (piece.unit.index for piece in course.pieces if piece.unit is not unit)
                    unit.siblings = (*unit.siblings, *others)[:MAX_SIBLINGS]


def _course(blocks: Blocks, course: model.Course) -> Course:
    weight, part = blocks.problem.weight, share(course)
    return Course(
        pieces=blocks.pieces[course.id],
        summary=[0, 0, 0],
        min_days=course.min_days,
        missing_day_cost=part * weight["too_few_days"],
        extra_room_cost=part * weight["extra_room"],
    )
