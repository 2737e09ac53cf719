"""From a file of any kind to its tables. The content decides what kind it is, not the name."""

import io
from collections.abc import Collection
from pathlib import PurePosixPath
from zipfile import ZipFile

from optimizer.errors import InputError
from optimizer.formats.decoding import shown
from optimizer.text import Text, say
from planning.sheets.tables import limits
from planning.sheets.tables.cells import Table
from planning.sheets.tables.csv_files import read_csv
from planning.sheets.tables.decoration import without_decoration
from planning.sheets.tables.ods_files import read_ods
from planning.sheets.tables.rows import Columns, Header, Row, spellings
from planning.sheets.tables.xls_files import read_xls
from planning.sheets.tables.xlsx_files import read_xlsx

CSV_SUFFIXES = (".csv", ".tsv", ".txt")
ZIP_MARK = b"PK\x03\x04"
_OLD_EXCEL_MARK = b"\xd0\xcf\x11\xe0"


def read_rows(
    data: bytes, filename: str, columns: Columns, required: Collection[str] = (), notes: list[Text] | None = None
) -> list[Row]:
    """The rows of a CSV file, or of the workbook's sheet that fits best. Raises InputError.

    `columns` has the header names for each key, the usual one first. Other columns are ignored. Whatever else is
    left out is added to `notes`.
    """
    headers = [Header(table, columns) for table in read_tables(data, filename, spellings(columns))]
    header = max(
        headers,
        key=lambda header: (
            set(required) <= set(header.positions),
            not header.table.is_hidden and bool(header.positions),
            len(header.positions),
        ),
    )
    if faults := header.faults(required):
        raise InputError(faults)
    rows, left_out = without_decoration(header.rows())
    if notes is not None:
        if others := [shown(other.table.name) for other in headers if other is not header and other.table.lines]:
            names = {"name": shown(header.table.name), "others": ", ".join(others)}
            notes.append(say("The sheet “%(name)s” is read. These are left out: %(others)s.", **names))
        notes += left_out
    return rows


def read_tables(data: bytes, filename: str, headers: Collection[str]) -> list[Table]:
    """A CSV file's table, or those of a workbook or of a ZIP file of CSV files. `headers` are folded names."""
    limits.check_bytes(len(data))
    if data.startswith(b"%PDF-"):
        raise InputError.at("", say("This is a PDF document. Use the file that it was made from."))
    if data.startswith((ZIP_MARK, _OLD_EXCEL_MARK)):
        tables = _binary(data, headers)
    else:
        tables = [read_csv(data, filename, headers)]
    if not any(table.lines for table in tables):
        raise InputError.at("", say("The file is empty."))
    return tables


def _binary(data: bytes, headers: Collection[str]) -> list[Table]:
    try:
        return _unpacked(data, headers) if data.startswith(ZIP_MARK) else read_xls(data)
    except InputError:
        raise
    except Exception as error:  # zipfile, the XML parser, openpyxl and xlrd each fail in many ways on a damaged file
        cause = say("This file is damaged, has a password or is not a workbook. Save it again as .xlsx or CSV.")
        raise InputError.at("", cause) from error


def _unpacked(data: bytes, headers: Collection[str]) -> list[Table]:
    with ZipFile(io.BytesIO(data)) as archive:
        # ZipFile never hands out more than a part's stated size.
        parts = archive.infolist()
        if len(parts) > limits.PARTS or sum(part.file_size for part in parts) > limits.UNPACKED_BYTES:
            cause = say(
                "Unpacked, this is more than %(limit)s MB or %(parts)s parts.",
                limit=limits.UNPACKED_BYTES // 10**6,
                parts=limits.PARTS,
            )
            raise InputError.at("", cause)
        if "[Content_Types].xml" in archive.namelist():
            return read_xlsx(data, archive)
        if "content.xml" in archive.namelist():
            return read_ods(archive)
        return _zipped_csv(archive, headers)


def _zipped_csv(archive: ZipFile, headers: Collection[str]) -> list[Table]:
    parts = [(part, PurePosixPath(part.filename).name) for part in archive.infolist()]
    parts = [(part, name) for part, name in parts if name.lower().endswith(CSV_SUFFIXES) and not name.startswith(".")]
    if not parts:
        raise InputError.at("", say("This is neither an Excel workbook nor a ZIP file of CSV files. Save it as .xlsx."))
    limits.check_counts(sheets=len(parts))
    limits.check_bytes(sum(part.file_size for part, _ in parts))
    files = [(archive.read(part), name) for part, name in parts]
    limits.check_counts(rows=sum(data.count(b"\n") for data, _ in files))
    return [read_csv(data, name, headers) for data, name in files]
