"""The table in a class list's file: its headers, and the rows below them."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from html import unescape
from unicodedata import is_normalized, normalize

from django.utils.translation import gettext
from openpyxl.utils import get_column_letter

from optimizer.errors import InputError
from optimizer.formats.decoding import shown
from optimizer.formats.faults import with_hint
from optimizer.text import Text, say
from planning.class_lists.fields import EXACT, FIELDS, fit, known_headers
from planning.sheets.tables import limits
from planning.sheets.tables.cells import BLANK, Cell, Table, folded
from planning.sheets.tables.reading import read_tables
from planning.terms.day_names import weekday_of
from timetable_site.searching import plain

MOST_COLUMNS = 200
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257")
_TIME = re.compile(r"\d[:.h]\d\d|\d ?[-–] ?\d")
_ENTITY = re.compile(r"&#?\w{2,8};")
_UNPRINTABLE = re.compile(r"[\x00-\x09\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]|<br ?/?>")


@dataclass
class ListTable:
    name: str
    headers: list[str]
    rows: list[list[Cell]]
    """Each has a cell for every header. Everywhere else, a row is known by its position in this list."""
    numbers: list[int]
    """The number that a spreadsheet shows for each row."""
    separator: str = ""
    """It is empty for a workbook."""
    notes: list[Text] = field(default_factory=list)

    def column(self, position: int) -> list[Cell]:
        return [row[position] for row in self.rows]

    def position_of(self, header: str) -> int:
        """Return the position of the column with this header. Raises InputError."""
        for key in (str.strip, folded):
            if found := [at for at, own in enumerate(self.headers) if key(own) == key(header)]:
                return found[0]
        cause = say(
            "There is no column “%(header)s”. The file has: %(headers)s.",
            header=shown(header),
            headers=", ".join(map(shown, self.headers)),
        )
        raise InputError.at(shown(self.name), with_hint(cause, header, self.headers))


def read_table(content: bytes, name: str) -> ListTable:
    """Read the sheet that looks most like a class list, with any others that have its headers. Raises InputError."""
    sheets = [table for table in read_tables(_in_unicode(content), name, known_headers()) if table.lines]
    tables = [_below_header(sheet) for sheet in [sheet for sheet in sheets if not sheet.is_hidden] or sheets]
    best = max(tables, key=lambda table: (min(_recognised(table.headers), 5) * bool(table.rows), len(table.rows)))
    if not best.rows:
        raise InputError.at(shown(name), say("There are no rows below the header."))
    alike = [table for table in tables if list(map(folded, table.headers)) == list(map(folded, best.headers))]
    notes = [
        say("The sheet “%(sheet)s” has other columns, and was not read.", sheet=shown(table.name))
        for table in tables
        if not any(table is other for other in alike)
    ]
    if len(alike) == 1:
        return replace(best, name=name, notes=notes)
    # A workbook may have a sheet for each day, group or term, so the sheet's name is a column like the others.
    rows = [[*row, Cell(table.name)] for table in alike for row in table.rows]
    numbers = [number for table in alike for number in table.numbers]
    return ListTable(name, [*best.headers, gettext("Sheet")], rows, numbers, best.separator, notes)


def _in_unicode(content: bytes) -> bytes:
    """Recode a text file from an eastern code page, if that gives more known headers and weekdays than the western."""
    sample = content[:20_000]
    if b"\0" in sample or len(content) > limits.FILE_BYTES // 2 or content.decode(errors="ignore").encode() == content:
        return content

    def known_words(code_page: str) -> int:
        words = set(re.findall(r"[^\W\d_]{2,}", sample.decode(code_page, errors="replace")))
        return sum(
            plain(word) in known_headers() or weekday_of(word) is not None for word in words if not word.isascii()
        )

    best = max(_CODE_PAGES, key=known_words)
    return content if best == _CODE_PAGES[0] else content.decode(best, errors="replace").encode()


def _below_header(sheet: Table) -> ListTable:
    width = max(max((at + 1 for at, cell in enumerate(cells) if cell), default=0) for _, cells in sheet.lines)
    if width > MOST_COLUMNS:
        raise InputError.at(shown(sheet.name), say("There are more than %(limit)s columns.", limit=MOST_COLUMNS))
    limits.check_counts(cells=width * len(sheet.lines) // 4)
    at = _header_line(sheet)
    written = [" ".join(_clean(cell).text.split()) for cell in sheet.lines[at][1]] if at >= 0 else []
    written = (written + [""] * width)[:width]
    headers = [text or get_column_letter(position + 1) for position, text in enumerate(written)]
    lines = [
        (number, [*map(_clean, cells), *[BLANK] * (width - len(cells))]) for number, cells in sheet.lines[at + 1 :]
    ]
    # A printed list repeats its header on every page.
    lines = [(number, cells[:width]) for number, cells in lines if [cell.text for cell in cells[:width]] != written]
    marks = Counter(cell.decimal_mark for _, cells in lines[:1] for cell in cells if cell)
    separator = (";" if marks[","] else ",") if sheet.is_csv else ""
    return ListTable(sheet.name, headers, [cells for _, cells in lines], [number for number, _ in lines], separator)


def _header_line(sheet: Table) -> int:
    """Return the position of the line with most known headers, or else of the widest before the first time.

    It is -1 if there is no header.
    """
    top = [[cell.text[:200] for cell in cells if cell] for _, cells in sheet.lines[: limits.TITLE_ROWS + 1]]
    width = max(map(len, top))
    first_class = next((at for at, texts in enumerate(top) if 2 * len(texts) > width and _has_time(texts)), len(top))
    candidates = [at for at in range(first_class) if 2 * len(top[at]) > width or _recognised(top[at]) > 2]
    candidates = candidates or [at for at, texts in enumerate(top) if _recognised(texts) > 2]
    return max(candidates, key=lambda at: (_recognised(top[at]), len(top[at]), -at), default=-1)


def _has_time(texts: list[str]) -> bool:
    return any(map(_TIME.search, texts)) and _recognised(texts) < 3


def _recognised(headers: list[str]) -> int:
    return sum(any(fit(header, own.headers) >= EXACT for header in headers) for own in FIELDS.values())


def _clean(cell: Cell) -> Cell:
    """Lists that come from a web page still have its entities, as in “Maps &amp; Models”."""
    if cell.text.isprintable() and "&" not in cell.text and "<" not in cell.text and is_normalized("NFC", cell.text):
        return cell
    text = normalize("NFC", _ENTITY.sub(lambda match: unescape(match[0]), cell.text))
    return replace(cell, text=_UNPRINTABLE.sub(lambda match: "\n" if len(match[0]) > 1 else " ", text).strip())
