"""A term as an instance file, a workbook or CSV files. Headers are in the active language."""

import io
from typing import Any, NamedTuple, Protocol
from zipfile import ZIP_DEFLATED, ZipFile

from optimizer.formats import dump_problem
from planning.sheets.columns import SHEETS
from planning.sheets.export_stamps import PROPERTY, stamp_of
from planning.sheets.shapes import Column, Sheet
from planning.sheets.tables import XLSX_TYPE, Page, write_csv, write_workbook
from planning.sheets.tables.writing import in_german
from planning.terms.data import problem_in, term_data
from planning.terms.models import Term
from planning.terms.pending import catch_up
from planning.terms.rights import Rights
from planning.terms.schema import Data
from planning.terms.storage.layout import KINDS


class Writer(Protocol):
    def __call__(self, data: Data, stamp: str = "") -> bytes:
        """Raises InputError if the format cannot hold the data."""


class FileType(NamedTuple):
    content_type: str
    write: Writer

    def export(self, term: Term) -> bytes:
        catch_up(term)
        stamp = stamp_of(term)  # first, so that an edit made meanwhile counts as a later one
        return self.write(term_data(term), stamp)


def pages_of(data: Data) -> list[Page]:
    return [_page(sheet, data) for sheet in SHEETS]


def own_workbook(term: Term, rights: Rights) -> bytes:
    """A workbook with only the entries that the planner may change. Later edits by others cannot get in its way."""
    catch_up(term)
    stamp, data = stamp_of(term), term_data(term)
    kinds = [kind for kind in KINDS.values() if rights.may_add(kind.name)]
    own = {k.key: [record for record in data[k.key] if rights.may_edit(k.name, record[k.code_key])] for k in kinds}
    return write_workbook([_page(sheet, data | own) for sheet in SHEETS if sheet.key in own], {PROPERTY: stamp})


def csv_files(data: Data) -> dict[str, bytes]:
    return {f"{page.title.lower().replace(' ', '-')}.csv": write_csv(page) for page in pages_of(data)}


def _zipped(data: Data, stamp: str = "") -> bytes:
    stream = io.BytesIO()
    with ZipFile(stream, "w", ZIP_DEFLATED) as archive:
        archive.comment = stamp.encode()
        for name, content in csv_files(data).items():
            archive.writestr(name, content)
    return stream.getvalue()


def _page(sheet: Sheet, data: Data) -> Page:
    return Page(
        sheet.names[in_german()],
        [column.names[in_german()] for column in sheet.columns],
        [[_written(column, record[column.key]) for column in sheet.columns] for record in sheet.exported(data)],
        {index for index, column in enumerate(sheet.columns) if column.format and column.format.is_text},
    )


def _written(column: Column, value: Any) -> Any:
    if value in (None, column.blank):
        return None
    return column.format.write(value) if column.format else value


FILE_TYPES = {
    "xlsx": FileType(XLSX_TYPE, lambda data, stamp="": write_workbook(pages_of(data), {PROPERTY: stamp})),
    "zip": FileType("application/zip", _zipped),
    "json": FileType("application/json", lambda data, stamp="": dump_problem(problem_in(data)).encode()),
}
