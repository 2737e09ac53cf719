"""Matching the days and times that the grammar has read to the periods of a term's grid."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from enum import Enum, auto

from optimizer.formats.decoding import shown
from optimizer.formats.faults import with_hint
from optimizer.grid import minute_of, period_label
from optimizer.text import Text, say
from planning.sheets.tables.cells import BadValue, Cell
from planning.sheets.tables.clocks import span_in
from planning.sheets.tables.grammar import MIDNIGHT, NOON, QUARTER, Grammar, Span, UnknownDay, When, clock_text
from planning.terms.day_names import LANGUAGES, languages_of, weekday_of, weekdays_in

_MOST_NAMED = 12


class Spans(Enum):
    """Which slots a span stands for."""

    BLOCK = auto()
    """Every slot that it overlaps, as for the times at which somebody cannot teach."""
    FILL = auto()
    """Every slot of which it covers more than half."""
    START = auto()
    """The slots in which its sessions start. It must begin with a slot."""


class Week:
    """A term's days and slots. Its methods raise BadValue.

    `moved` has the new start of each slot that is being shifted, so that a file may still name the old one.
    """

    def __init__(
        self, days: Sequence[str], slots: Sequence[tuple[str, str]], moved: dict[str, str] | None = None
    ) -> None:
        self.days, self.starts = days, [start for start, _ in slots]
        self.slots = {start: (minute_of(start), minute_of(end)) for start, end in slots}
        self.moved = {old: new for old, new in (moved or {}).items() if old not in self.slots}
        self.labels = {period_label(day, start) for day in days for start in self.starts}
        self.notes: dict[str, Text] = {}
        """How each text was read that might have meant something else."""
        languages = languages_of(days)
        self._weekdays = [weekday_of(day, languages) for day in days]
        are_weekdays = len(set(self._weekdays) - {None}) == len(days)
        numbers = {day: self._weekdays[i] or 0 if are_weekdays else 7 + i for i, day in enumerate(days)}
        self._names = {number: day for day, number in numbers.items()}
        earliest = min(Grammar().earliest, minute_of(self.starts[0]) // 60 * 60)
        self._grammar = Grammar(languages if are_weekdays else LANGUAGES, earliest, numbers)

    def days_in(self, text: str) -> list[str]:
        """Return the term's names for the days in a text."""
        if text in self.days:
            return [text]
        found = self._read(text)
        if not found or any(when.spans for when in found):
            raise self._no_day(text)
        return [day for when in found for day in self._days(when, text, Spans.START)]

    def start(self, cell: Cell) -> str:
        """Return the slot that starts at this time. Of a span such as 8:00–10:00, the start counts."""
        return cell.text if cell.text in self.slots else self._starting(span_in(cell, self._grammar))

    def slots_in(self, text: str) -> list[str]:
        """Return the slots of times and spans that have no day."""
        found = self._read(text)
        if any(when.days for when in found):
            raise BadValue(say("“%(value)s” is not a time such as 08:15.", value=shown(text)))
        return [start for when in found for span in when.spans for start in self._slots(span, Spans.FILL, 1)]

    def periods(self, text: str, spans: Spans = Spans.FILL, length: int = 1) -> list[str]:
        """Return the periods of a text such as “Mon, Wed 8-10; Fri”. `length` is the number of slots in a session."""
        if text in self.labels:
            return [text]
        found = self._read(text)
        periods: dict[str, None] = {}
        causes: list[Text] = []
        for when in found:
            try:
                days = self._days(when, text, spans)
                starts = [start for span in when.spans for start in self._slots(span, spans, length, f"{days[0]} ")]
            except BadValue as error:
                causes += error.causes
                continue
            periods |= {
                period_label(day, start): None for day in days for start in (starts if when.spans else self.starts)
            }
        if causes:
            raise BadValue(*causes)
        if any(self._is_open_to_doubt(when, text) for when in found):
            self._note(text, list(periods))
        return list(periods)

    def _read(self, text: str) -> list[When]:
        with suppress(UnknownDay):
            return self._grammar.read(text)
        try:
            return replace(self._grammar, languages=LANGUAGES).read(text)
        except UnknownDay as error:
            raise BadValue(with_hint(self._no_day(error.word).causes[0], error.word, self.days)) from None

    def _days(self, when: When, text: str, spans: Spans) -> list[str]:
        """A day that the term lacks is an error, except among several that are blocked, as in “Thu-Sun”."""
        if not when.days:
            raise BadValue(say("“%(value)s” needs a day, as in “%(day)s 8:00”.", value=shown(text), day=self.days[0]))
        days = {number: self._names.get(number) for number in when.days}
        for number in days:
            if not days[number] and self._weekdays.count(number) == 1:
                days[number] = self.days[self._weekdays.index(number)]
        missing = [number for number, day in days.items() if not day]
        if missing and (spans is not Spans.BLOCK or len(missing) == len(days)):
            words = (word for word in re.findall(r"[^\W\d_]+", text) if missing[0] in weekdays_in(word))
            raise self._no_day(next(words, text))
        return [day for day in days.values() if day]

    def _no_day(self, name: str) -> BadValue:
        return BadValue(
            say("There is no day “%(day)s”. The term has %(days)s.", day=shown(name), days=", ".join(self.days))
        )

    def _slots(self, span: Span, spans: Spans, length: int, prefix: str = "") -> list[str]:
        if span.end is None:
            return [self._starting(span, prefix)]
        shared = {start: min(end, span.end) - max(begin, span.start) for start, (begin, end) in self.slots.items()}
        touched = [start for start, minutes in shared.items() if minutes > 0]
        if spans is Spans.BLOCK:
            return touched
        filled = [start for start, (begin, end) in self.slots.items() if 2 * shared[start] > end - begin]
        if spans is Spans.START and span.start and span.end != MIDNIGHT:
            first = self._starting(span, prefix)
            return [first, *(start for start in filled if start > first)][::length]
        return filled or touched or [self._starting(span, prefix)]

    def _starting(self, span: Span, prefix: str = "") -> str:
        """One university writes a slot as 8:00 and another as 8:15, so the academic quarter makes no difference."""
        times = [span.start]
        if span.has_quarter or not span.start % 60:
            times.append(span.start + (-QUARTER if span.has_quarter else QUARTER))
        for text in map(clock_text, times):
            if text in self.slots or text in self.moved:
                return self.moved.get(text, text)
        nearest = min(self.starts, key=lambda start: abs(minute_of(start) - span.start))
        cause = say("No slot starts at “%(code)s”.", code=clock_text(span.start))
        raise BadValue(say("%(cause)s Did you mean “%(match)s”?", cause=cause, match=prefix + nearest))

    def _is_open_to_doubt(self, when: When, text: str) -> bool:
        """Tell whether days share a time, an hour was moved to the afternoon, or a span does not fit the slots."""
        for start, end, _ in when.spans:
            is_moved = start >= NOON + 60 and str(start // 60) not in text and not re.search(r"(?i)p\.?m", text)
            if is_moved or len(when.days) > 1:
                return True
            if end is not None:
                touched = [(first, last) for first, last in self.slots.values() if first < end and start < last]
                if not touched or touched[0][0] < start - QUARTER or touched[-1][1] > end + QUARTER:
                    return True
        return False

    def _note(self, text: str, periods: list[str]) -> None:
        if periods:
            named = ", ".join(periods[:_MOST_NAMED] + ["…"] * (len(periods) > _MOST_NAMED))
            self.notes[text] = say("“%(value)s” is read as %(meaning)s.", value=shown(text), meaning=named)
        else:
            self.notes[text] = say("“%(value)s” lies outside all slots, and has no effect.", value=shown(text))
