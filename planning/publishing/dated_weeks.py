"""The week that a reader is shown, the way to the other weeks, and the term's weeks in words."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import groupby
from operator import methodcaller

from django.utils.formats import date_format
from django.utils.translation import gettext

from planning.publishing.dated.viewpoints import Viewpoint
from planning.publishing.dated.week import Link, date_in, dated_grid, week_start, week_starts
from planning.publishing.models import Version
from planning.runs.grids import WeekGrid, lay_out
from planning.runs.session_wording import weeks_text
from planning.runs.week_layout import term_days
from planning.terms.weeks import ALTERNATING, TeachingWeek, teaching_weeks


@dataclass(frozen=True)
class ShownWeek:
    """For `publishing/week_steps.html`. Weeks are named by their first days."""

    grid: WeekGrid
    start: date | None
    """It is None for the usual week."""
    now: date | None
    """The week on which the page opens while the term runs."""
    options: list[tuple[date, str]]
    label: str
    notes: list[str]

    @property
    def previous(self) -> date | None:
        return max((day for day, _ in self.options if self.start and day < self.start), default=None)

    @property
    def next(self) -> date | None:
        if not self.start:
            return self.now or next((day for day, _ in self.options), None)
        return min((day for day, _ in self.options if day > self.start), default=None)

    @property
    def kept(self) -> dict[str, str]:
        """What keeps this week in the address of another timetable. A bookmark of today's goes on showing today."""
        return {} if self.start == self.now else {"week": self.start.isoformat() if self.start else ""}


def shown_week(
    viewpoint: Viewpoint, version: Version, asked: str | None, *, fixed: bool = False, link: Link | None = None
) -> ShownWeek:
    """Return the week that has the date `asked`, and the version's usual week for any other text.

    If none is asked for while the term runs, it is this week, unless `fixed` holds.
    """
    semester = viewpoint.semester
    starts, usual = week_starts(semester), usual_grid(viewpoint, version)
    weeks = teaching_weeks(semester.term, semester.weekly(version).problem)
    now, day = None if fixed else _this_week(viewpoint, starts), date_in(asked)
    start = now if asked is None else day and week_start(semester, day)
    options = week_options(usual, weeks, starts)
    if not start or start not in starts:
        return ShownWeek(usual, None, now, options, "", week_notes(usual, weeks))
    return ShownWeek(dated_grid(viewpoint, start, link), start, now, options, label_of(start, weeks), [])


def usual_grid(viewpoint: Viewpoint, version: Version) -> WeekGrid:
    version = viewpoint.semester.weekly(version).version
    blocks = viewpoint.weekly_blocks(version).values()
    return lay_out(version.problem, viewpoint.title, blocks, term_days(version.problem))


def _this_week(viewpoint: Viewpoint, starts: Sequence[date]) -> date | None:
    """Once its teaching is over, as on a weekend or in a break, that is the next week in which anything happens."""
    semester, term = viewpoint.semester, viewpoint.semester.term
    today = term.today()
    if not (term.starts_on and term.ends_on and term.starts_on <= today <= term.ends_on):
        return None
    taught = semester.calendar(semester.versions_from_today()[0])
    start = week_start(semester, today)
    coming = week_start(semester, min((day for day in taught if day >= today), default=today))
    if coming == start or coming not in starts:
        return start
    sooner = semester.meetings(today, coming - timedelta(1), viewpoint.includes)
    return week_start(semester, sooner[0].date) if sooner else coming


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
