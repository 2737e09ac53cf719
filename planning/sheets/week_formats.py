"""How weeks stand in a cell: those of a course, as in “1–7, 9”, and the letters of a term's teaching weeks."""

import re
from typing import Any

from optimizer import limits
from optimizer.formats.decoding import shown
from optimizer.text import say
from optimizer.weeks import ranges_of
from planning.sheets.context import Context
from planning.sheets.formats import Format, choice
from planning.sheets.lists import each, joined, split
from planning.sheets.tables import BadValue, Cell
from planning.terms.weeks import continued

LETTER = choice(A=("A", "A", "A weeks", "A week", "A-Woche"), B=("B", "B", "B weeks", "B week", "B-Woche"))
_RANGE = re.compile(r"([0-9]{1,4})(?:\s*(?:[-‐‑‒–—−]|to|bis)\s*([0-9]{1,4}))?", re.IGNORECASE)


def _course_weeks(cell: Cell, context: Context) -> Any:
    if cell.was_date or (isinstance(cell.stored, int | float) and (cell.stored % 1 or cell.stored > 1000)):
        cause = say(
            "The spreadsheet has turned these weeks into the date or number “%(value)s”. "
            "Format the column as text and type them again, as in 1-7, 9.",
            value=shown(cell.text),
        )
        raise BadValue(cause)
    if isinstance(cell.stored, int | float):
        return _numbers(str(int(cell.stored)))
    if not re.search("[0-9]", cell.as_text()):
        return LETTER.read(cell, context)
    return sorted({number for numbers in each(split(cell.text), _numbers) for number in numbers})


def _numbers(text: str) -> list[int]:
    if match := _RANGE.fullmatch(text):
        first, last = int(match[1]), int(match[2] or match[1])
        if 1 <= first <= last <= limits.TEACHING_WEEKS:
            return list(range(first, last + 1))
    cause = say(
        "“%(value)s” is not a teaching week from 1 to %(most)s, or a range such as 1-7.",
        value=shown(text),
        most=limits.TEACHING_WEEKS,
    )
    raise BadValue(cause)


def _letters(cell: Cell, context: Context) -> list[str]:
    """A number stands for so many weeks that alternate from A."""
    if cell.as_text()[0].isdigit():
        return list(continued((), _numbers(str(cell.as_whole()))[0]))
    letters = re.sub(r"[\s;,]", "", cell.text).upper()
    if not re.fullmatch("[AB]+", letters):
        raise BadValue(say("Give the number of teaching weeks, or A or B for each of them."))
    return list(letters)


# Spreadsheets make neither a date of a range with a dash, nor a number of a list with semicolons.
COURSE_WEEKS = Format(
    _course_weeks, lambda value: value if isinstance(value, str) else ranges_of(value).replace(",", ";")
)
LETTERS = Format(_letters, joined)
