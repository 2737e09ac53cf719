"""Reading Excel workbooks."""

import io
import re
import warnings
from collections.abc import Iterator
from datetime import datetime, time
from typing import Any
from zipfile import ZipFile

from openpyxl import load_workbook
from openpyxl.utils import range_boundaries
from openpyxl.utils.escape import unescape

from optimizer.formats.decoding import shown
from optimizer.text import say
from planning.sheets.tables import limits
from planning.sheets.tables.cells import BLANK, Cell, Table, trimmed

_LAST_ROW = 1_048_576
_PADDED = re.compile(r"(0{1,20})(?:\.(0{1,20}))?")
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3}[0-9]{1,7}:[A-Z]{1,3}[0-9]{1,7})"')
_FORMULA = re.compile(rb"[<:]f[ >]")
_UNCOMPUTED = say("This formula has no result yet. Open the workbook in Excel and save it again.")


def read_workbook(data: bytes, archive: ZipFile) -> list[Table]:
    sources = [archive.read(name) for name in archive.namelist() if "worksheets/" in name]
    # Counting tags is a hundred times quicker than parsing them, so this refusal comes at once.
    limits.check_counts(
        rows=sum(source.count(b"</row>") for source in sources), cells=sum(source.count(b"<c ") for source in sources)
    )
    with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not needed
        results = _sheets(data, data_only=True)
        formulas = _sheets(data, data_only=False) if any(map(_FORMULA.search, sources)) else None
        tables, rows, cells = [], 0, 0
        for index, sheet in enumerate(results):
            lines = []
            for number, row in _rows(sheet, formulas[index] if formulas else None):
                if any(row):
                    lines.append((number, row))
                cells += len(row)
                limits.check_counts(rows=rows + len(lines), cells=cells)
            rows += len(lines)
            _fill_merged(dict(lines), archive.read(sheet._worksheet_path))
            tables.append(Table(sheet.title, lines))
    return tables


def _sheets(data: bytes, *, data_only: bool) -> list[Any]:
    sheets = load_workbook(io.BytesIO(data), read_only=True, data_only=data_only, keep_links=False).worksheets
    limits.check_counts(sheets=len(sheets))
    for sheet in sheets:
        sheet.reset_dimensions()  # some programs state them wrongly
    return sheets


def _rows(sheet: Any, formulas: Any) -> Iterator[tuple[int, list[Cell]]]:
    typed = formulas.iter_rows() if formulas else None
    for number, row in enumerate(sheet.iter_rows(), start=1):
        if number > _LAST_ROW:
            limits.check_counts(rows=number)
        cells = [_cell(cell) for cell in row]
        for index, cell in enumerate(next(typed) if typed else ()):
            # A formula whose result is empty text has the type "str".
            if cell.data_type == "f" and row[index].value is None and row[index].data_type != "str":
                cells[index] = Cell("=", fault=_UNCOMPUTED)
        if cells:
            yield number, cells


def _cell(cell: Any) -> Cell:
    match value := cell.value:
        case None:
            return BLANK
        case str() if cell.data_type == "e":
            return Cell(value, fault=say("This cell shows the error %(value)s.", value=shown(value)))
        case str():
            return Cell(trimmed(unescape(value)))
        case bool():
            return Cell(str(value).upper())
        case int() | float():
            return Cell(_as_shown(value, cell.number_format), value)
        case datetime():
            return Cell(value.isoformat(" ", "minutes").removesuffix(" 00:00"), value, was_date=True)
        case time():
            return Cell(f"{value:%H:%M}", value, was_date=True)
    return Cell(str(value), value, was_date=True)


def _as_shown(number: float, number_format: str) -> str:
    """The code 007 may be the number 7 in the format 000, and 1.10 the number 1.1 in the format 0.00."""
    if padded := _PADDED.fullmatch(number_format):
        text = f"{number:0{len(number_format)}.{len(padded[2] or '')}f}"
        if float(text) == number:
            return text
    return str(number).removesuffix(".0")


def _fill_merged(lines: dict[int, list[Cell]], source: bytes) -> None:
    """A cell that is merged over several rows, such as one module beside its courses, counts in each."""
    filled = 0
    for area in _MERGED.findall(source):
        column, first, _, last = range_boundaries(area.decode())
        if column > len(lines.get(first, ())):
            continue
        for number in range(first + 1, last + 1):
            cells = lines.get(number, [])
            padding = [BLANK] * (column - len(cells))
            filled += 1 + len(padding)
            limits.check_counts(cells=filled)
            cells += padding
            cells[column - 1] = lines[first][column - 1]
