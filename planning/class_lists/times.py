"""Days, times and durations in the columns of a class list.

The shared grammar reads each cell. This module adds what only a whole column can tell: the language of the days, and
whether numbers are decimal hours, minutes, or the numbers of days and periods.
"""

import re
from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from datetime import datetime, timedelta

from optimizer.formats.decoding import shown
from optimizer.text import say
from planning.class_lists.dates import without_dates
from planning.class_lists.fields import fit
from planning.class_lists.meetings import Report
from planning.class_lists.names import is_placeholder
from planning.sheets.tables.cells import BadValue, Cell, folded
from planning.sheets.tables.clocks import has_decimal_hours, span_in
from planning.sheets.tables.grammar import Grammar, clock_text
from planning.terms.day_names import languages_of

FIRST_PERIOD = 8 * 60
DAY_NUMBERS = re.compile(r"[0-7](?:ª|a|\.0)?(?:[-. ]?feira)?(?: ?[,;/ ] ?[0-7][ªa]?)*", re.IGNORECASE)
PERIOD_NUMBERS = re.compile(r"[^\W\d_]{0,7} ?\d\d?\.?(?: ?[-–,+/] ?[^\W\d_]?\d\d?\.?)* ?[^\W\d_]{0,7}")
_PERIOD_HEADERS = "period, slot, block, stunde, lesson, ds, periodo, пара"
_NUMBER = re.compile(r"\d{1,2}[.,]\d+")
_DURATION = re.compile(
    r"(?:(?P<hours>\d{1,2}(?:[.,]\d+)?) ?(?::|h[a-z]*\.?|std\.?|stunden?) ?)?"
    r"(?:(?P<minutes>\d{1,4}(?:[.,]\d+)?)(?::00)? ?(?P<unit>m[a-z]*\.?|')?)?"
)


def grammar_for(day_texts: Iterable[str], time_texts: Collection[str]) -> Grammar:
    """In a list that uses the 24-hour clock, 6:00 is in the morning."""
    has_late_hours = any(re.search(r"(?<![\d:.,])(1[3-9]|2[0-3])(?!\d)", text) for text in time_texts)
    has_halves = any(re.search(r"\d ?p\.?m", text, re.IGNORECASE) for text in time_texts)
    languages = languages_of(text for text in day_texts if not is_placeholder(text))
    return Grammar(languages, earliest=5 * 60 if has_late_hours and not has_halves else 7 * 60)


def decimal_hours(cells: Collection[Cell], report: Report) -> bool:
    """Tell whether 8.5 is half past eight."""
    numbers = sorted({cell.text for cell in cells if _NUMBER.fullmatch(cell.text) and not cell.text.startswith("0.")})
    known = has_decimal_hours(cells)
    unsure = [text for text in numbers if not re.search(r"[.,]0+$", text)]
    if known is not None or not unsure:
        return bool(known)
    options = {"hours": say("Hours, so 8.5 is 08:30"), "clock": say("Clock times, so 8.5 is 08:50")}
    question = say("What are times such as %(time)s?", time=unsure[0])
    return report.ask("decimal-hours", question, options, "hours") == "hours"


def time_text(cell: Cell, is_decimal: bool) -> str:
    """Return the cell as a text for the grammar. It is empty if the cell only says that there is no time."""
    if (cell.stored is not None and not isinstance(cell.stored, datetime)) or _NUMBER.fullmatch(cell.text):
        with suppress(BadValue):
            return clock_text(span_in(cell, Grammar(earliest=0), decimal_hours=is_decimal).start).removeprefix("0")
    if isinstance(cell.stored, datetime):
        return f"{cell.stored:%H:%M}"
    text = re.sub(r"12(:00)? ?(?=noon)", "", without_dates(cell.text), flags=re.IGNORECASE)
    return "" if is_placeholder(text) else text


def counts_periods(header: str, texts: Collection[str]) -> bool:
    """Tell whether a column has the numbers of periods, as in “3-4”, in place of times."""
    if not (texts and fit(header, _PERIOD_HEADERS) and all(map(PERIOD_NUMBERS.fullmatch, texts))):
        return False
    numbers = [int(digits) for text in texts for digits in re.findall(r"\d+", text)]
    return 1 <= min(numbers) <= 4 and max(numbers) <= 16


def period_times(text: str, field: str) -> str:
    """Write the numbers of periods as times, with an hour for each period."""
    numbers = [int(digits) for digits in re.findall(r"\d+", text)]
    if not numbers:
        return ""
    start, end = (clock_text(FIRST_PERIOD + 60 * count) for count in (min(numbers) - 1, max(numbers)))
    return {"start": start, "end": end}.get(field, f"{start}-{end}")


def number_of_monday(texts: Collection[str], report: Report) -> int | None:
    """Return None unless the days are written as numbers. In Portuguese, Monday is the second day."""
    numbered = [text for text in texts if DAY_NUMBERS.fullmatch(text)]
    if 2 * len(numbered) <= len(texts):
        return None
    if re.search("[ªa]", "".join(numbered), re.IGNORECASE):
        return 2
    options = {"1": say("Monday is 1"), "0": say("Monday is 0"), "2": say("Monday is 2")}
    default = "0" if any(text.startswith("0") for text in numbered) else "1"
    return int(report.ask("monday", say("How are the weekdays numbered?"), options, default))


def numbered_days(text: str, monday: int) -> tuple[int, ...]:
    return tuple(dict.fromkeys((int(digit) - monday) % 7 for digit in re.findall(r"(?<!\.)\d", text)))


def is_no_tick(text: str) -> bool:
    """Tell whether a cell in a weekday's own column says that the class does not meet on that day."""
    return folded(text) in ("", "n", "no", "nein", "false", "falsch", "0")


def duration_text(cell: Cell) -> str:
    if isinstance(cell.stored, timedelta):
        return clock_text(round(cell.stored.total_seconds() / 60))
    return cell.text


def is_duration(text: str) -> bool:
    return bool(text and _DURATION.fullmatch(text.lower()))


def duration_reader(texts: Collection[str]) -> Callable[[str], int]:
    """Return a function that gives a duration's minutes. Plain numbers are hours if the column's are small."""
    numbers = sorted(float(text.replace(",", ".")) for text in texts if re.fullmatch(r"\d{1,4}([.,]\d+)?", text))
    are_hours = bool(numbers) and numbers[len(numbers) // 2] <= 12

    def minutes(text: str) -> int:
        if not (match := _DURATION.fullmatch(text.lower())):
            raise BadValue(say("“%(value)s” is not a duration such as 90 or 1:30.", value=shown(text)))
        hours, rest = (float((match[name] or "0").replace(",", ".")) for name in ("hours", "minutes"))
        is_plain = not (match["hours"] or match["unit"])
        return round(60 * hours + (60 * rest if is_plain and are_hours else rest))

    return minutes
