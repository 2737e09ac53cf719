"""Reading OpenDocument spreadsheets, as LibreOffice saves them.

The XML is read as a stream. A file may say that a row repeats a million times, so the limits must be checked before a
row is expanded. The libraries for this format expand first, or lose merged cells and codes such as 007.
"""

import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from defusedxml.ElementTree import iterparse

from planning.sheets.tables import limits
from planning.sheets.tables.cells import BLANK, Cell, Table
from planning.sheets.tables.workbook_cells import UNCOMPUTED, Area, cell_of, error_cell, fill_merged

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "style", "table", "text")
)
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_CELLS = (f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell")
_DURATION = re.compile(r"PT([0-9]+)H([0-9]+)M([0-9.]+)S")


def read_ods(archive: ZipFile) -> list[Table]:
    tables: list[Table] = []
    lines: list[tuple[int, list[Cell]]] = []
    areas: list[Area] = []
    hidden_styles, number, rows, cells = set(), 1, 0, 0
    with archive.open("content.xml") as source:
        for _, element in iterparse(source):
            if element.tag == f"{_TABLE}table-row":
                row, repeats = _row(element, number, areas), _count(element, "number-rows-repeated")
                if row:
                    rows, cells = rows + repeats, cells + repeats * len(row)
                    limits.check_counts(rows=rows, cells=cells)
                    lines += [(number + offset, list(row)) for offset in range(repeats)]
                number += repeats
                element.clear()
            elif element.tag == f"{_TABLE}table":
                fill_merged(dict(lines), areas)
                is_hidden = element.get(f"{_TABLE}style-name") in hidden_styles
                tables.append(Table(element.get(f"{_TABLE}name", ""), lines, is_hidden=is_hidden))
                limits.check_counts(sheets=len(tables))
                lines, areas, number = [], [], 1
            elif element.tag == f"{_STYLE}style" and any(part.get(f"{_TABLE}display") == "false" for part in element):
                hidden_styles.add(element.get(f"{_STYLE}name"))
    return tables


def _count(element: Element, name: str) -> int:
    return max(1, int(element.get(_TABLE + name, 1)))


def _row(element: Element, number: int, areas: list[Area]) -> list[Cell]:
    """Return the cells up to the last one that is not blank, and add the row's merged cells to `areas`."""
    row: list[Cell] = []
    width = 0
    for part in element:
        if part.tag not in _CELLS:
            continue
        repeats = _count(part, "number-columns-repeated")
        if part.tag == _CELLS[0] and (cell := _cell(part)):
            limits.check_counts(cells=width + repeats)
            row += [BLANK] * (width - len(row)) + [cell] * repeats
            height, is_wide = _count(part, "number-rows-spanned"), _count(part, "number-columns-spanned") > 1
            if height > 1 or is_wide:
                areas.append(Area(width + 1, number, number + height - 1, is_wide))
        width += repeats
    return row


def _cell(element: Element) -> Cell:
    paragraphs = element.findall(f"{_TEXT}p")
    text = "\n".join("".join(_pieces(paragraph)) for paragraph in paragraphs)
    if element.get(f"{_CALC}value-type") == "error":
        return error_cell(text)
    match element.get(f"{_OFFICE}value-type"):
        case "float" | "percentage" | "currency":
            as_format = re.sub("[0-9]", "0", text).replace(",", ".")
            is_grouped = re.fullmatch(r"0{1,3}\.000", as_format)
            return cell_of(float(element.attrib[f"{_OFFICE}value"]), "" if is_grouped else as_format)
        case "date":
            return cell_of(datetime.fromisoformat(element.attrib[f"{_OFFICE}date-value"]).replace(tzinfo=None))
        case "time" if match := _DURATION.fullmatch(element.attrib[f"{_OFFICE}time-value"]):
            length = timedelta(hours=int(match[1]), minutes=int(match[2]), seconds=float(match[3]))
            return cell_of(length if length.days else (datetime.min + length).time())
        case "boolean":
            return cell_of(element.get(f"{_OFFICE}boolean-value") == "true")
        case None if element.get(f"{_TABLE}formula") and not paragraphs:
            return UNCOMPUTED
    return cell_of(text or element.get(f"{_OFFICE}string-value"))


def _pieces(element: Element) -> Iterator[str]:
    yield element.text or ""
    for part in element:
        if part.tag == f"{_TEXT}s":
            yield " " * min(int(part.get(f"{_TEXT}c", 1)), 20)
        elif part.tag in (f"{_TEXT}line-break", f"{_TEXT}tab"):
            yield "\t" if part.tag.endswith("tab") else "\n"
        else:
            yield from _pieces(part)
        yield part.tail or ""
