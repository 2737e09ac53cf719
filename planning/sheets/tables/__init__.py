"""Tables as people save them, and as Excel can open them. Nothing here knows what a term holds."""

from planning.sheets.tables.cells import BadValue, Cell
from planning.sheets.tables.periods import Week
from planning.sheets.tables.reading import read_rows
from planning.sheets.tables.rows import Row
from planning.sheets.tables.writing import CSV_TYPE, XLSX_TYPE, Page, write_csv, write_workbook

__all__ = [
    "CSV_TYPE",
    "XLSX_TYPE",
    "BadValue",
    "Cell",
    "Page",
    "Row",
    "Week",
    "read_rows",
    "write_csv",
    "write_workbook",
]
