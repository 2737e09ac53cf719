"""A weekly timetable on the term's calendar. Dates are not frozen: a holiday entered later counts at once."""

from collections.abc import Sequence
from dataclasses import replace

from django.utils.formats import date_format
from django.utils.translation import gettext

from planning.runs.grids import Band, Block, WeekGrid
from planning.terms.weeks import TeachingWeek, dates_of


def week_label(week: TeachingWeek) -> str:
    short = gettext("j M")  # Translators: a day and month in Django's date format
    first, last = (date_format(pick(week.dates.values()), short) for pick in (min, max))
    return first if first == last else f"{first} – {last}"


def alternation(weeks: Sequence[TeachingWeek]) -> dict[str, list[str]]:
    """Return the dates of the A weeks and of the B weeks."""
    return {name: [week_label(week) for week in weeks if week.name == name] for name in ("A", "B") if weeks}


def in_week(grid: WeekGrid, week: TeachingWeek) -> WeekGrid:
    """Return the grid with only the sessions that take place in this week, and with dates on its days."""

    def held(block: Block) -> bool:
        return bool(dates_of([week], grid.days[block.day].name, block.course.weeks))

    def dated(block: Block) -> Block:
        return block

    def thinned(band: Band) -> Band:
        stacks = [replace(stack, blocks=[dated(b) for b in stack.blocks if held(b)]) for stack in band.stacks]
        return replace(band, stacks=[stack for stack in stacks if stack.blocks])

    days = []
    for day in grid.days:
        on = week.dates.get(day.name)
        days.append(
            replace(
                day,
                name=f"{day.name} · {date_format(on, gettext('j M')) if on else gettext('no teaching')}",
                cells=[replace(cell, closed=cell.closed or not on) for cell in day.cells],
                bands=[band for band in map(thinned, day.bands) if band.stacks],
            )
        )
    return replace(grid, days=days, blocks=[dated(block) for block in grid.blocks if held(block)])
