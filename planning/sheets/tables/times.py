"""Days, times and periods, however they are spelt."""

import re
from collections.abc import Sequence
from datetime import datetime, time, timedelta

from optimizer.formats.decoding import shown
from optimizer.formats.faults import with_hint
from optimizer.grid import period_label
from optimizer.text import say
from planning.sheets.tables.cells import BadValue, Cell
from planning.terms.day_names import weekday_of

_CLOCK = re.compile(r"([0-9]{1,2})(?:[:.h]([0-5][0-9])(?::00)?)? ?(?:([ap])\.?m\.?|uhr|h)?")
_DAY_AND_REST = re.compile(r"([^0-9]+)([0-9].*)")
_UNTIL = re.compile(r" ?(?:[-–—]|to|bis) ?")


def clock_in(cell: Cell) -> str:
    """A time of day, as in 08:15."""
    stored = cell.stored
    if isinstance(stored, datetime) and stored.year <= 1900:  # Excel's 24:00 is the start of its first day
        return "24:00" if stored.time() == time() else f"{stored:%H:%M}"
    if isinstance(stored, float) and 0 < stored < 1:  # a time that has lost its format
        stored = timedelta(days=stored)
    if isinstance(stored, timedelta) and timedelta() <= stored <= timedelta(days=1):
        return "{:02}:{:02}".format(*divmod(round(stored.total_seconds() / 60), 60))
    return clock(cell.as_text())


def clock(text: str) -> str:
    if match := _CLOCK.fullmatch(" ".join(text.casefold().split())):
        hour = int(match[1]) % 12 + 12 * (match[3] == "p") if match[3] and int(match[1]) <= 12 else int(match[1])
        if (found := f"{hour:02}:{match[2] or '00'}") <= "24:00":
            return found
    raise BadValue(say("“%(value)s” is not a time such as 08:15.", value=shown(text)))


class Week:
    """A term's days and slot starts, to which a file's spellings are matched. Its methods raise BadValue."""

    def __init__(self, days: Sequence[str], starts: Sequence[str]) -> None:
        self.days, self.starts = days, starts
        self.labels = {period_label(day, start) for day in days for start in starts}

    def day(self, text: str) -> str:
        """The term's name for a day that is written in English or German, in full or in short."""
        if text in self.days:
            return text
        weekday = weekday_of(text)
        found = [day for day in self.days if day.casefold() == text.casefold()]
        found = found or [day for day in self.days if weekday is not None and weekday_of(day) == weekday]
        if len(found) == 1:
            return found[0]
        cause = say("There is no day “%(day)s”. The term has %(days)s.", day=shown(text), days=", ".join(self.days))
        raise BadValue(cause if weekday is not None else with_hint(cause, text, self.days))

    def start(self, cell: Cell) -> str:
        """The slot that starts at this time. Of a span such as 8:00–10:00, the start counts."""
        return self._slot(clock_in(cell) if cell.stored else clock(_UNTIL.split(_spaced(cell.as_text()))[0]))

    def periods(self, text: str) -> list[str]:
        """One period, as in `Mo 8:00`; those that start within a span, as in `Mon 8:00-12:00`; or a whole day's."""
        if text in self.labels:
            return [text]
        match = None if text in self.days else _DAY_AND_REST.fullmatch(_spaced(text))
        if not match:
            day = self.day(text)
            return [period_label(day, start) for start in self.starts]
        day = self.day(match[1].strip(" ,"))
        first, *rest = _UNTIL.split(match[2], maxsplit=1)
        begin = self._slot(clock(first), f"{day} ")
        if rest and clock(rest[0]) <= begin:
            raise BadValue(say("“%(value)s” must end after it starts.", value=shown(text)))
        starts = [start for start in self.starts if begin <= start < clock(rest[0])] if rest else [begin]
        return [period_label(day, start) for start in starts]

    def _slot(self, start: str, prefix: str = "") -> str:
        if start in self.starts:
            return start
        nearest = min(self.starts, key=lambda other: abs(_minutes(other) - _minutes(start)))
        cause = say("No slot starts at “%(code)s”.", code=start)
        raise BadValue(say("%(cause)s Did you mean “%(match)s”?", cause=cause, match=prefix + nearest))


def _spaced(text: str) -> str:
    return " ".join(text.split())


def _minutes(start: str) -> int:
    return int(start[:2]) * 60 + int(start[3:])
