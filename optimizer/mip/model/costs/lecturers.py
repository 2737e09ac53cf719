"""The criteria z2 to z10, which are counted per lecturer and week."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations, pairwise

from optimizer.mip.model.costs.adjacent_periods import in_a_row, load_of, windows
from optimizer.mip.model.costs.weighing import weighed
from optimizer.mip.model.linear import ONE, ZERO, Sum, total
from optimizer.mip.model.variables import Variables
from optimizer.records import Lecturer


@dataclass(frozen=True)
class Teaching:
    lecturer: Lecturer
    courses: tuple[str, ...]
    load: int
    scattered: bool
    """This says whether there is more than one session."""
    steps: dict[tuple[int, int], Sum] = field(default_factory=dict, compare=False)
    """The first criterion that needs the steps from one teaching day to the next fills them in."""


def costs(variables: Variables, weights: dict[str, float]) -> Iterator[Sum]:
    return weighed(variables, weights, CRITERIA, _weeks(variables))


def _weeks(variables: Variables) -> Iterator[tuple[float, Teaching]]:
    problem = variables.problem
    for lecturer in problem.lecturers:
        for share, courses in variables.selections(course.id for course in problem.taught_by[lecturer.id]):
            sessions = sum(problem.course[code].sessions for code in courses)
            yield share, Teaching(lecturer, courses, load_of(variables, courses), sessions > 1)


def back_to_back_teaching(variables: Variables, teaching: Teaching) -> Iterator[Sum]:
    """This is z2, with constraint 33."""
    if teaching.lecturer.within_day == "breaks":
        yield from in_a_row(variables, teaching.courses, 2, variables.days(*teaching.courses))


def teaching_gap(variables: Variables, teaching: Teaching) -> Iterator[Sum]:
    """This is z3. In place of constraints 34 to 37, it counts each stretch of teaching after a day's first."""
    if teaching.lecturer.within_day == "consecutive" and teaching.scattered:
        diary = variables.diary(teaching.courses)
        brief = [variables.busy(code) for code in teaching.courses if load_of(variables, [code]) == 1]
        for day, teaches in enumerate(variables.days(*teaching.courses)):
            periods = variables.grid.periods_on(day)
            stretches = [diary[periods[0]]]
            for before, now in pairwise(periods):
                if variables.grid.between(before, now):
                    stretches.append(diary[now])
                    continue
                # Half a session in each of two periods must not pass for one unbroken stretch.
                alone = (busy[before] + busy[now] - diary[before] for busy in brief if busy[before] and busy[now])
                stretches.append(variables.model.excess(diary[now] - diary[before], *alone))
            most = min(teaching.load - 1, (variables.grid.slots + len(variables.grid.pauses)) // 2)
            yield variables.model.excess(total(stretches) - teaches, most=most)


def adjacent_teaching_days(variables: Variables, teaching: Teaching) -> Iterator[Sum]:
    """This is z4."""
    return _steps(variables, teaching, "spread", range(1))


def one_day_gap(variables: Variables, teaching: Teaching) -> Iterator[Sum]:
    """This is z5."""
    return _steps(variables, teaching, "consecutive", range(1, 2))


def two_day_gap(variables: Variables, teaching: Teaching) -> Iterator[Sum]:
    """This is z6."""
    return _steps(variables, teaching, "consecutive", range(2, 3))


def three_day_gap(variables: Variables, teaching: Teaching) -> Iterator[Sum]:
    """This is z7."""
    return _steps(variables, teaching, "consecutive", range(3, variables.grid.days))


def _steps(variables: Variables, teaching: Teaching, wish: str, free_days: range) -> Iterator[Sum]:
    """Yield the steps from one teaching day to the next that pass over so many free days."""
    if teaching.lecturer.across_week == wish and teaching.scattered:
        if not teaching.steps:
            teaching.steps.update(_path_through_week(variables, teaching.courses))
        yield from (step for (first, last), step in teaching.steps.items() if last - first - 1 in free_days)


def _path_through_week(variables: Variables, courses: tuple[str, ...]) -> dict[tuple[int, int], Sum]:
    """Return, per two days, whether they are teaching days with none between.

    Such a path replaces constraints 38 to 41, and is tighter than their row per gap.
    """
    days = variables.days(*courses)
    steps = {
        (first, last): variables.model.variable()
        for first, last in combinations(range(len(days)), 2)
        if days[first] and days[last]
    }
    variables.model.exactly(total(days) - total(steps.values()), 1)
    for day, teaches in enumerate(days):
        for end in (0, 1):
            variables.model.at_most(total(step for pair, step in steps.items() if pair[end] == day) - teaches, 0)
    for own in (variables.days(code) for code in courses if variables.problem.course[code].sessions == 1):
        for (first, last), step in steps.items():
            if own[first] and own[last]:
                variables.model.at_most(step + own[first] + own[last] - days[first] - days[last], 0)
    return steps


def teaching_day_count(variables: Variables, teaching: Teaching) -> Iterator[Sum]:
    """This is z8, with constraint 42."""
    if wanted := teaching.lecturer.teaching_days:
        count = total(variables.days(*teaching.courses)) if teaching.scattered else ONE
        yield variables.model.excess(count - wanted, wanted - count, most=max(wanted, variables.grid.days))


def uneven_daily_load(variables: Variables, teaching: Teaching) -> Iterator[Sum]:
    """This is z9, with constraints 43 and 44."""
    if teaching.lecturer.teaching_days:
        mean, diary = teaching.load / teaching.lecturer.teaching_days, variables.diary(teaching.courses)
        for day, teaches in enumerate(variables.days(*teaching.courses)):
            load = total(diary[period] for period in variables.grid.periods_on(day))
            over = load - math.ceil(mean) * teaches if math.ceil(mean) < teaching.load else ZERO
            under = math.floor(mean) * teaches - load if mean >= 2 else ZERO
            yield variables.model.excess(over, under, most=teaching.load)


def room_change(variables: Variables, teaching: Teaching) -> Iterator[Sum]:
    """This is z10, with constraint 45: the lecturer is in a room now, and teaches next in another."""
    if variables.place and teaching.scattered:
        diary = variables.diary([code for code in teaching.courses if not variables.problem.course[code].no_room])
        rooms = [variables.rooms_held(teaching.courses, period) for period in range(variables.grid.size)]
        for now, then in windows(variables, 2):
            if diary[then]:
                leaves = (held + diary[then] - rooms[then].get(room, ZERO) - 1 for room, held in rooms[now].items())
                yield variables.model.excess(*leaves)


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
