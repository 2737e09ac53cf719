"""Turns each limit into a table of states, by calling its class's `read` method on every state that can be reached."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from optimizer import rules
from optimizer.attendees import Attendee
from optimizer.grid import Grid
from optimizer.records import Course
from optimizer.rules.limit import Mark
from optimizer.search.kernel.limit_state import BUSY_DAY, VALUE_SHIFT, Day, Limit, Presence
from optimizer.search.tables.blocks import Blocks, slots_by_unit
from optimizer.search.tables.times import day_length, day_masks
from optimizer.search.tables.unit_rules import add_rule, costs_of

MOST_SLOTS_BY_MASK = 10
"""A day with more slots is read slot by slot, because a total for each set of slots would not stay in the cache."""
NO_MAXIMUM = BUSY_DAY


def add_limits(blocks: Blocks, with_costs: bool) -> None:
    """Groups and weeks in which a limit sees the same courses share one, with their shares of the cost added up."""
    problem, grid = blocks.problem, blocks.problem.grid
    tables = _DayTables(grid)
    found: dict[Hashable, tuple[rules.Limit, Attendee, tuple[Course, ...]]] = {}
    shares: dict[Hashable, float] = defaultdict(float)
    for attendee in problem.attendees:
        for rule, _ in attendee.limits:
            if not (with_costs or rule.hard):
                continue
            away = attendee.away if rule.needs_absences else None
            for share, courses in problem.weeks_of(rule.counted_courses(attendee.courses)):
                key: Hashable = (id(rule), attendee.side, away, frozenset(course.id for course in courses))
                found[key] = (rule, attendee, courses)
                shares[key] += share * attendee.share
    for key, (rule, attendee, courses) in found.items():
        least, most = _range(rule, "week")
        lecturer_cost, student_cost = costs_of(problem, rule, attendee.side, shares[key])
        counted = slots_by_unit(blocks.pieces_of(courses))
        limit = Limit(
            busy=[0] * grid.days,
            totals=[0] * (grid.days + 1),
            least=least,
            most=most,
            lecturer_cost=lecturer_cost,
            student_cost=student_cost,
            days=tables.days(rule, attendee),
            sites=[0] * grid.size if rule.needs_rooms else [],
            holds_for_part=rule.holds_for_part,
            units=tuple(unit.index for unit in counted),
        )
        blocks.limit_names[limit] = (rule, attendee)
        for unit, slots in counted.items():
            add_rule(unit, rule.hard, limits=Presence(limit, slots))


def _range(rule: rules.Limit, summed: str) -> tuple[int, int]:
    """The distance from the range 0 to 0 is the number itself, so that range passes a sum on unchanged."""
    if rule.summed != summed:
        return 0, 0
    return rule.min or 0, NO_MAXIMUM if rule.max is None else rule.max


class _DayTables:
    """Builds the tables of each day once, however many lecturers and curricula need them."""

    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self._steps: dict[Hashable, tuple[int, ...]] = {}
        self._days: dict[Hashable, Day] = {}
        self._weeks: dict[Hashable, tuple[Day, ...]] = {}

    def days(self, rule: rules.Limit, attendee: Attendee) -> tuple[Day, ...]:
        away = attendee.away if rule.needs_absences else frozenset()
        key = (id(rule), away)
        if key not in self._weeks:
            grid = self._grid
            masks = zip(day_masks(grid, rule.counted_periods(grid)), day_masks(grid, away), strict=True)
            self._weeks[key] = tuple(self._day(rule, *day) for day in masks)
        return self._weeks[key]

    def _day(self, rule: rules.Limit, counted: int, away: int) -> Day:
        parameters = rule.parameters()
        if parameters not in self._steps:
            self._steps[parameters] = _steps(rule, day_length(self._grid))
        key = (parameters, counted, away)
        if key not in self._days:
            day = Day(counted, (), away, self._steps[parameters], *_range(rule, "day"))
            if self._grid.slots <= MOST_SLOTS_BY_MASK and not rule.needs_rooms:
                day = replace(day, by_mask=_totals_by_mask(day, self._grid))
            self._days[key] = day
        return self._days[key]


def _steps(rule: rules.Limit, marks: int) -> tuple[int, ...]:
    """Follow every mark from every memory that a day of so many marks can lead to."""
    positions, depths, memories = {0: 0}, [0], [0]
    steps: list[int] = []
    for memory, depth in zip(memories, depths, strict=True):  # Both lists grow while the loop runs.
        for mark in Mark:
            following, value = rule.read(memory, mark)
            if following not in positions and depth < marks and mark is not Mark.END:
                positions[following] = len(memories) * len(Mark)
                memories.append(following)
                depths.append(depth + 1)
            if value is not None and rule.summed is None:
                value = rule.outside(value)
            steps.append((value or 0) << VALUE_SHIFT | positions.get(following, 0))
    return tuple(steps)


def _totals_by_mask(day: Day, grid: Grid) -> tuple[int, ...]:
    """Read all possible days at once. Each slot doubles their number: it is free in one half and busy in the other."""
    values, following = np.divmod(np.array(day.steps, np.int64), 1 << VALUE_SHIFT)
    states, sums = np.zeros(1, np.int64), np.zeros(1, np.int64)
    for slot in range(grid.slots):
        if slot in grid.pauses:
            states, sums = following[states + Mark.AWAY], sums + values[states + Mark.AWAY]
        free = Mark.AWAY if day.away >> slot & 1 else Mark.FREE
        at = np.concatenate([states + free, states + Mark.NO_SITE])
        states, sums = following[at], np.tile(sums, 2) + values[at]
    sums += values[states + Mark.END]
    totals = BUSY_DAY + np.maximum(0, np.maximum(day.least - sums, sums - day.most))
    return (0, *totals[1:].tolist())
