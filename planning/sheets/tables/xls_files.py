"""Reading workbooks in Excel's format from before 2007."""

import io
from typing import Any

import xlrd

from planning.sheets.tables import limits
from planning.sheets.tables.cells import BLANK, Cell, Table
from planning.sheets.tables.workbook_cells import Area, cell_of, error_cell, fill_merged


def read_xls(data: bytes) -> list[Table]:
    tables, rows, cells = [], 0, 0
    options = {"formatting_info": True, "on_demand": True, "ragged_rows": True, "logfile": io.StringIO()}
    with xlrd.open_workbook(file_contents=data, **options) as book:
        limits.check_counts(sheets=book.nsheets)
        for sheet in book:
            rows += sheet.nrows
            cells += sum(map(sheet.row_len, range(sheet.nrows)))
            limits.check_counts(rows=rows, cells=cells)
            read = ([_cell(book, cell) for cell in row] for row in sheet.get_rows())
            lines = [(number, row) for number, row in enumerate(read, start=1) if any(row)]
            areas = [Area(left + 1, top + 1, end, right - left > 1) for top, end, left, right in sheet.merged_cells]
            fill_merged(dict(lines), areas)
            tables.append(Table(sheet.name, lines, is_hidden=bool(sheet.visibility)))
    return tables


def _cell(book: Any, cell: Any) -> Cell:
    match cell.ctype:
        case xlrd.XL_CELL_TEXT:
            return cell_of(cell.value)
        case xlrd.XL_CELL_NUMBER:
            number_format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
            return cell_of(float(cell.value), number_format.format_str if number_format else "")
        case xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return cell_of(moment.time() if cell.value < 1 else moment)
        case xlrd.XL_CELL_BOOLEAN:
            return cell_of(bool(cell.value))
        case xlrd.XL_CELL_ERROR:
            return error_cell(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    return BLANK
