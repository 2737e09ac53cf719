"""Where each unit may go, and what each period and room costs by itself."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from optimizer.criteria import LECTURER_WEIGHTS
from optimizer.problem import Problem
from optimizer.scoring.local import (
    is_perturbation,
    period_counts,
    room_counts,
    room_placement_counts,
    start_placement_counts,
)
from optimizer.search.kernel.limit_state import NO_SITE
from optimizer.search.kernel.state import ANY, CLOSED, FREE, NOWHERE, Demand, Room
from optimizer.search.tables.blocks import Block, Blocks, cells, units_of
from optimizer.timetable import Pin


class _RoomTable(NamedTuple):
    best_first: tuple[int, ...]
    student_cost: tuple[float, ...]
    lecturer_cost: tuple[float, ...]


def add_places(blocks: Blocks, pins: Sequence[Pin], with_costs: bool) -> None:
    problem = blocks.problem
    demands = _demands(blocks, pins)
    room_tables: dict[object, _RoomTable] = {}
    previous = None
    for block in blocks.all:
        unit = block.unit
        # A demand on all of a course's sessions is built into the tables; the others are checked move by move.
        total = [(d, piece) for course, piece in block.parts for d in demands[course.id] if d.count == len(d.pieces)]
        if previous and previous.parts[0][0] is block.parts[0][0]:
            for name in ("starts", "homes", "perturbations", "lecturer_cost", "student_cost"):
                setattr(unit, name, getattr(previous.unit, name))
        elif with_costs:
            _add_periods(problem, block, _open_starts(problem, block, demands))
        else:
            unit.starts = tuple(_open_starts(problem, block, demands))
            unit.homes = tuple(sorted(problem.grid.numbers(block.parts[0][0].previous).intersection(unit.starts)))
        only = frozenset(demand.room for demand, _ in total) - {ANY}
        kind = (only, *(problem.room_key(course) for course, _ in block.parts))
        if kind not in room_tables:
            room_tables[kind] = _room_table(problem, block, only)
        unit.rooms, unit.room_cost, unit.lecturer_room_cost = room_tables[kind]
        weeks = [i for i, week in enumerate(problem.fullest_weeks) if block.parts[0][0].runs_in(week)]
        unit.weeks = sum(1 << week for week in weeks)
        unit.footprint = tuple(
            (week * problem.grid.size + cell) * len(blocks.rooms) for week in weeks for cell in range(unit.span)
        )
        previous = block
    for demand in (demand for own in demands.values() for demand in own if demand.count < len(demand.pieces)):
        for unit in units_of(demand.pieces):
            unit.demands += (demand,)


def _demands(blocks: Blocks, pins: Sequence[Pin]) -> dict[str, list[Demand]]:
    problem = blocks.problem
    fixed = Counter(Pin(course.id, period) for course in problem.courses for period in course.fixed)
    demands: dict[str, list[Demand]] = {course.id: [] for course in problem.courses}
    for (code, period, room), count in (fixed | Counter(pins)).items():
        start = problem.grid.number[period] if period else ANY
        demands[code].append(Demand(blocks.pieces[code], start, blocks.room_number[room] if room else ANY, count))
    return demands


def _open_starts(problem: Problem, block: Block, demands: dict[str, list[Demand]]) -> list[int]:
    starts = {start for start in range(problem.grid.size) if problem.grid.fits(start, block.unit.span)}
    for course, piece in block.parts:
        starts &= {start - piece.offset for start in problem.open_starts(course)}
        for demand in demands[course.id]:
            if demand.start != ANY and demand.count == course.sessions:
                starts &= {demand.start - piece.offset}
    return sorted(starts)


def _costs(problem: Problem, counts: Iterable[tuple[str, float]]) -> tuple[float, float]:
    lecturers = students = 0.0
    for name, amount in counts:
        if name in LECTURER_WEIGHTS:
            lecturers += problem.weight[name] * amount
        else:
            students += problem.weight[name] * amount
    return lecturers, students


def _add_periods(problem: Problem, block: Block, starts: list[int]) -> None:
    labels, unit = problem.grid.labels, block.unit
    perturbations, lecturers, students = [CLOSED] * len(labels), [0.0] * len(labels), [0.0] * len(labels)
    weeks = problem.share(block.parts[0][0])
    for start in starts:
        perturbations[start] = sum(is_perturbation(c, labels[start + piece.offset]) for c, piece in block.parts)
        periods = ((course, labels[start + cell]) for course, piece in block.parts for cell in cells(piece))
        counts = [count for taught in periods for count in period_counts(problem, *taught)]
        for course, piece in block.parts:
            counts += start_placement_counts(problem, course, start + piece.offset)
        costs = _costs(problem, counts)
        lecturers[start], students[start] = costs[0] * weeks, costs[1] * weeks
    fewest = min(perturbations[start] for start in starts)
    homes = tuple(start for start in starts if perturbations[start] == fewest)
    unit.starts, unit.homes = tuple(starts), homes if len(homes) < len(starts) else ()
    unit.perturbations, unit.lecturer_cost, unit.student_cost = tuple(perturbations), tuple(lecturers), tuple(students)


def _room_table(problem: Problem, block: Block, only: frozenset[int]) -> _RoomTable:
    courses, numbers = [course for course, _ in block.parts], range(1 + len(problem.rooms))
    weeks, costs, sizes = problem.share(courses[0]), {}, {NOWHERE: (0, 0)}
    if all(course.no_room for course in courses):
        costs[NOWHERE] = (0.0, 0.0)
    for i, room in enumerate(problem.rooms, start=1):
        if only <= {i} and all(problem.may_use(course, room) for course in courses):
            counts = [(name, c.length * amount) for c in courses for name, amount in room_counts(c, room)]
            counts += [count for course in courses for count in room_placement_counts(problem, course, room)]
            lecturers, students = _costs(problem, counts)
            costs[i], sizes[i] = (weeks * lecturers, weeks * students), (room.seats, len(room.features))
    return _RoomTable(
        best_first=tuple(sorted(costs, key=lambda i: (sum(costs[i]), sizes[i]))),
        student_cost=tuple(costs[i][1] if i in costs else -1.0 for i in numbers),
        lecturer_cost=tuple(costs[i][0] if i in costs else 0.0 for i in numbers),
    )


def rooms_of(problem: Problem) -> tuple[Room, ...]:
    number = {room.id: i for i, room in enumerate(problem.rooms, start=1)}
    sites = {room.site: NO_SITE + 1 + i for i, room in enumerate(problem.rooms) if room.site}
    rivals: dict[tuple[str, bool], list[int]] = {}
    for a, b in problem.room_conflicts:
        daily = problem.room[a].daily_setup or problem.room[b].daily_setup
        rivals.setdefault((a, daily), []).append(number[b])
        rivals.setdefault((b, daily), []).append(number[a])
    rooms = (
        Room(
            sites[room.site] if room.site else NO_SITE,
            tuple(rivals.get((room.id, False), ())),
            tuple(rivals.get((room.id, True), ())),
        )
        for room in problem.rooms
    )
    return (Room(NO_SITE, (), ()), *rooms)


def empty_rooms(problem: Problem) -> list[int]:
    closed = [frozenset(), *(frozenset(room.unavailable) for room in problem.rooms)]
    week = [CLOSED if label in own else FREE for label in problem.grid.labels for own in closed]
    return week * len(problem.fullest_weeks)
