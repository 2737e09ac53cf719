"""Which dates of a term are taught, and the number and letter of each teaching week.

The optimizer knows no dates, only `teaching_weeks`: a letter for each week. Until a course names single weeks or a file
states the letters, that is `ALTERNATING`, which stands for a term of any length. From then on it follows the dates.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Literal, get_args

from django.utils.translation import gettext as _

from optimizer.problem import Problem, WeekName
from planning.terms.day_names import languages_of, weekday_of
from planning.terms.models import Term

ALTERNATING: tuple[WeekName, ...] = ("A", "B")
Weekday = Literal["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]
WEEKDAY_KEYS: tuple[Weekday, ...] = get_args(Weekday)


@dataclass(frozen=True)
class TeachingWeek:
    number: int
    """Teaching weeks are counted from 1. A week that is all holiday has no number."""
    name: WeekName
    starts_on: date
    """The first day of the calendar week, taught or not."""
    taught: dict[date, str]
    """Each date on which there is teaching, in order, with the day of the grid that it follows."""

    @property
    def first(self) -> date:
        return min(self.taught)

    @property
    def last(self) -> date:
        return max(self.taught)

    def is_among(self, stated: str | Sequence[int] | None) -> bool:
        """Tell whether a course with these `weeks` runs in this week."""
        return self.name == stated if stated and isinstance(stated, str) else not stated or self.number in stated


def working_days() -> list[str]:
    """Monday to Friday in the reader's language."""
    return [_("Mon"), _("Tue"), _("Wed"), _("Thu"), _("Fri")]


def weekdays(days: Sequence[str]) -> dict[str, int]:
    """Each grid day's weekday. Unless all the names are known, the days count from Monday."""
    languages = languages_of(days)
    known = {day: weekday for day in days if (weekday := weekday_of(day, languages)) is not None}
    return known if len(set(known.values())) == len(days) else {day: i for i, day in enumerate(days)}


def first_weekday(days: Sequence[str]) -> int:
    """Monday, unless the grid runs across it, as from Sunday to Thursday."""
    numbers = list(weekdays(days).values())
    return 0 if numbers == sorted(numbers) else numbers[0]


def teaching_weeks(term: Term, problem: Problem | None = None) -> list[TeachingWeek]:
    """Return the weeks in which anything is taught, each with its number, letter and dates. Without dates, none.

    For a timetable, pass its problem, since the term's days and letters may have changed after it was made.
    """
    if not (term.starts_on and term.ends_on):
        return []
    weeks = alternate(
        problem.days if problem else list(term.days.values_list("name", flat=True)),
        (term.starts_on, term.ends_on),
        list(term.holidays.values_list("starts_on", "ends_on")),
        term.week_corrections.values_list("date", "week"),
        term.day_swaps.values_list("date", "follows"),
    )
    stated = tuple(problem.teaching_weeks if problem else term.teaching_weeks)
    if stated == ALTERNATING:
        return weeks
    return [replace(week, name=name) for week, name in zip(weeks, continued(stated, len(weeks)), strict=True)]


def stated_count(term: Term) -> int | None:
    """Return the number of teaching weeks that the optimizer is told of, unless it knows only that they alternate."""
    return None if tuple(term.teaching_weeks) == ALTERNATING else len(term.teaching_weeks)


def continued(letters: Sequence[WeekName], count: int) -> tuple[WeekName, ...]:
    """Return `count` letters: these, and as many more as needed in alternation."""
    own = list(letters[:count])
    while len(own) < count:
        own.append("B" if own[-1:] == ["A"] else "A")
    return tuple(own)


def dates_of(weeks: Iterable[TeachingWeek], day: str, only: str | Sequence[int] | None = None) -> list[date]:
    """The dates of a session on this day of the grid. `only` is its course's `weeks`."""
    return [on for week in weeks if week.is_among(only) for on, own in week.taught.items() if own == day]


def alternate(
    days: Sequence[str],
    span: tuple[date, date],
    holidays: Sequence[tuple[date, date]] = (),
    corrections: Iterable[tuple[date, str]] = (),
    swaps: Iterable[tuple[date, str]] = (),
) -> list[TeachingWeek]:
    """A and B alternate over the teaching weeks, from A. A week that is all holiday is not counted.

    A correction names the week that holds its date, or the next teaching week if that one is not taught. A swap gives
    a date the timetable of another weekday, unless the date is a holiday.
    """
    first, last = span
    day_on = {weekday: day for day, weekday in weekdays(days).items()}
    swapped = {on: WEEKDAY_KEYS.index(follows) for on, follows in swaps}
    start = first - timedelta((first.weekday() - first_weekday(days)) % 7)
    pending = sorted(corrections)
    weeks: list[TeachingWeek] = []
    while start <= last:
        taught = {
            on: day
            for on in (start + timedelta(offset) for offset in range(7))
            if (day := day_on.get(swapped.get(on, on.weekday())))
            and first <= on <= last
            and not any(begin <= on <= end for begin, end in holidays)
        }
        following = start + timedelta(7)
        if taught:
            stated = [name for on, name in pending if on < following]
            del pending[: len(stated)]
            is_b = stated[-1] == "B" if stated else bool(weeks) and weeks[-1].name == "A"
            weeks.append(TeachingWeek(len(weeks) + 1, "B" if is_b else "A", start, taught))
        start = following
    return weeks
