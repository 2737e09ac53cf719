"""The weeks of a term in words, for the list of dates and for the notes under a usual week."""

from collections.abc import Sequence
from datetime import date, timedelta
from itertools import groupby
from operator import methodcaller

from django.utils.formats import date_format
from django.utils.translation import gettext

from planning.runs.grids import WeekGrid
from planning.runs.session_wording import weeks_text
from planning.terms.weeks import ALTERNATING, TeachingWeek


def week_label(week: TeachingWeek) -> str:
    return _span(week.first, week.last)


def label_of(start: date, weeks: Sequence[TeachingWeek]) -> str:
    """Return the dates of the calendar week that begins on this day, as far as they are taught if any is."""
    return next((week_label(week) for week in weeks if week.starts_on == start), _span(start, start + timedelta(6)))


def _span(*ends: date) -> str:
    short = gettext("j M")  # Translators: a day and month in Django's date format
    return " – ".join(dict.fromkeys(date_format(day, short) for day in ends))


def week_options(grid: WeekGrid, weeks: Sequence[TeachingWeek], starts: Sequence[date]) -> list[tuple[date, str]]:
    """Return each calendar week with its dates, and with its number or letter if the grid's sessions go by those."""
    numbered, lettered = bool(_week_lists(grid)), "weeks" in grid.marks
    names = {}
    for week in weeks:
        names[week.starts_on] = weeks_text([week.number] if numbered else week.name if lettered else None)
        names[week.starts_on] += f" ({week.name})" if numbered and lettered else ""
    free = gettext("no teaching")
    return [(start, " · ".join(filter(None, [label_of(start, weeks), names.get(start, free)]))) for start in starts]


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
