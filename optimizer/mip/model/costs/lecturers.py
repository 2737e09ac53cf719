"""The criteria counted per lecturer and week."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations, pairwise

from optimizer.mip.model.costs.adjacent_periods import in_a_row, load_of, windows
from optimizer.mip.model.linear import ONE, ZERO, Sum, total
from optimizer.mip.model.variables import Variables
from optimizer.problem import Lecturer, WeekName


@dataclass(frozen=True)
class Teaching:
    lecturer: Lecturer
    courses: tuple[str, ...]
    load: int
    scattered: bool
    """Whether there is more than one session."""
    steps: dict[tuple[int, int], Sum] = field(default_factory=dict, compare=False)
    """Filled by the first criterion that needs them."""


def subjects(c: Variables, week: WeekName) -> Iterator[Teaching]:
    for lecturer in c.problem.lecturers:
        if courses := c.in_week((course.id for course in c.problem.taught_by[lecturer.id]), week):
            sessions = sum(c.problem.course[code].sessions for code in courses)
            yield Teaching(lecturer, courses, load_of(c, courses), sessions > 1)


def back_to_back_teaching(c: Variables, t: Teaching) -> Iterator[Sum]:
    if t.lecturer.within_day == "breaks":
        yield from in_a_row(c, t.courses, 2, c.days(*t.courses))


def teaching_gap(c: Variables, t: Teaching) -> Iterator[Sum]:
    """Each stretch of teaching after a day's first."""
    if t.lecturer.within_day == "consecutive" and t.scattered:
        diary = c.diary(t.courses)
        brief = [c.busy(code) for code in t.courses if load_of(c, [code]) == 1]
        for day, teaches in enumerate(c.days(*t.courses)):
            periods = c.grid.periods_on(day)
            stretches = [diary[periods[0]]]
            for before, now in pairwise(periods):
                # Half a session in each of two periods must not pass for one unbroken stretch.
                alone = (busy[before] + busy[now] - diary[before] for busy in brief if busy[before] and busy[now])
                stretches.append(c.model.excess(diary[now] - diary[before], *alone))
            yield c.model.excess(total(stretches) - teaches, most=min(t.load - 1, c.grid.slots // 2))


def adjacent_teaching_days(c: Variables, t: Teaching) -> Iterator[Sum]:
    return _steps(c, t, "spread", range(1))


def one_day_gap(c: Variables, t: Teaching) -> Iterator[Sum]:
    return _steps(c, t, "consecutive", range(1, 2))


def two_day_gap(c: Variables, t: Teaching) -> Iterator[Sum]:
    return _steps(c, t, "consecutive", range(2, 3))


def three_day_gap(c: Variables, t: Teaching) -> Iterator[Sum]:
    return _steps(c, t, "consecutive", range(3, c.grid.days))


def _steps(c: Variables, t: Teaching, wish: str, free_days: range) -> Iterator[Sum]:
    """The steps from one teaching day to the next that pass over so many free days."""
    if t.lecturer.across_week == wish and t.scattered:
        if not t.steps:
            t.steps.update(_path_through_week(c, t.courses))
        yield from (step for (first, last), step in t.steps.items() if last - first - 1 in free_days)


def _path_through_week(c: Variables, courses: tuple[str, ...]) -> dict[tuple[int, int], Sum]:
    """Per two days, whether they are teaching days with none between. Such a path is tighter than a row per gap."""
    days = c.days(*courses)
    steps = {(a, b): c.model.variable() for a, b in combinations(range(len(days)), 2) if days[a] and days[b]}
    c.model.exactly(total(days) - total(steps.values()), 1)
    for day, teaches in enumerate(days):
        for end in (0, 1):
            c.model.at_most(total(step for pair, step in steps.items() if pair[end] == day) - teaches, 0)
    for own in (c.days(code) for code in courses if c.problem.course[code].sessions == 1):
        for (a, b), step in steps.items():
            if own[a] and own[b]:
                c.model.at_most(step + own[a] + own[b] - days[a] - days[b], 0)
    return steps


def teaching_day_count(c: Variables, t: Teaching) -> Iterator[Sum]:
    if wanted := t.lecturer.teaching_days:
        count = total(c.days(*t.courses)) if t.scattered else ONE
        yield c.model.excess(count - wanted, wanted - count, most=max(wanted, c.grid.days))


def uneven_daily_load(c: Variables, t: Teaching) -> Iterator[Sum]:
    if t.lecturer.teaching_days:
        mean, diary = t.load / t.lecturer.teaching_days, c.diary(t.courses)
        for day, teaches in enumerate(c.days(*t.courses)):
            load = total(diary[period] for period in c.grid.periods_on(day))
            over = load - math.ceil(mean) * teaches if math.ceil(mean) < t.load else ZERO
            under = math.floor(mean) * teaches - load if mean >= 2 else ZERO
            yield c.model.excess(over, under, most=t.load)


def room_change(c: Variables, t: Teaching) -> Iterator[Sum]:
    """In some room now, teaching in the next period, and not in that room then."""
    if c.place and t.scattered:
        diary = c.diary(t.courses)
        rooms = [c.rooms_held(t.courses, period) for period in range(c.grid.size)]
        for now, then in windows(c, 2):
            if diary[then]:
                leaves = (held + diary[then] - rooms[then].get(room, ZERO) - 1 for room, held in rooms[now].items())
                yield c.model.excess(*leaves)


CRITERIA = (
    back_to_back_teaching,
    teaching_gap,
    adjacent_teaching_days,
    one_day_gap,
    two_day_gap,
    three_day_gap,
    teaching_day_count,
    uneven_daily_load,
    room_change,
)
