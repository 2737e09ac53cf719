"""A weekly timetable on the term's calendar. Dates are not frozen: a holiday entered later counts at once."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from itertools import groupby
from operator import methodcaller

from django.utils.formats import date_format
from django.utils.translation import gettext

from optimizer import Problem
from optimizer.weeks import numbers_of
from planning.runs.attendance import Fit
from planning.runs.grids import Block, DayHeading, WeekGrid, lay_out
from planning.runs.session_wording import fit_texts, weeks_text
from planning.terms.weeks import ALTERNATING, TeachingWeek, dates_of


def week_label(week: TeachingWeek) -> str:
    return _span(week.first, week.last)


def _span(*ends: date) -> str:
    short = gettext("j M")  # Translators: a day and month in Django's date format
    return " – ".join(dict.fromkeys(date_format(day, short) for day in ends))


def week_options(grid: WeekGrid, weeks: Sequence[TeachingWeek]) -> list[tuple[TeachingWeek, str]]:
    """Return each week with its dates, and with its number or letter if the grid's sessions go by those."""
    numbered, lettered = bool(_week_lists(grid)), "weeks" in grid.marks
    options = []
    for week in weeks:
        name = weeks_text([week.number] if numbered else week.name if lettered else None)
        name += f" ({week.name})" if numbered and lettered else ""
        options.append((week, " · ".join(filter(None, [week_label(week), name]))))
    return options


def week_notes(grid: WeekGrid, weeks: Sequence[TeachingWeek]) -> list[str]:
    """Tell the dates of the A and B weeks, and of each list of weeks, as far as the grid's sessions name them."""
    notes = []
    for name in ALTERNATING if "weeks" in grid.marks else ():
        if dates := ", ".join(week_label(week) for week in weeks if week.name == name):
            notes.append(gettext("%(week)s weeks: %(dates)s") % {"week": name, "dates": dates})
    for numbers in _week_lists(grid):
        runs = [list(run) for held, run in groupby(weeks, methodcaller("is_among", numbers)) if held]
        if dates := ", ".join(_span(run[0].first, run[-1].last) for run in runs):
            notes.append(f"{weeks_text(numbers)}: {dates}")
    return notes


def _week_lists(grid: WeekGrid) -> list[tuple[int, ...]]:
    return sorted({block.course.weeks for block in grid.blocks if isinstance(block.course.weeks, tuple)})


def _number_in(problem: Problem, week: TeachingWeek) -> int:
    """Return the problem's teaching week that stands for this one. The problem may know fewer weeks than the dates."""
    if problem.teaching_weeks != ALTERNATING and week.number <= len(problem.teaching_weeks):
        return week.number
    return max(numbers_of(week.name, problem.teaching_weeks), default=len(problem.teaching_weeks))


def in_week(problem: Problem, grid: WeekGrid, week: TeachingWeek) -> WeekGrid:
    """Return the grid with only the sessions that take place in this week, and with dates on its days."""
    only = frozenset([_number_in(problem, week)])

    def held(block: Block) -> bool:
        return bool(dates_of([week], grid.days[block.day].name, block.course.weeks))

    def dated(block: Block) -> Block:
        if not block.fit:
            return block
        fit = Fit(only, {group: weeks & only for group, weeks in block.fit.weeks.items()})
        return replace(block, fit=fit, fits=fit_texts(problem, fit))

    days = [
        DayHeading(name, week.dates.get(name), name not in week.dates, day) for day, name in enumerate(problem.days)
    ]
    return lay_out(problem, grid.title, [dated(block) for block in grid.blocks if held(block)], days)
