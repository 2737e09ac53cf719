"""Times of day in cells, which a workbook may hold as text, as a time or as a number."""

import re
from collections.abc import Iterable
from datetime import datetime, time, timedelta

from optimizer.formats.decoding import shown
from optimizer.text import say
from planning.sheets.tables.cells import BadValue, Cell
from planning.sheets.tables.grammar import MIDNIGHT, Grammar, Span, clock_text

_DECIMAL = re.compile(r"([0-9]{1,2})[.,]([0-9]+)")
_GRAMMAR = Grammar()


def span_in(cell: Cell, grammar: Grammar = _GRAMMAR, *, decimal_hours: bool | None = None) -> Span:
    """Return the time or the span in a cell. Raises BadValue.

    `decimal_hours` says whether 8.5 is 08:30 or 08:50. `has_decimal_hours` tells that from the whole column.
    """
    stored = cell.stored
    if isinstance(stored, datetime) and stored.year <= 1900:  # Excel's 24:00 is the start of its first day
        return Span(stored.hour * 60 + stored.minute or MIDNIGHT)
    if isinstance(stored, time):
        return Span(stored.hour * 60 + stored.minute)
    if isinstance(stored, float) and 0 < stored < 1:  # a time that has lost its format
        stored = timedelta(days=stored)
    if isinstance(stored, timedelta) and timedelta() <= stored <= timedelta(days=1):
        return Span(round(stored.total_seconds() / 60))
    if not (match := _DECIMAL.fullmatch(cell.as_text())):
        return grammar.span(cell.text)
    hour, digits = match.groups()
    as_decimal, as_clock = f"{hour}:{round(float(f'0.{digits}') * 60):02}", f"{hour}:{digits:0<2}"
    if decimal_hours is None and digits == "5":
        a, b = (clock_text(grammar.span(text).start) for text in (as_decimal, as_clock))
        raise BadValue(say("“%(value)s” can be two times. Write %(a)s or %(b)s.", value=shown(cell.text), a=a, b=b))
    return grammar.span(as_decimal if decimal_hours or _is_decimal(digits) else as_clock)


def has_decimal_hours(cells: Iterable[Cell]) -> bool | None:
    """Tell whether the numbers in a column are hours, as 8.75 is, or clock times, as 8.45 is. None means either."""
    fractions = {match[2] for cell in cells if (match := _DECIMAL.fullmatch(cell.text)) and int(match[1])}
    if any(map(_is_decimal, fractions)):
        return True
    return False if fractions - {"0", "00", "5", "25"} else None


def _is_decimal(digits: str) -> bool:
    return len(digits) > 2 or digits >= "6"
