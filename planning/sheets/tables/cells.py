"""One cell, and the values that it can be read as."""

import re
import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple, TypeVar

from optimizer.formats.decoding import shown
from optimizer.formats.faults import with_hint
from optimizer.text import Text, say

Value = TypeVar("Value")

PLACEHOLDER = re.compile(
    r"(?i:[-‐‑‒–—−_]{1,3}|[/?]|n/a|n\.a\.?|k\. ?a\.?|tb[acd]"
    r"|\(?(?:none|keine?)\)?|null|nil|entfällt|#n/a|#nv|\./\.)"
)
"""What people type into a cell to say that it is empty."""
_EDGES = re.compile(r"\A[\s\u200b\ufeff]+")
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_PLAIN = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][+-]?[0-9]{1,3})?")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}(?P<mark>[.,'’\s])[0-9]{3}((?P=mark)[0-9]{3})*((?!(?P=mark))[.,][0-9]+)?")
_DATE_FORMATS = ("%Y-%m-%d", "%Y/%m/%d", "%d.%m.%y", "%d.%m.%Y", "%d %b %Y", "%d %B %Y", "%d-%b-%y", "%d-%b-%Y")
_MORE_DATE_FORMATS = ("%b %d, %Y", "%B %d, %Y", "%d/%m/%y", "%m/%d/%y", "%d/%m/%Y", "%m/%d/%Y")
_ANSWERS = dict.fromkeys(("yes", "y", "true", "x", "1", "ja", "j", "wahr"), True)
_ANSWERS |= dict.fromkeys(("no", "n", "false", "0", "nein", "falsch"), False)


class BadValue(Exception):
    """A cell does not hold what its column needs, for one or more reasons."""

    def __init__(self, *causes: Text) -> None:
        super().__init__(*causes)
        self.causes = causes


def trimmed(text: str) -> str:
    # Reversed, because a pattern anchored at the end takes quadratic time on a long run of spaces.
    return _EDGES.sub("", _EDGES.sub("", text)[::-1])[::-1]


@lru_cache(maxsize=1024)
def folded(text: str) -> str:
    """What is compared when case, spaces, punctuation and the spelling of umlauts must not matter."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", text).casefold().translate(_UMLAUTS)))


@dataclass(frozen=True, slots=True)
class Cell:
    """Each `as_` method raises BadValue if the cell holds something else."""

    text: str = ""
    """As a spreadsheet shows it, without spaces around it."""
    stored: float | date | time | timedelta | None = None
    """What a workbook holds, if that is not text."""
    decimal_mark: str = ""
    """The one that goes with a CSV file's separator."""
    was_date: bool = False
    fault: Text | None = None
    is_literal: bool = False
    """It is marked as text with an apostrophe, and means just what it says."""
    is_wide: bool = False
    """It is merged over several columns."""

    def __bool__(self) -> bool:
        return bool(self.text)

    @property
    def is_placeholder(self) -> bool:
        return not self.is_literal and bool(PLACEHOLDER.fullmatch(self.text))

    def as_text(self) -> str:
        if self.fault:
            raise BadValue(self.fault)
        return self.text

    def as_code(self) -> str:
        if self.was_date:
            cause = say(
                "“%(value)s” is a date or time: Excel may have made it out of a code. "
                "Format the column as text and type the code again.",
                value=shown(self.text),
            )
            raise BadValue(cause)
        return self.as_text()

    def as_number(self, *, whole: bool = False) -> float:
        if isinstance(self.stored, int | float):
            return self.stored
        text = self.as_text()
        plain, grouped = _PLAIN.fullmatch(text), _GROUPED.fullmatch(text)
        if plain and grouped and grouped["mark"] != self.decimal_mark:
            # 1.234 can only be a whole number in one way, but 1.000 in two.
            if not whole or text.endswith("000"):
                cause = say(
                    "“%(value)s” can be read in two ways. Write it without a thousands separator, "
                    "or with a fourth decimal place.",
                    value=text,
                )
                raise BadValue(cause)
        elif plain:
            return float(text.replace(",", "."))
        if grouped:
            return float(text.replace(grouped["mark"], "").replace(",", "."))
        raise BadValue(say("“%(value)s” is not a number.", value=shown(text)))

    def as_whole(self) -> int:
        number = self.as_number(whole=True)
        if number % 1 != 0:
            raise BadValue(say("“%(value)s” is not a whole number.", value=shown(self.text)))
        return int(number)

    def as_boolean(self) -> bool:
        answer = _ANSWERS.get(self.as_text().casefold())
        if answer is None:
            raise BadValue(say("“%(value)s” is neither yes nor no.", value=shown(self.text)))
        return answer

    def as_choice(self, choices: Mapping[Value, tuple[str, ...]]) -> Value:
        """`choices` has each value's names, the usual one first."""
        text = self.as_text()
        for value, names in choices.items():
            if folded(text) in map(folded, names):
                return value
        usual = ", ".join(names[0] for names in choices.values())
        cause = say("“%(value)s” is not allowed. Use %(choices)s.", value=shown(text), choices=usual)
        raise BadValue(with_hint(cause, text, [name for names in choices.values() for name in names]))

    def as_date(self) -> date:
        if isinstance(self.stored, date):
            return date(self.stored.year, self.stored.month, self.stored.day)
        text, readings = re.sub(r"[ T]0?0:00(:00)?Z?\Z", "", self.as_text()), {}
        for pattern in (*_DATE_FORMATS, *_MORE_DATE_FORMATS):
            with suppress(ValueError):
                readings[datetime.strptime(text, pattern).date()] = pattern
        if len(readings) > 1:
            first, second, *_ = (day.isoformat() for day in readings)
            raise BadValue(say("“%(value)s” can be two dates. Write %(a)s or %(b)s.", value=text, a=first, b=second))
        if not readings:
            raise BadValue(say("“%(value)s” is not a date such as 2026-10-19 or 19.10.2026.", value=shown(text)))
        return next(iter(readings))


BLANK = Cell()


class Table(NamedTuple):
    """A sheet or a CSV file: its rows that are not empty, each with its number from 1."""

    name: str
    lines: list[tuple[int, list[Cell]]]
    is_csv: bool = False
    is_legacy: bool = False
    """It does not say what its encoding is, and Windows-1252 was assumed."""
    is_hidden: bool = False
