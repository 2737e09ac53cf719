"""Reading CSV files, and the apostrophe that marks a cell as text in them."""

import csv
import io
import re
from collections.abc import Collection, Iterator
from functools import cache, partial
from itertools import islice

from optimizer.errors import InputError
from optimizer.formats.decoding import decode, shown
from optimizer.text import say
from planning.sheets.tables import limits
from planning.sheets.tables.cells import BLANK, PLACEHOLDER, Cell, Table, folded, trimmed

DECIMAL_MARKS = {",": ".", ";": ",", "\t": "", "|": ""}

_MONTH = "(?:Jan|Feb|Mar|Mrz|Mär|Apr|May|Mai|Jun|Jul|Aug|Sep|Oct|Okt|Nov|Dec|Dez)"
_YEAR = "(?:19|20)[0-9][0-9]"
# What Excel saves for a code such as 1.10 or 3-12, once it has taken it for a date.
_DATE = re.compile(
    rf"(?:[0-9]{{1,2}}(?:-|\. ?){_MONTH}(?:[- ][0-9]{{2,4}})?|{_MONTH}[- ][0-9]{{2}}"
    rf"|[0-3][0-9]\.[01][0-9]\.{_YEAR}|[0-3]?[0-9]/[0-3]?[0-9]/{_YEAR})\Z"
)
_MARKED = re.compile(rf"'+(?:\s*[=+\-@]|[0-9]|{_DATE.pattern}|{PLACEHOLDER.pattern}\Z)")
_NEEDS_MARK = re.compile(rf"\s*[=+\-@]|{_DATE.pattern}|{PLACEHOLDER.pattern}\Z|{_MARKED.pattern}")
_TEXT_FORMULA = re.compile(r'="([^"]*)"')
_END = "\0"  # which no decoded text has


def marked(text: str) -> str:
    """With an apostrophe in front, if it could be taken for a formula, a date or a blank. Reading takes that off."""
    return f"'{text}" if _NEEDS_MARK.match(text) else text


def read_csv(data: bytes, name: str, headers: Collection[str]) -> Table:
    """The separator is the one under which most of the folded `headers` turn up."""
    text = decode(data)
    limits.check_counts(rows=text.count("\n"))
    separator = max(DECIMAL_MARKS, key=lambda mark: (_recognised(text, mark, headers), _usual_width(text, mark)))
    lines, number, count, last = [], 0, 0, [_END]
    cell_of = cache(partial(_cell, decimal_mark=DECIMAL_MARKS[separator]))  # A long table repeats most of its values.
    try:
        for number, last in enumerate(_records(f"{text}\n{_END}", separator), start=1):
            count += len(last)
            limits.check_counts(cells=count - 1)
            if last != [_END] and any(cells := list(map(cell_of, last))):
                lines.append((number, cells))
    except csv.Error:
        number, last = number + 1, []
    if last != [_END]:
        place = say("%(sheet)s, row %(row)s", sheet=shown(name), row=number)
        raise InputError.at(place, say("A quotation mark is not closed, or a cell is far too long."))
    is_legacy = b"\0" not in data and data.decode(errors="ignore").encode() != data
    return Table(name, lines, is_csv=True, is_legacy=is_legacy)


def _records(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)


def _recognised(text: str, separator: str, headers: Collection[str]) -> int:
    top = islice(filter(any, _records(text[:50_000], separator)), limits.TITLE_ROWS + 1)
    return max((len({folded(value) for value in record if folded(value) in headers}) for record in top), default=0)


def _usual_width(text: str, separator: str) -> int:
    """Where no header is known, the right separator is the one that gives most rows many cells."""
    widths = sorted(map(len, islice(filter(any, _records(text[:50_000], separator)), 100)))
    return widths[len(widths) // 3] if widths else 0


def _cell(value: str, decimal_mark: str) -> Cell:
    if not (value and (text := trimmed(value))):
        return BLANK
    if _MARKED.match(text):
        return Cell(text[1:].lstrip(), decimal_mark=decimal_mark, is_literal=True)
    if formula := _TEXT_FORMULA.fullmatch(text):
        return Cell(formula[1].strip(), decimal_mark=decimal_mark)
    return Cell(text, decimal_mark=decimal_mark, was_date=bool(_DATE.match(text)))
