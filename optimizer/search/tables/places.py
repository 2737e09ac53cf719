"""Where each unit may go, and what each period and room costs by itself."""

from collections import Counter
from collections.abc import Iterable, Sequence

from optimizer.criteria import LECTURER_WEIGHTS
from optimizer.problem import Problem
from optimizer.scoring.local import is_perturbation, period_counts, room_counts
from optimizer.search.kernel.limit_state import NO_SITE
from optimizer.search.kernel.state import ANY, CLOSED, FREE, Demand, Room
from optimizer.search.tables.blocks import Block, Blocks, cells, share, units_of
from optimizer.timetable import Pin


def add_places(blocks: Blocks, pins: Sequence[Pin]) -> None:
    problem = blocks.problem
    demands = _demands(blocks, pins)
    room_tables: dict[object, tuple[tuple[int, ...], tuple[float, ...]]] = {}
    previous = None
    for block in blocks.all:
        unit = block.unit
        # A demand on all of a course's sessions is built into the tables; the others are checked move by move.
        total = [(d, piece) for course, piece in block.parts for d in demands[course.id] if d.count == len(d.pieces)]
        if previous and previous.parts[0][0] is block.parts[0][0]:
            for name in ("starts", "homes", "perturbations", "lecturer_cost", "student_cost"):
                setattr(unit, name, getattr(previous.unit, name))
        else:
            _add_periods(problem, block, _open_starts(problem, block, demands))
        only = frozenset(demand.room for demand, _ in total) - {ANY}
        kind = (only, *(course.room_needs() for course, _ in block.parts))
        if kind not in room_tables:
            room_tables[kind] = _room_table(problem, block, only)
        unit.rooms, unit.room_cost = room_tables[kind]
        unit.footprint = tuple(
            (week * problem.grid.size + cell) * len(problem.rooms)
            for week, name in enumerate(problem.weeks)
            if block.parts[0][0].runs_in(name)
            for cell in range(unit.span)
        )
        previous = block
    for demand in (demand for own in demands.values() for demand in own if demand.count < len(demand.pieces)):
        for unit in units_of(demand.pieces):
            unit.demands += (demand,)


def _demands(blocks: Blocks, pins: Sequence[Pin]) -> dict[str, list[Demand]]:
    problem = blocks.problem
    room_number = {room.id: i for i, room in enumerate(problem.rooms)}
    fixed = Counter(Pin(course.id, period) for course in problem.courses for period in course.fixed)
    demands: dict[str, list[Demand]] = {course.id: [] for course in problem.courses}
    for (code, period, room), count in (fixed | Counter(pins)).items():
        start = problem.grid.number[period] if period else ANY
        demands[code].append(Demand(blocks.pieces[code], start, room_number[room] if room else ANY, count))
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
    weeks = share(block.parts[0][0])
    for start in starts:
        perturbations[start] = sum(is_perturbation(c, labels[start + piece.offset]) for c, piece in block.parts)
        periods = ((course, labels[start + cell]) for course, piece in block.parts for cell in cells(piece))
        costs = _costs(problem, (count for taught in periods for count in period_counts(problem, *taught)))
        lecturers[start], students[start] = costs[0] * weeks, costs[1] * weeks
    fewest = min(perturbations[start] for start in starts)
    homes = tuple(start for start in starts if perturbations[start] == fewest)
    unit.starts, unit.homes = tuple(starts), homes if len(homes) < len(starts) else ()
    unit.perturbations, unit.lecturer_cost, unit.student_cost = tuple(perturbations), tuple(lecturers), tuple(students)


def _room_table(problem: Problem, block: Block, only: frozenset[int]) -> tuple[tuple[int, ...], tuple[float, ...]]:
    costs = {
        i: sum(c.length * share(c) * _costs(problem, room_counts(c, room))[1] for c, _ in block.parts)
        for i, room in enumerate(problem.rooms)
        if only <= {i} and all(problem.suits(course, room) for course, _ in block.parts)
    }
    best_first = sorted(costs, key=lambda i: (costs[i], problem.rooms[i].seats, len(problem.rooms[i].features)))
    return tuple(best_first), tuple(costs.get(i, -1.0) for i in range(len(problem.rooms)))


def rooms_of(problem: Problem) -> tuple[Room, ...]:
    number = {room.id: i for i, room in enumerate(problem.rooms)}
    sites = {room.site: NO_SITE + 1 + i for i, room in enumerate(problem.rooms) if room.site}
    rivals: dict[tuple[str, bool], list[int]] = {}
    for a, b in problem.room_conflicts:
        daily = problem.room[a].daily_setup or problem.room[b].daily_setup
        rivals.setdefault((a, daily), []).append(number[b])
        rivals.setdefault((b, daily), []).append(number[a])
    return tuple(
        Room(
            sites[room.site] if room.site else NO_SITE,
            tuple(rivals.get((room.id, False), ())),
            tuple(rivals.get((room.id, True), ())),
        )
        for room in problem.rooms
    )


def empty_rooms(problem: Problem) -> list[int]:
    week = [CLOSED if label in room.unavailable else FREE for label in problem.grid.labels for room in problem.rooms]
    return week * len(problem.weeks)
