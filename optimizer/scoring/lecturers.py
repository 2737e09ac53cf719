"""The criteria counted per lecturer."""

import math
from collections.abc import Iterator
from itertools import pairwise

from optimizer.scoring.cases import Case
from optimizer.scoring.week import Week, uses_in

DAY_GAPS = ("one_day_gap", "two_day_gap", "three_day_gap")


def back_to_back_teaching(week: Week) -> Iterator[Case]:
    """This is the paper's z2."""
    for lecturer, periods in week.lecturers:
        if lecturer.within_day == "breaks":
            for pair in week.adjacent(periods):
                yield week.case("back_to_back_teaching", uses_in(periods, *pair), lecturer=lecturer.id)


def teaching_gap(week: Week) -> Iterator[Case]:
    """This is the paper's z3."""
    for lecturer, periods in week.lecturers:
        if lecturer.within_day == "consecutive":
            for p, q in pairwise(periods):
                if week.grid.day(p) == week.grid.day(q) and week.grid.between(p, q):
                    yield week.case("teaching_gap", uses_in(periods, p, q), lecturer=lecturer.id)


def spacing_of_days(week: Week) -> Iterator[Case]:
    """These are the paper's z4 to z7."""
    for lecturer, periods in week.lecturers:
        if not lecturer.across_week:
            continue
        for p, q in pairwise(periods):
            free_days = week.grid.day(q) - week.grid.day(p) - 1
            if lecturer.across_week == "spread" and free_days == 0:
                yield week.case("adjacent_teaching_days", uses_in(periods, p, q), lecturer=lecturer.id)
            elif lecturer.across_week == "consecutive" and free_days > 0:
                yield week.case(DAY_GAPS[min(free_days, 3) - 1], uses_in(periods, p, q), lecturer=lecturer.id)


def teaching_day_count(week: Week) -> Iterator[Case]:
    """This is the paper's z8."""
    for lecturer, periods in week.lecturers:
        if lecturer.teaching_days and (off := abs(len(week.by_day(periods)) - lecturer.teaching_days)):
            yield week.case("teaching_day_count", uses_in(periods, *periods), lecturer=lecturer.id, amount=off)


def uneven_daily_load(week: Week) -> Iterator[Case]:
    """This is the paper's z9."""
    for lecturer, periods in week.lecturers:
        if lecturer.teaching_days:
            mean = len(uses_in(periods, *periods)) / lecturer.teaching_days
            for busy in week.by_day(periods).values():
                uses = uses_in(periods, *busy)
                if (off := max(len(uses) - math.ceil(mean), math.floor(mean) - len(uses))) > 0:
                    yield week.case("uneven_daily_load", uses, lecturer=lecturer.id, amount=off)


def room_change(week: Week) -> Iterator[Case]:
    """This is the paper's z10."""
    for lecturer, periods in week.lecturers:
        for p, q in week.adjacent(periods):
            left, entered = periods[p][-1].room, periods[q][0].room
            if left and entered and left != entered:
                yield week.case("room_change", uses_in(periods, p, q), lecturer=lecturer.id)


CRITERIA = (back_to_back_teaching, teaching_gap, spacing_of_days, teaching_day_count, uneven_daily_load, room_change)
