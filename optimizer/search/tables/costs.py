"""The tables behind the criteria of lecturers and of courses. Whatever no move can change is left out."""

import math
from functools import cache, partial
from itertools import pairwise

from optimizer import records
from optimizer.scoring.lecturers import DAY_GAPS
from optimizer.search.kernel.state import (
    NOWHERE,
    Course,
    Lecturer,
    Link,
    Teaching,
)
from optimizer.search.tables.blocks import Blocks, cells, units_of
from optimizer.search.tables.times import day_length

Weights = dict[str, float]


def add_lecturers(blocks: Blocks) -> None:
    """Fill in the tables for the paper's z2 to z10."""
    problem, grid = blocks.problem, blocks.problem.grid
    days_cost = cache(partial(_days_cost, problem.weight, grid.days))
    for person in problem.lecturers:
        for part, courses in problem.weeks_of(problem.taught_by[person.id]):
            pieces = blocks.pieces_of(courses)
            if len(units_of(pieces)) < 2:
                continue
            back_to_back = problem.weight["back_to_back_teaching"] if person.within_day == "breaks" else 0
            gap = problem.weight["teaching_gap"] if person.within_day == "consecutive" else 0
            load = sum(piece.length for piece in pieces)
            # A day's gaps are its periods, less one, less its adjacent pairs.
            by_load = (
                gap * (n - 1) + problem.weight["uneven_daily_load"] * _unevenness(n, load, person.teaching_days)
                for n in range(1, grid.slots + 1)
            )
            lecturer = Lecturer(
                busy=[0] * (grid.days + 1),
                rooms=[NOWHERE] * (grid.days * (day_length(grid) + 1) + 1),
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


def add_courses(blocks: Blocks) -> None:
    problem, weight = blocks.problem, blocks.problem.weight
    courses = {course.id: _course(blocks, course) for course in problem.courses}
    for pairs, same_day, order in (
        (problem.prefer_different_days, weight["same_day"], 0),
        (problem.order, 0, weight["wrong_order"]),
    ):
        for a, b in pairs:
            part = problem.share(problem.course[a], problem.course[b])
            courses[a].links += (Link(courses[b], part * same_day, 0, part * order),)
            courses[b].links += (Link(courses[a], part * same_day, part * order, 0),)
    for a, b in problem.different_days:
        if problem.share(problem.course[a], problem.course[b]):
            courses[a].apart += (courses[b],)
            courses[b].apart += (courses[a],)
    for course in courses.values():
        several = len(course.pieces) > 1
        if course.links or course.apart or (several and (course.extra_room_cost or course.min_days > 1)):
            for unit in units_of(course.pieces):
                unit.courses += (course,)


def _course(blocks: Blocks, course: records.Course) -> Course:
    weight, part = blocks.problem.weight, blocks.problem.share(course)
    return Course(
        pieces=blocks.pieces[course.id],
        summary=[0, 0, 0],
        min_days=course.min_days,
        missing_day_cost=part * weight["too_few_days"],
        extra_room_cost=part * weight["extra_room"],
    )
