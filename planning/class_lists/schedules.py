"""When a row's class meets: its weekdays, times, weeks and dates."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from optimizer.formats.decoding import shown
from optimizer.text import Text, say
from planning.class_lists import times
from planning.class_lists.cell_texts import TIME_FIELDS, Texts
from planning.class_lists.dates import DATE, dates_in, every_week, is_date_range, is_month_first
from planning.class_lists.meetings import Report, StatedWeeks
from planning.class_lists.names import is_placeholder
from planning.class_lists.rhythms import Rhythm, rhythms_in
from planning.sheets.tables.cells import BadValue
from planning.sheets.tables.grammar import MIDNIGHT, NOON, QUARTER, Span, When
from planning.terms.schema import TERM_DAYS

USUAL_MINUTES = 90
NO_TIME = say("It has no time.")
_FIELDS = (*TIME_FIELDS, "day", "duration", "weeks", "date", "first_date", "last_date", "start_as_written")
_WEEK_A = say("It is held every other week. The list does not say in which, so the A weeks are taken.")
_UNKNOWN_WEEKS = say("Its weeks cannot be read, so it is taken to run every week.")


class Schedule(NamedTuple):
    weekday: int
    start: int
    end: int
    weeks: StatedWeeks
    dates: frozenset[date]
    is_dated: bool
    remark: Text | None


class ScheduleReader:
    """It first looks at whole columns, to learn how the list writes its days, times and dates."""

    def __init__(self, rows: Sequence[Texts], report: Report) -> None:
        def column(*names: str) -> set[str]:
            return {texts[name] for texts in rows for name in names} - {""}

        days = {text for text in column("day") if not is_placeholder(text)}
        self.grammar = times.grammar_for(days or column("time", "start"), column(*TIME_FIELDS))
        self.monday = times.number_of_monday(days, report)
        self.minutes = times.duration_reader(column("duration"))
        self.rhythms = rhythms_in(column("weeks"), report)
        stated = {(texts["date"], texts["day"]) for texts in rows if texts["date"] and texts["day"]}
        weekdays = [(text, own[0]) for text, day in stated if len(own := self._days_if_any(day)) == 1]
        self.month_first = is_month_first(
            column("date", "first_date", "last_date", "start_as_written"), report, weekdays
        )
        self.usual_minutes = self._usual_minutes(column("time", "start"))
        self.has_guessed_ends = False
        self._known: dict[tuple[str, ...], list[Schedule] | Text] = {}

    def read(self, texts: Texts) -> list[Schedule] | Text:
        """Return the schedules of a row, or the reason why it has none."""
        key = tuple(texts[name] for name in _FIELDS)
        if key not in self._known:
            try:
                self._known[key] = list(self._schedules(texts)) or say("None of its dates falls on its weekday.")
            except BadValue as error:
                self._known[key] = error.causes[0]
        return self._known[key]

    def _schedules(self, texts: Texts) -> Iterator[Schedule]:
        found = [(when.days, self._with_end(span, texts)) for when in self._times(texts) for span in when.spans]
        if not found:
            raise BadValue(NO_TIME)
        dates, is_range = self._dates(texts)
        rhythm = self.rhythms.get(texts["weeks"])
        for days, (start, end) in found:
            if dates and not is_range:
                yield from (Schedule(day.weekday(), start, end, None, frozenset([day]), True, None) for day in dates)
                continue
            if rhythm == "once":
                raise BadValue(say("It is a single event, and not part of the weekly timetable."))
            days = days or self._days(texts["day"])
            if not days and dates and dates[0].weekday() == dates[1].weekday():
                days = (dates[0].weekday(),)
            if not days:
                raise BadValue(say("It has no weekday and no single date."))
            for weekday in days:
                step = 2 if rhythm == "fortnightly" else 1
                held = frozenset(every_week(dates[0], dates[1], weekday, step) if dates else ())
                weeks, remark = (None, None) if dates and step == 2 else _weeks(rhythm)
                if held or not dates:
                    yield Schedule(weekday, start, end, weeks, held, len(held) == 1, remark)

    def _times(self, texts: Texts) -> list[When]:
        start, end = texts["start"], texts["end"]
        if is_placeholder(text := start or texts["time"]):
            return []
        if start and end:
            with suppress(BadValue):  # Read together, “6:00” and “7:15 PM” are both in the evening.
                return self.grammar.read(f"{start}-{end}")
        return self.grammar.read(text)

    def _with_end(self, span: Span, texts: Texts) -> tuple[int, int]:
        start, end = span.start, span.end
        if not start:
            raise BadValue(NO_TIME)  # Campus systems write midnight where there is none.
        if end is None and texts["end"]:
            end = self.grammar.span(texts["end"]).start
            end += NOON * (end < start < end + NOON < start + 9 * 60)
        elif end is None and not is_placeholder(texts["duration"]):
            end = start + self.minutes(texts["duration"]) - 2 * QUARTER * span.has_quarter * (self.minutes("1") == 60)
        elif end is None:
            end, self.has_guessed_ends = min(start + self.usual_minutes, MIDNIGHT), True
        if not start < end <= MIDNIGHT:
            raise BadValue(say("It must end after it starts, and on the same day."))
        return start, end

    def _days(self, text: str) -> tuple[int, ...]:
        if is_placeholder(text):
            return ()
        if self.monday is not None and times.DAY_NUMBERS.fullmatch(text):
            return times.numbered_days(text, self.monday)
        return self.grammar.days(re.sub(r"(?<=[A-Z])[-_.]{2,}|^[-_.]+|[-_]+$", " ", text))  # as in “-T-R---”

    def _days_if_any(self, text: str) -> tuple[int, ...]:
        try:
            return self._days(text)
        except BadValue:
            return ()

    def _dates(self, texts: Texts) -> tuple[list[date], bool]:
        """Return the row's dates, and whether they are the two ends of a range."""
        stated = [texts["date"]] if texts["date"] else [texts["first_date"], texts["last_date"]]
        stated = [text for text in stated if not is_placeholder(text)]
        dates = []
        for text in stated:
            if not (own := dates_in(text, self.month_first)):
                raise BadValue(say("“%(value)s” is not a date such as 2026-10-19 or 19.10.2026.", value=shown(text)))
            dates += own
        if not stated and DATE.search(texts["start_as_written"]):
            return dates_in(texts["start_as_written"], self.month_first)[:1], False
        is_range = len(set(dates)) == len(dates) == 2 and (len(stated) == 2 or is_date_range(stated[0]))
        if is_range and not 0 < (dates[1] - dates[0]).days < TERM_DAYS:
            raise BadValue(say("Its last date is before its first, or more than two years after it."))
        return list(dict.fromkeys(dates)), is_range

    def _usual_minutes(self, texts: set[str]) -> int:
        """A class without an end must not run into the next one, so it lasts no longer than starts are apart."""
        starts: set[int] = set()
        for text in texts:
            with suppress(BadValue):
                starts.update(span.start for when in self.grammar.read(text) for span in when.spans)
        return min([USUAL_MINUTES, *(b - a for a, b in pairwise(sorted(starts)) if b - a >= 45)])


def _weeks(rhythm: Rhythm) -> tuple[StatedWeeks, Text | None]:
    match rhythm:
        case "fortnightly":
            return "A", _WEEK_A
        case "unknown" | "once":
            return None, _UNKNOWN_WEEKS
        case _:
            return rhythm, None
