"""The limits of lecturers and curricula, as rows if they are hard and as costs if they are weighted.

Each type of limit models one day, and this module puts the days together. The daily limit, lunch, travel and the period
groups (the paper's constraint 32) are limits too.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from typing import NamedTuple

from optimizer.attendees import Attendee
from optimizer.criteria import Side
from optimizer.mip.model.linear import ONE, ZERO, Sum, total
from optimizer.mip.model.variables import Variables
from optimizer.rules import Limit
from optimizer.rules.rows import DayVariables, Rows


class LimitedWeek(NamedTuple):
    """A limit, with the courses that it counts in one week of one lecturer or curriculum."""

    limit: Limit
    courses: tuple[str, ...]
    away: frozenset[int]


def limits_on_periods(variables: Variables) -> None:
    for week, _ in _weeks(variables, lambda _, limit: limit.hard and not limit.needs_rooms):
        _amount(variables, week)


def limits_on_rooms(variables: Variables) -> None:
    for week, _ in _weeks(variables, lambda _, limit: limit.hard and limit.needs_rooms):
        _amount(variables, week)


def limit_costs(variables: Variables, side: Side) -> Iterator[Sum]:
    for week, weight in _weeks(variables, lambda attendee, limit: attendee.side == side and bool(limit.weight)):
        yield weight * _amount(variables, week)


def _weeks(variables: Variables, wanted: Callable[[Attendee, Limit], bool]) -> list[tuple[LimitedWeek, float]]:
    """List what there is to model, each with its weight. Weeks that measure alike are listed once, for all of them."""
    weeks: dict[Hashable, LimitedWeek] = {}
    weights: dict[Hashable, float] = defaultdict(float)
    for attendee in variables.problem.attendees:
        for limit, _ in attendee.limits:
            if not wanted(attendee, limit):
                continue
            away = attendee.away if limit.needs_absences else frozenset()
            for weight, running in variables.weeks_of_rule(limit, limit.counted_courses(attendee.courses)):
                if codes := tuple(course.id for course in variables.measurable(limit, running)):
                    key = limit.parameters(), frozenset(codes), away
                    weeks.setdefault(key, LimitedWeek(limit, codes, away))
                    weights[key] += attendee.share * weight
    return [(week, weights[key]) for key, week in weeks.items()]


def _amount(variables: Variables, week: LimitedWeek) -> Sum:
    """Return the week's amount. For a hard limit that is 0, and the rows that keep it so are added."""
    limit = week.limit
    rows, counted = Rows(variables.model, limit.hard), limit.counted_periods(variables.grid)
    all_days = (_day(variables, week, rows, counted, day) for day in range(variables.grid.days))
    days = [day for day in all_days if any(day.busy)]
    if limit.summed is None:
        return total(map(limit.model_day, days))
    if limit.summed == "day":
        # A free day misses no minimum. Knowing the free days also tightens a cost, but is not worth it for a hard row.
        if limit.hard and not limit.min:
            return total(rows.outside(limit, limit.model_day(day)) for day in days)
        return total(rows.outside(limit, limit.model_day(day), day.meets) for day in days)
    counts_anything = ONE
    if limit.min and len(counted) < variables.grid.size:
        counts_anything = variables.model.any_of(day.meets for day in days)
    return rows.outside(limit, total(map(limit.model_day, days)), counts_anything)


def _day(variables: Variables, week: LimitedWeek, rows: Rows, counted: frozenset[int], day: int) -> DayVariables:
    periods = variables.grid.with_pauses(day)
    looked_at = [period if period in counted else None for period in periods]
    busy = [ZERO if at is None else total(variables.busy(code)[at] for code in week.courses) for at in looked_at]
    sites = []
    if week.limit.needs_rooms:
        sites = [{} if at is None else _sites_held(variables, week.courses, at) for at in looked_at]

    def meets() -> Sum:
        whole_day = counted.issuperset(variables.grid.periods_on(day))
        return variables.days(*week.courses)[day] if whole_day else variables.model.any_of(busy)

    away = [period is None or period in week.away for period in periods]
    sessions = sum(variables.problem.course[code].sessions for code in week.courses)
    return DayVariables(rows, busy, away, sites, sessions, meets)


def _sites_held(variables: Variables, courses: tuple[str, ...], period: int) -> dict[str, Sum]:
    parts = defaultdict(list)
    for room, held in variables.rooms_held(courses, period).items():
        if site := variables.problem.room[room].site:
            parts[site].append(held)
    return {site: total(held) for site, held in parts.items()}
