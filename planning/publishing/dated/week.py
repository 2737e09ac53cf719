"""One calendar week of a timetable as a grid, with all that is cancelled, moved or added in it."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date, timedelta

from django.utils.dates import WEEKDAYS, WEEKDAYS_ABBR
from django.utils.translation import gettext

from optimizer import Problem
from optimizer.weeks import numbers_of
from planning.publishing.dated.meeting import DatedMeeting
from planning.publishing.dated.semester import Semester
from planning.publishing.dated.snapshots import changes_in_words
from planning.publishing.dated.viewpoints import Viewpoint
from planning.runs.attendance import Fit
from planning.runs.grids import Block, DayHeading, WeekGrid, lay_out
from planning.runs.session_wording import fit_texts
from planning.terms.schema import YEARS
from planning.terms.shown_days import shown_day
from planning.terms.weeks import ALTERNATING, TeachingWeek, first_weekday, weekdays

WEEK = timedelta(7)
Link = Callable[[DatedMeeting], tuple[str, str] | None]
"""Returns the address and the text of a link in a meeting's details."""


def week_start(semester: Semester, day: date) -> date:
    """Return the first day of the calendar week that has this day. The term must have a version."""
    return day - timedelta((day.weekday() - first_weekday(_problem_on(semester, day).days)) % 7)


def date_in(text: str | None) -> date | None:
    """Read a date from an address."""
    try:
        day = date.fromisoformat(text or "")
    except ValueError:
        return None
    return day if day.year in YEARS else None


def week_starts(semester: Semester) -> list[date]:
    """Return the first day of each week of the term, and of each other week in which anything has been put."""
    term = semester.term
    days = set(term.date_changes.order_by().values_list("new_date", flat=True).distinct())
    days |= set(term.events.order_by().values_list("dates__date", flat=True).distinct())
    if term.starts_on and term.ends_on:
        days |= {
            term.ends_on,
            *(term.starts_on + timedelta(n) for n in range(0, (term.ends_on - term.starts_on).days, 7)),
        }
    return sorted({week_start(semester, day) for day in days if day})


def dated_grid(viewpoint: Viewpoint, day: date, link: Link | None = None) -> WeekGrid:
    """Lay out the week that has this day. A day outside the term's grid is shown only if anything happens on it."""
    semester = viewpoint.semester
    first = week_start(semester, day)
    last, problem = first + WEEK - timedelta(1), _problem_on(semester, first + WEEK - timedelta(1))
    shown = [(m.date, _in_its_week(viewpoint, m), m) for m in semester.meetings(first, last, viewpoint.includes)]
    for meeting in semester.changed_from(first, last):
        has_left = meeting.moved or not viewpoint.includes(meeting)
        if has_left and meeting.change and viewpoint.includes(meeting.original) and semester.is_planned(meeting.change):
            text = " · ".join(changes_in_words(meeting.original, meeting, named=viewpoint.named))
            trace = replace(viewpoint.block(meeting.original), status="away", status_text=text, note=meeting.note)
            shown.append((meeting.original.date, trace, meeting))
    usual, busy = set(weekdays(problem.days).values()), {on for on, _, _ in shown}
    dates = [on for on in (first + timedelta(n) for n in range(7)) if on.weekday() in usual or on in busy]
    blocks = []
    for on, block, meeting in shown:
        url, url_text = (link and link(meeting)) or ("", "")
        blocks.append(replace(block, day=dates.index(on), url=url, url_text=url_text))
    return lay_out(problem, viewpoint.title, blocks, [_heading(semester, problem, on) for on in dates])


def _problem_on(semester: Semester, day: date) -> Problem:
    return semester.weekly(semester.version_on(day) or semester.versions[0]).problem


def _heading(semester: Semester, problem: Problem, on: date) -> DayHeading:
    positions = {weekday: problem.days.index(name) for name, weekday in weekdays(problem.days).items()}
    own = positions.get(on.weekday())
    name = str(WEEKDAYS_ABBR[on.weekday()]) if own is None else shown_day(problem.days[own], problem)
    version = semester.version_on(on) or semester.versions[0]
    if on not in semester.calendar(version):
        holiday = next((h.name for h in semester.holidays if h.starts_on <= on <= h.ends_on), "")
        return DayHeading(name, on, closed=own is not None or bool(holiday), grid_day=own, note=holiday)
    followed = weekdays(semester.weekly(version).problem.days)[semester.calendar(version)[on][1]]
    note = "" if followed == on.weekday() else gettext("%(weekday)s’s timetable") % {"weekday": WEEKDAYS[followed]}
    return DayHeading(name, on, grid_day=positions.get(followed), note=note)


def _in_its_week(viewpoint: Viewpoint, meeting: DatedMeeting) -> Block:
    """Return the meeting's block. For a tutorial, it says whom the session fits in this very week."""
    block = viewpoint.block(meeting)
    if not (block.fit and meeting.version):
        return block
    problem, (week, _) = meeting.version.problem, viewpoint.semester.calendar(meeting.version)[meeting.date]
    only = frozenset([_number_in(problem, week)])
    fit = Fit(only, {group: weeks & only for group, weeks in block.fit.weeks.items()})
    return replace(block, fit=fit, fits=fit_texts(problem, fit))


def _number_in(problem: Problem, week: TeachingWeek) -> int:
    """Return the problem's teaching week that stands for this one. The problem may know fewer weeks than the dates."""
    if problem.teaching_weeks != ALTERNATING and week.number <= len(problem.teaching_weeks):
        return week.number
    return max(numbers_of(week.name, problem.teaching_weeks), default=len(problem.teaching_weeks))
