"""Writing workbooks and CSV files in which text stays text."""

import csv
import io
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date
from typing import Any, NamedTuple

from django.utils.translation import get_language
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.packaging.custom import StringProperty
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from optimizer.errors import InputError
from optimizer.text import say
from planning.sheets.tables import limits
from planning.sheets.tables.cells import PLACEHOLDER
from planning.sheets.tables.csv_files import DECIMAL_MARKS, marked

XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
CSV_TYPE = "text/csv; charset=utf-8"
_TEXT = "@"
# Characters that XML cannot hold, and text that would be taken for the escape of one.
_ESCAPED = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


class Help(NamedTuple):
    """What a workbook offers in a column's cells."""

    prompt: str
    choices: str
    """The cells with the choices of a drop-down list, if there is one. Other values may still be typed."""


class Page(NamedTuple):
    """One sheet or CSV file. A cell is text, a number, a date or None."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Any]]
    text_columns: Collection[int] = ()
    """Columns in which Excel is to leave alone whatever is typed later."""
    helps: Mapping[int, Help] = {}
    headings: Collection[int] = ()
    """The indexes of rows that look like the header."""
    is_hidden: bool = False


def in_german() -> bool:
    return (get_language() or "").startswith("de")


def write_csv(page: Page) -> bytes:
    """As Excel expects it in the user's language: German has semicolons and decimal commas."""
    separator, stream = ";" if in_german() else ",", io.StringIO()
    rows = ([_csv_text(value, separator) for value in row] for row in (page.header, *page.rows))
    csv.writer(stream, delimiter=separator).writerows(rows)
    return stream.getvalue().encode("utf-8-sig")  # without the mark, Excel assumes a legacy code page


def write_workbook(pages: Iterable[Page], properties: Mapping[str, str] | None = None) -> bytes:
    """Raises InputError if a cell is longer than Excel allows. Spreadsheet programs keep the custom `properties`."""
    workbook, stream, pages = Workbook(write_only=True), io.BytesIO(), list(pages)
    widths = [_widths(page) for page in pages]
    for page, own_widths in zip(pages, widths, strict=True):
        sheet = workbook.create_sheet(re.sub(r"[\\/*?:\[\]'\x00-\x1f]", " ", page.title)[:31].strip() or None)
        sheet.freeze_panes = "A2"
        for index, width in enumerate(own_widths):
            column = sheet.column_dimensions[get_column_letter(index + 1)]
            column.width = min(width, 45 if len(own_widths) > 1 else 150) + 3
            if index in page.text_columns:
                column.number_format = _TEXT
        sheet.sheet_state = "hidden" if page.is_hidden else "visible"
        for index, help in page.helps.items():
            if any(help):
                sheet.data_validations.append(_validation(index, help))
        sheet.append(_heading(sheet, page.header))
        for number, row in enumerate(page.rows):
            if number in page.headings:
                sheet.append(_heading(sheet, row))
            else:
                sheet.append([_cell(sheet, value, index in page.text_columns) for index, value in enumerate(row)])
    for name, value in (properties or {}).items():
        workbook.custom_doc_props.append(StringProperty(name, value))
    workbook.save(stream)
    return stream.getvalue()


def _heading(sheet: Any, names: Sequence[Any]) -> list[Any]:
    cells = [_cell(sheet, str(name), as_text=True) for name in names]
    for cell in filter(None, cells):
        cell.font, cell.fill = Font(bold=True), PatternFill("solid", fgColor="E8ECF4")
    return cells


def _validation(index: int, help: Help) -> DataValidation:
    letter = get_column_letter(index + 1)
    return DataValidation(
        type="list" if help.choices else None,
        formula1=help.choices or None,
        allow_blank=True,
        showErrorMessage=False,
        showInputMessage=bool(help.prompt),
        prompt=help.prompt[:255] or None,
        sqref=f"{letter}2:{letter}{limits.ROWS}",
    )


def _widths(page: Page) -> list[int]:
    widths = [max(len(str(name)), 8) for name in page.header]
    for number, row in enumerate(page.rows, start=2):
        for index, value in enumerate(row):
            widths[index] = max(widths[index], len(str(value)))
        if max(widths) > limits.CELL_LENGTH:
            place = say("%(sheet)s, row %(row)s", sheet=str(page.title), row=number)
            raise InputError.at(place, say("A cell would be longer than Excel allows. Choose another format."))
    return widths


def _cell(sheet: Any, value: Any, as_text: bool) -> Any:
    if value is None or value == "":
        return None
    # openpyxl writes 16 digits, and a few numbers need 17.
    if isinstance(value, date) or (isinstance(value, int | float) and float(f"{value:.16g}") == value):
        return value
    cell = WriteOnlyCell(sheet, _ESCAPED.sub(lambda match: f"_x{ord(match[0]):04X}_", str(value)))
    cell.quotePrefix = bool(PLACEHOLDER.fullmatch(cell.value))  # so that “-” is not read back as a blank
    cell.data_type = "s"  # or openpyxl would store “=…” as a formula and “#N/A” as an error
    # Excel shows only #### for long text in the text format.
    if (as_text or cell.value.startswith(("=", "+", "-", "@"))) and len(cell.value) < 256:
        cell.number_format = _TEXT
    return cell


def _csv_text(value: Any, separator: str) -> str:
    if isinstance(value, int | float):
        return str(value).removesuffix(".0").replace(".", DECIMAL_MARKS[separator])
    return "" if value is None else marked(str(value))
