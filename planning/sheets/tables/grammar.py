"""The one grammar for days, times and spans, which all importers share. It knows nothing of a term's grid.

    text    = part, { (";" | line break), part }
    part    = { days, spans } | { spans, days }
    days    = day, { ["," | "and"], day | "-", day }          Mon, Wed    Mo-Fr    MWF    TTh
    spans   = span, { ["," | "and"], span }
    span    = time, ["-", time], ["c.t."]                     8-10 pm     8.30     0830   8-10 c.t.
            | "from", time | "until", time | "morning"

A weekday is a number, with 0 for Monday. A time is the minutes since midnight. The functions raise BadValue.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby
from typing import Any, NamedTuple

from optimizer.formats.decoding import shown
from optimizer.text import say
from planning.sheets.tables.cells import BadValue
from planning.terms.day_names import LANGUAGES, Languages, weekdays_in

NOON, MIDNIGHT, QUARTER = 12 * 60, 24 * 60, 15

_END = r"(?![^\W\d_])"
_TOKEN = re.compile(
    rf"""(?P<time>(?:(?P<run>[0-9]{{3,4}})|(?P<hour>[0-9]{{1,2}})(?:(?:[:.]|\ ?h\ ?|u)(?P<minute>[0-9]{{2}})(?::00)?)?)
        (?![0-9]|[.:][0-9])(?:\ ?(?P<half>[ap])\.?\ ?m{_END}\.?|(?P<letter>[ap]){_END}|\ ?(?:uhr|uur|hrs?|h){_END})?)
    |(?P<quarter>\(?c\.?\ ?t{_END}\.?\)?)|(?P<sharp>\(?s\.\ ?t{_END}\.?\)?)
    |(?P<word>[^\W\d_]+)(?:-feira)?\.?|(?P<until>[-‐‑‒–—−~]+)|(?P<stop>[;\n|])|(?P<comma>[,/&+])|(?P<gap>[\s:()@])""",
    re.VERBOSE,
)
_JOINING = {
    **dict.fromkeys(("to", "until", "till", "through", "thru", "before", "bis", "vor", "à", "a", "tot"), "until"),
    **dict.fromkeys(("from", "after", "von", "ab", "nach", "de"), "from"),
    **dict.fromkeys(("and", "or", "und", "u", "oder", "et", "y", "e", "en"), "comma"),
    **dict.fromkeys(("at", "on", "um", "every", "jeden", "all", "day", "ganztägig", "ganztags"), "gap"),
}


class Span(NamedTuple):
    start: int
    end: int | None = None
    """None if only a start is given."""
    has_quarter: bool = False
    """It was marked “c.t.”. The academic quarter has been taken off both ends."""


class When(NamedTuple):
    """Each of the spans on each of the days. Either may be empty, if the text does not say."""

    days: tuple[int, ...]
    spans: tuple[Span, ...]


_PARTS_OF_DAY = {
    **dict.fromkeys(("morning", "mornings", "vormittag", "vormittags"), Span(0, NOON)),
    **dict.fromkeys(("afternoon", "afternoons", "nachmittag", "nachmittags"), Span(NOON, 18 * 60)),
    **dict.fromkeys(("evening", "evenings", "abend", "abends"), Span(18 * 60, MIDNIGHT)),
    "am": Span(0, NOON),
    "pm": Span(NOON, MIDNIGHT),
}


class _Time(NamedTuple):
    minutes: int
    is_certain: bool
    """Otherwise, it may be twelve hours later."""
    is_pm: bool = False


class _Token(NamedTuple):
    kind: str
    value: Any = None


class UnknownDay(BadValue):
    def __init__(self, word: str) -> None:
        super().__init__(say("“%(value)s” is not a weekday or a time.", value=shown(word)))
        self.word = word


@dataclass(frozen=True)
class Grammar:
    languages: Languages = LANGUAGES
    """Those of the days' names. `languages_of` finds them from a column's texts."""
    earliest: int = 7 * 60
    """An earlier time is in the afternoon, unless it has “am” or a leading zero."""
    own_days: Mapping[str, int] = field(default_factory=dict)
    """Further names of days. Those that are not weekdays have consecutive numbers from 7."""

    def read(self, text: str) -> list[When]:
        """Read days with their times, as in “Mon, Wed 10-12; Fri”."""
        found: list[When] = []
        for is_stop, part in groupby(self._tokens(text), lambda token: token.kind == "stop"):
            if not is_stop:
                for days, spans in _paired(list(self._phrases(list(part), text))):
                    if not days and found and not found[-1].spans:  # The days have a line of their own.
                        days = found.pop().days
                    found.append(When(days or (found[-1].days if found else ()), spans))
        return found

    def days(self, text: str) -> tuple[int, ...]:
        """Read a text that has only days."""
        found = self.read(text)
        if not found or any(when.spans for when in found):
            raise BadValue(say("“%(value)s” is not a weekday, or a list of weekdays.", value=shown(text)))
        return tuple(dict.fromkeys(day for when in found for day in when.days))

    def span(self, text: str) -> Span:
        """Read a text that has only one time or one span."""
        try:
            found = self.read(text)
        except UnknownDay:
            found = []
        if len(found) != 1 or found[0].days or len(found[0].spans) != 1:
            raise BadValue(say("“%(value)s” is not a time such as 08:15.", value=shown(text)))
        return found[0].spans[0]

    @cached_property
    def _own(self) -> re.Pattern[str]:
        names = [f"(?P<d{index}>{re.escape(name)})" for index, name in enumerate(self.own_days)]
        longest_first = sorted(names, key=len, reverse=True)
        return re.compile(rf"(?:{'|'.join(longest_first) or '(?!)'})(?![\w.:]*\w)", re.IGNORECASE)

    def _tokens(self, text: str) -> Iterator[_Token]:
        spaced, position = re.sub(r"[^\S\n]+", " ", text).lower(), 0
        while position < len(spaced):
            if match := self._own.match(spaced, position):
                token = _Token("days", (list(self.own_days.values())[int(str(match.lastgroup)[1:])],))
            elif not (match := _TOKEN.match(spaced, position)):
                raise _unreadable(text)
            elif match["time"]:
                token = _Token("time", _time(match))
            elif match["word"]:
                token = self._word(match["word"], text)
            else:
                token = _Token(str(match.lastgroup))
            if token.kind == "quarter" and self.languages != LANGUAGES and weekdays_in(match[0], self.languages):
                token = _Token("days", weekdays_in(match[0], self.languages))  # the Czech Thursday
            if token.kind not in ("gap", "sharp"):
                yield token
            position = match.end()

    def _word(self, word: str, text: str) -> _Token:
        days = weekdays_in(word, self.languages)
        # “To” is also Thursday in Danish, so such a word is a day only once the language is known.
        if word in _JOINING and not (days and "en" not in self.languages) and text.strip() != "U":
            return _Token(_JOINING[word])
        if days:
            return _Token("days", days)
        if word in _PARTS_OF_DAY:
            return _Token("span", _PARTS_OF_DAY[word])
        if word in ("noon", "midnight"):
            return _Token("time", _Time(NOON if word == "noon" else MIDNIGHT, True))
        as_typed = re.search(re.escape(word), text, re.IGNORECASE)
        raise UnknownDay(as_typed[0] if as_typed else word)

    def _phrases(self, tokens: list[_Token], text: str) -> Iterator[int | Span]:
        """Yield the single days and the spans of one part."""
        position = 0
        while position < len(tokens):
            ahead = tokens[position : position + 4]
            values = [token.value for token in ahead]
            span, follows_day = None, position > 0 and tokens[position - 1].kind == "days"
            match [token.kind for token in ahead]:
                case ["comma", *_] | ["from", "time" | "days", "until", *_]:
                    used = 1
                case ["span", "days", *_] if values[0] is _PARTS_OF_DAY["am"] and not follows_day:  # “am Montag”
                    used = 1
                case ["span", "time", *_] | ["time", "span", *_] | ["time", "until", "time", "span"]:
                    raise _unreadable(text)
                case ["days", "until", "days", *_]:
                    yield from (*values[0][:-1], *_day_range(values[0][-1], values[2][0], text), *values[2][1:])
                    used = 3
                case ["days", *_]:
                    yield from values[0]
                    used = 1
                case ["time", "until", "time", *_]:
                    span, used = self._between(values[0], values[2], text), 3
                case ["time", "quarter", "until", "time"]:
                    span, used = _with_quarter(self._between(values[0], values[3], text)), 4
                case ["time", *_]:
                    span, used = Span(self._alone(values[0])), 1
                case ["from", "time", *_]:
                    span, used = Span(self._alone(values[1]), MIDNIGHT), 2
                case ["until", "time", *_] if not re.search(r"[-‐‑‒–—−~]", text):
                    span, used = Span(0, self._alone(values[1])), 2
                case ["until", "time", "until", *_]:  # a dash between the day and its span
                    used = 1
                case ["span", *_]:
                    span, used = values[0], 1
                case _:
                    raise _unreadable(text)
            position += used
            if span and tokens[position : position + 1] == [_Token("quarter")]:
                span, position = _with_quarter(span), position + 1
            if span:
                yield span

    def _alone(self, time: _Time) -> int:
        return time.minutes + NOON if not time.is_certain and time.minutes < self.earliest else time.minutes

    def _between(self, first: _Time, last: _Time, text: str) -> Span:
        """An end that says which half of the day it is in also says so for the start, as in “8-10 pm”."""
        start, end = first.minutes, last.minutes or MIDNIGHT
        is_early = start < min(end, self.earliest) and end < 10 * 60 and not last.is_certain
        if not first.is_certain and (is_early or (last.is_pm and start + NOON < end)):
            start += NOON
        if not last.is_certain and end < start:
            end += NOON
        if end <= start or (end != last.minutes and not last.is_certain and end - start > 9 * 60):
            raise BadValue(say("“%(value)s” must end after it starts.", value=shown(text)))
        return Span(start, end)


def _time(match: re.Match[str]) -> _Time:
    written = match["hour"] or match["run"][:-2]
    hour, minute = int(written), int(match["minute"] or (match["run"] or "00")[-2:])
    half = match["half"] or match["letter"]
    if half and hour <= 12:
        hour = hour % 12 + 12 * (half == "p")
    if minute > 59 or hour * 60 + minute > MIDNIGHT:
        raise BadValue(say("“%(value)s” is not a time such as 08:15.", value=shown(match[0])))
    return _Time(hour * 60 + minute, bool(half) or hour > 12 or written.startswith("0"), half == "p")


def _with_quarter(span: Span) -> Span:
    """Only a full hour is moved, so “8:15-9:45 c.t.” stays as it is."""
    start = span.start if span.start % 60 else span.start + QUARTER
    end = span.end - QUARTER if span.end and not span.end % 60 and span.end - QUARTER > start else span.end
    return Span(start, end, has_quarter=True)


def _day_range(first: int, last: int, text: str) -> list[int]:
    if max(first, last) < 7:
        return [(first + step) % 7 for step in range((last - first) % 7 + 1)]
    if 7 <= first <= last:
        return list(range(first, last + 1))
    raise BadValue(say("“%(value)s” must end after it starts.", value=shown(text)))


def _paired(phrases: list[int | Span]) -> Iterator[When]:
    """Days share the spans that follow them, or those before them if the part begins with a span."""
    runs: list[Any] = [tuple(dict.fromkeys(run)) for _, run in groupby(phrases, type)]
    for index in range(0, len(runs), 2):
        first, second = runs[index], runs[index + 1] if index + 1 < len(runs) else ()
        yield When(second, first) if isinstance(first[0], Span) else When(first, second)


def _unreadable(text: str) -> BadValue:
    return BadValue(say("“%(value)s” cannot be read. Write days and times as in “Mon, Wed 8-10”.", value=shown(text)))


def clock_text(minutes: int) -> str:
    """Return a time as in 08:15."""
    return f"{minutes // 60:02}:{minutes % 60:02}"
