"""What all kinds of workbook share: a cell for a stored value, and merged cells."""

import re
from collections.abc import Iterable
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from typing import Any, NamedTuple

from optimizer.formats.decoding import shown
from optimizer.text import say
from planning.sheets.tables import limits
from planning.sheets.tables.cells import BLANK, Cell, trimmed

UNCOMPUTED = Cell("=", fault=say("This formula has no result yet. Open the workbook in Excel and save it again."))
_PADDED = re.compile(r"(0{1,20})(?:\.(0{1,20}))?")
_HALF_A_SECOND = timedelta(milliseconds=500)


class Area(NamedTuple):
    """Merged cells. Rows and columns count from 1."""

    column: int
    first_row: int
    last_row: int
    is_wide: bool


def cell_of(value: Any, number_format: str = "") -> Cell:
    match value:
        case None:
            return BLANK
        case str():
            return Cell(trimmed(value))
        case bool():
            return Cell(str(value).upper())
        case int():
            return Cell(_as_shown(value, number_format), value)
        case float():
            # A formula such as 100*1.1 gives 110.00000000000001. Spreadsheets show 15 digits.
            number = float(f"{value:.15g}")
            return Cell(_as_shown(number, number_format), number if number.is_integer() else value)
        case datetime():
            moment = (value + _HALF_A_SECOND).replace(microsecond=0)  # 08:30 may be stored as 08:29:59.999
            return Cell(moment.isoformat(" ", "minutes").removesuffix(" 00:00"), moment, was_date=True)
        case time():
            clock = (datetime.combine(date.min, value) + _HALF_A_SECOND).time().replace(microsecond=0)
            return Cell(f"{clock:%H:%M}", clock, was_date=True)
    return Cell(str(value), value, was_date=True)


def error_cell(text: str) -> Cell:
    return Cell(text, fault=say("This cell shows the error %(value)s.", value=shown(text)))


def fill_merged(lines: dict[int, list[Cell]], areas: Iterable[Area]) -> None:
    """A cell that is merged over several rows, such as one module beside its courses, counts in each."""
    filled = 0
    for column, first, last, is_wide in areas:
        if column > len(lines.get(first, ())):
            continue
        lines[first][column - 1] = replace(lines[first][column - 1], is_wide=is_wide)
        for number in range(first + 1, last + 1):
            cells = lines.get(number, [])
            padding = [BLANK] * (column - len(cells))
            filled += 1 + len(padding)
            limits.check_counts(cells=filled)
            cells += padding
            cells[column - 1] = lines[first][column - 1]


def _as_shown(number: float, number_format: str) -> str:
    """The code 007 may be the number 7 in the format 000, and 1.10 the number 1.1 in the format 0.00."""
    if padded := _PADDED.fullmatch(number_format):
        text = f"{number:0{len(number_format)}.{len(padded[2] or '')}f}"
        if float(text) == number:
            return text
    return str(number).removesuffix(".0")
