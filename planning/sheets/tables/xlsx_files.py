"""Reading Excel workbooks in the format since 2007."""

import io
import re
import warnings
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from typing import Any
from zipfile import ZipFile

from openpyxl import load_workbook
from openpyxl.utils import range_boundaries
from openpyxl.utils.escape import unescape

from planning.sheets.tables import limits
from planning.sheets.tables.cells import Cell, Table
from planning.sheets.tables.workbook_cells import UNCOMPUTED, Area, cell_of, error_cell, fill_merged

_LAST_ROW = 1_048_576
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3}[0-9]{1,7}:[A-Z]{1,3}[0-9]{1,7})"')
_FORMULA = re.compile(rb"[<:]f[ >]")
_STRICT, _USUAL = b"http://purl.oclc.org/ooxml/", b"http://schemas.openxmlformats.org/"
_NAMESPACES = {
    _STRICT + b"spreadsheetml/main": _USUAL + b"spreadsheetml/2006/main",
    _STRICT + b"officeDocument/": _USUAL + b"officeDocument/2006/",
    b' conformance="strict"': b"",
    b' dateCompatibility="0"': b"",
}


def read_xlsx(data: bytes, archive: ZipFile) -> list[Table]:
    sources = [archive.read(name) for name in archive.namelist() if "worksheets/" in name]
    # Counting tags is a hundred times quicker than parsing them, so this refusal comes at once.
    limits.check_counts(
        rows=sum(source.count(b"</row>") for source in sources), cells=sum(source.count(b"<c ") for source in sources)
    )
    if any(_STRICT in source[:2000] for source in sources):
        data = _transitional(archive)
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
            fill_merged(dict(lines), _merged(archive.read(sheet._worksheet_path)))
            tables.append(Table(sheet.title, lines, is_hidden=sheet.sheet_state != "visible"))
    return tables


def _sheets(data: bytes, *, data_only: bool) -> list[Any]:
    sheets = load_workbook(io.BytesIO(data), read_only=True, data_only=data_only, keep_links=False).worksheets
    limits.check_counts(sheets=len(sheets))
    for sheet in sheets:
        sheet.reset_dimensions()  # some programs state them wrongly
    return sheets


def _rows(sheet: Any, formulas: Any) -> Iterator[tuple[int, list[Cell]]]:
    typed = formulas.iter_rows() if formulas else None
    text_cell = cache(lambda text: cell_of(unescape(text)))  # A long table repeats most of its values.
    for number, row in enumerate(sheet.iter_rows(), start=1):
        if number > _LAST_ROW:
            limits.check_counts(rows=number)
        cells = [_cell(cell, text_cell) for cell in row]
        for index, cell in enumerate(next(typed) if typed else ()):
            # A formula whose result is empty text has the type "str".
            if cell.data_type == "f" and row[index].value is None and row[index].data_type != "str":
                cells[index] = UNCOMPUTED
        if cells:
            yield number, cells


def _cell(cell: Any, text_cell: Callable[[str], Cell]) -> Cell:
    value = cell.value
    if isinstance(value, str):
        read = error_cell(value) if cell.data_type == "e" else text_cell(value)
        return replace(read, is_literal=True) if cell.style_array.quotePrefix and read.is_placeholder else read
    return cell_of(value, cell.number_format if isinstance(value, int | float) else "")


def _merged(source: bytes) -> Iterator[Area]:
    for area in _MERGED.findall(source):
        column, first, last_column, last = range_boundaries(area.decode())
        yield Area(column, first, last, last_column > column)


def _transitional(archive: ZipFile) -> bytes:
    """Return a Strict Open XML workbook in the usual namespaces, which are all that openpyxl knows."""
    stream = io.BytesIO()
    with ZipFile(stream, "w") as copy:
        for name in archive.namelist():
            content = archive.read(name)
            for strict, usual in _NAMESPACES.items():
                content = content.replace(strict, usual)
            copy.writestr(name, content)
    return stream.getvalue()
