"""The dates in a column. Whether 01/02 is in January or in February is decided for all of them together."""

import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from datetime import date, timedelta
from functools import cache

from babel.dates import get_month_names

from optimizer.text import say
from planning.class_lists.meetings import Report
from planning.terms.day_names import LANGUAGES
from planning.terms.schema import YEARS
from timetable_site.searching import plain

DATE = re.compile(
    r"""(?<![\d:])(?:(?P<iso>\d{4}(?P<a>[-/.])\d\d?(?P=a)\d\d?|20\d\d[01]\d[0-3]\d)
    |(?P<numbers>\d\d?(?P<b>[-/.])\ ?\d\d?(?P=b)\ ?(?:\d{4}|\d\d))
    |(?P<named>\d\d?(?:st|nd|rd|th|er|\.)?[-/\ ](?:de\ )?[^\W\d_]{3,12}\.?[-/,\ ]\ ?(?:de\ )?(?:\d{4}|\d\d))
    |(?P<american>[^\W\d_]{3,12}\.?\ \d\d?(?:st|nd|rd|th)?,?\ \d{4}))(?![\d:])""",
    re.VERBOSE,
)
_AFTER_TIME = re.compile(r"(?<=\d\d:\d\d:\d\d)(\.\d+)?(Z|[+-]\d\d:?\d\d)?$|(?<=\d\d:\d\d)Z$|^ ?T(?=\d)")
_UNTIL = re.compile(r"[-‐‑‒–—−~]|\b(to|until|bis|a|au|al|tot|do)\b")
_DAY_NUMBER = re.compile(r"[45]\d{4}")
_EXCEL_DAY_ZERO = date(1899, 12, 30)


def dates_in(text: str, month_first: bool = False) -> list[date]:
    """Return the dates in a text, in their order. There are none if one of them does not exist."""
    if _DAY_NUMBER.fullmatch(text):  # a date that has lost its format
        return [_EXCEL_DAY_ZERO + timedelta(int(text))]
    with suppress(ValueError, KeyError):
        return [day for match in DATE.finditer(text) if (day := _date(match, month_first)).year in YEARS]
    return []


def without_dates(text: str) -> str:
    """Return what is left of a text such as “2027-01-11T09:00:00Z”: the time."""
    return _AFTER_TIME.sub("", DATE.sub(lambda match: "" if _looks_real(match) else match[0], text)).strip(" ,")


def is_date_range(text: str) -> bool:
    return len(DATE.findall(text)) == 2 and bool(_UNTIL.search(DATE.sub("", text)))


def is_month_first(texts: Collection[str], report: Report, stated_days: Collection[tuple[str, int]] = ()) -> bool:
    """Tell whether the month comes before the day. `stated_days` pairs some of the texts with their weekday."""
    readings = {order: [day for text in texts for day in dates_in(text, order)] for order in (False, True)}
    if readings[False] == readings[True]:
        return False
    if len(readings[False]) != len(readings[True]):
        return len(readings[True]) > len(readings[False])
    agreeing = {
        order: sum(day.weekday() == weekday for text, weekday in stated_days for day in dates_in(text, order))
        for order in readings
    }
    if agreeing[False] != agreeing[True]:
        return agreeing[True] > agreeing[False]
    # Classes are on few weekdays and in few weeks, and the wrong order scatters them.
    spread = {order: (len({day.weekday() for day in own}), max(own) - min(own)) for order, own in readings.items()}
    example = min(text for text in texts if dates_in(text, False) != dates_in(text, True))
    options = {"day": say("The day"), "month": say("The month")}
    question = say("What comes first in a date such as %(date)s?", date=example[:40])
    return report.ask("date-order", question, options, "month" if spread[True] < spread[False] else "day") == "month"


def every_week(first: date, last: date, weekday: int, step: int = 1) -> Iterator[date]:
    """Yield the dates with this weekday from `first` to `last`, every `step` weeks."""
    start = first + timedelta((weekday - first.weekday()) % 7)
    return (start + timedelta(days) for days in range(0, (last - start).days + 1, 7 * step))


def _looks_real(match: re.Match[str]) -> bool:
    """A span such as “8.15-9.45” or “Mon 10 1200” must not be taken for a date."""
    for month_first in (False, True):
        with suppress(ValueError, KeyError):
            return bool(_date(match, month_first))
    return False


def _date(match: re.Match[str], month_first: bool) -> date:
    numbers = [int(digits) for digits in re.findall(r"\d+", match[0])]
    if match["iso"]:
        return date(*numbers) if match["a"] else date.fromisoformat(match[0])
    if match["numbers"]:
        day, month, year = numbers
        if month_first and match["b"] != ".":
            day, month = month, day
    else:
        day, year = numbers
        month = _months()[plain(max(re.findall(r"[^\W\d_]+", match[0]), key=len))]
    return date(year + 2000 * (year < 100), month, day)


@cache
def _months() -> dict[str, int]:
    """Where languages disagree on a short name, the earlier language wins."""
    months: dict[str, int] = {}
    for language in reversed(LANGUAGES):
        for width in ("wide", "abbreviated"):
            for number, name in get_month_names(width, "format", language).items():
                word = plain(name).removeprefix("de ").rstrip(".")
                months |= {word: number, word[:3]: number, word[:4]: number}
    return months | {"mrz": 3}
