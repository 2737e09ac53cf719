"""The term's days, dates, holidays and teaching weeks, as the meetings show them."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import cache
from itertools import accumulate, groupby

from django.utils.translation import gettext as _

from optimizer import limits
from optimizer.text import Text, say
from planning.class_lists.meetings import Meeting, Report, StatedWeeks, grouped
from planning.terms.schema import Record
from planning.terms.weeks import alternate, continued, first_weekday, working_days

USUAL_WEEKS = 14
"""A term is taken to be at least this long if some rows name their weeks and others just say “weekly”."""
FEWEST_MISSED = 3
"""A date without any class is a holiday if at least so many weekly meetings skip it."""
FRIDAY, SUNDAY = 4, 6
_NOT_CHOSEN = say("Its date is not among those that you chose.")


def days_of(meetings: Sequence[Meeting]) -> dict[int, str]:
    """Return the grid's days in order, by weekday: the working week, and any other day with a class."""
    used = {meeting.weekday for meeting in meetings}
    names = [*working_days(), _("Sat"), _("Sun")]
    if SUNDAY in used and FRIDAY not in used:
        return {day: names[day] for day in (5, 6, 0, 1, 2, 3) if day in used or day < FRIDAY}
    return {day: names[day] for day in sorted(used | set(range(5)))}


def within_a_year(meetings: list[Meeting], report: Report) -> list[Meeting]:
    """Keep the year that has most of the dates, since a term cannot be longer. A mistyped year is then left out."""
    counts = Counter(day for meeting in meetings for day in meeting.dates)
    days, length = sorted(counts), timedelta(weeks=limits.TEACHING_WEEKS - 1)
    if not days or days[-1] - days[0] < length:
        return meetings
    before = [0, *accumulate(counts[day] for day in days)]
    first = days[max(range(len(days)), key=lambda at: before[bisect_left(days, days[at] + length)] - before[at])]
    reason = say("Its date is not within the year that most rows are in.")
    return between(meetings, first, first + length - timedelta(1), report, reason)


def between(
    meetings: list[Meeting], first: date | None, last: date | None, report: Report, reason: Text = _NOT_CHOSEN
) -> list[Meeting]:
    """Keep the dates from `first` to `last`, and the meetings that have no dates."""
    if not (first or last):
        return meetings
    kept = []
    for meeting in meetings:
        dates = frozenset(day for day in meeting.dates if (first or day) <= day <= (last or day))
        if dates or not meeting.dates:
            kept.append(replace(meeting, dates=dates))
        else:
            report.leave_out(meeting.rows, reason)
    return kept


def with_weeks(meetings: list[Meeting], report: Report) -> tuple[list[Meeting], Record]:
    """Return the meetings with their teaching weeks, and the term's own values for its calendar."""
    held = {day for meeting in meetings for day in meeting.dates}
    # The dates of one sample week say nothing about the term.
    if held and (max(held) - min(held)).days >= 7:
        return _from_dates(meetings, held)
    numbered = [meeting.weeks for meeting in meetings if isinstance(meeting.weeks, tuple)]
    if not numbered:
        return meetings, {}
    count = max(weeks[-1] for weeks in numbered)
    if len(numbered) < len(meetings) and count < USUAL_WEEKS and max(map(len, numbered)) < 10:
        count = USUAL_WEEKS
        report.guesses.append(say("The term is taken to have %(count)s teaching weeks.", count=count))
    every = tuple(range(1, count + 1))
    meetings = [replace(meeting, weeks=None) if meeting.weeks == every else meeting for meeting in meetings]
    return meetings, {"teaching_weeks": list(continued((), count))}


def _from_dates(meetings: list[Meeting], held: set[date]) -> tuple[list[Meeting], Record]:
    days = days_of(meetings)
    names = list(days.values())
    first, last = min(held), max(held)
    holidays = list(_ranges(_free_dates(meetings, held, first_weekday(names))))
    weeks = alternate(names, (first, last), holidays)
    taught = {
        weekday: {on: week for week in weeks for on, own in week.taught.items() if own == name}
        for weekday, name in days.items()
    }
    numbers = {weekday: {week.number for week in own.values()} for weekday, own in taught.items()}

    @cache
    def weeks_of(weekday: int, dates: frozenset[date], stated: StatedWeeks) -> frozenset[int]:
        own = [taught[weekday][day] for day in dates]
        return frozenset(week.number for week in [week for week in own if week.is_among(stated)] or own)

    found = {}
    for alike in grouped((m for m in meetings if m.dates), lambda m: (m.what, m.lecturers, m.groups)).values():
        own = [weeks_of(meeting.weekday, meeting.dates, meeting.weeks) for meeting in alike]
        # A class's Mondays and Wednesdays have the same weeks if they differ only by holidays.
        together = frozenset().union(*own)
        is_same = all(together & numbers[m.weekday] == its for m, its in zip(alike, own, strict=True))
        possible = set().union(*(numbers[meeting.weekday] for meeting in alike))
        for meeting, its in zip(alike, own, strict=True):
            found[id(meeting)] = _shortest(together, possible) if is_same else _shortest(its, numbers[meeting.weekday])
    values = {
        "starts_on": first.isoformat(),
        "ends_on": last.isoformat(),
        "holidays": [{"starts_on": begin.isoformat(), "ends_on": end.isoformat()} for begin, end in holidays],
    }
    # Week numbers on a row without dates cannot be matched to the dates of the others.
    undated: dict[StatedWeeks, StatedWeeks] = {"A": "A", "B": "B"}
    return [replace(m, weeks=found.get(id(m), undated.get(m.weeks))) for m in meetings], values


def _shortest(own: Collection[int], taught: Collection[int]) -> StatedWeeks:
    """`taught` has the weeks in which the meeting's weekday is no holiday."""
    if len(own) == len(taught):
        return None
    if len(own) > 2 and sorted(own) == [number for number in sorted(taught) if number % 2 == min(own) % 2]:
        return "A" if min(own) % 2 else "B"
    return tuple(sorted(own))


def _free_dates(meetings: Sequence[Meeting], held: set[date], week_begins: int) -> list[date]:
    """Return the dates of whole weeks without a class, and those that all of a weekday's classes skip."""

    def week_of(day: date) -> date:
        return day - timedelta((day.weekday() - week_begins) % 7)

    busy_weeks, first = set(map(week_of, held)), min(held)
    spans = grouped(((min(m.dates), max(m.dates)) for m in meetings if m.dates), lambda span: span[0].weekday())
    return [
        day
        for day in (first + timedelta(offset) for offset in range((max(held) - first).days))
        if day not in held
        and (
            week_of(day) not in busy_weeks
            or sum(begin < day < end for begin, end in spans.get(day.weekday(), ())) >= FEWEST_MISSED
        )
    ]


def _ranges(dates: Sequence[date]) -> Iterator[tuple[date, date]]:
    for _offset, run in groupby(enumerate(dates), lambda item: item[1].toordinal() - item[0]):
        own = [day for _position, day in run]
        yield own[0], own[-1]
