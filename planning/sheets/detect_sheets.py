"""Telling which sheet of the layout each of the uploaded tables is."""

import re
from collections.abc import Collection, Container
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePath
from typing import NamedTuple

from django.utils.translation import gettext

from optimizer.errors import Fault
from optimizer.formats.decoding import shown
from optimizer.formats.faults import with_hint
from optimizer.text import Text, say
from planning.sheets.columns import CHOICES, EXAMPLES, GUIDE, SHEETS
from planning.sheets.shapes import Sheet
from planning.sheets.tables import Row
from planning.sheets.tables.cells import Table, folded
from planning.sheets.tables.decoration import without_decoration
from planning.sheets.tables.rows import Header, spellings
from planning.sheets.tables.writing import in_german

HEADERS = {name for sheet in SHEETS for name in spellings(sheet.headers)}
_MOST_COLUMNS_NAMED = 10


class Taken(NamedTuple):
    """What a file or a sheet was taken for. That is nothing if it is ignored or was not understood."""

    name: str
    kind: Sheet | Text | None = None
    rows: int | None = None

    @property
    def title(self) -> str:
        if isinstance(self.kind, Sheet):
            return self.kind.names[in_german()]
        return self.kind.render(gettext) if self.kind else gettext("Not used")


@dataclass
class Sorted:
    rows: dict[str, list[Row]] = field(default_factory=dict)
    """By the key of each sheet that is there."""
    faults: list[Fault] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)
    taken: list[Taken] = field(default_factory=list)


def sort_tables(tables: list[Table], stored: Collection[str] = ()) -> Sorted:
    """A table's name decides, or else its header. Several files may hold parts of one sheet.

    `stored` has the codes of the term's entries, which are never taken for headings or totals.
    """
    result = Sorted()
    tables = [table for table in tables if table.lines and table.name not in (*GUIDE, *EXAMPLES, *CHOICES)]
    if legacy := ", ".join(shown(table.name) for table in tables if table.is_legacy):
        note = say("Read as Windows-1252: %(names)s. If letters come out wrong, save as “CSV UTF-8”.", names=legacy)
        result.notes.append(note)
    named = [_named(table) for table in tables]
    visible = [sheet for table, sheet in zip(tables, named, strict=True) if not table.is_hidden]
    for table, sheet in zip(tables, named, strict=True):
        if table.is_hidden and (not sheet or sheet in visible):
            result.notes.append(say("The hidden sheet “%(name)s” is left out.", name=shown(table.name)))
            result.taken.append(Taken(table.name))
        elif sheet or ((sheet := _guessed(table)) and (table.is_csv or sheet not in named)):
            if not _named(table):
                result.notes.append(
                    say("“%(name)s” is read as “%(sheet)s”.", name=shown(table.name), sheet=sheet.names[0])
                )
            if table.is_hidden:
                result.notes.append(say("The sheet “%(name)s” is hidden, but is read.", name=shown(table.name)))
            _take(result, sheet, Header(table, sheet.headers), _Mentioned(stored, tables, table))
        elif table.is_csv or len(tables) == 1:
            result.taken.append(Taken(table.name))
            cause = say(
                "Neither its name nor its header says what this holds. Call it one of: %(names)s.",
                names=", ".join(sheet.names[0] for sheet in SHEETS),
            )
            names = [name for sheet in SHEETS for name in sheet.names]
            result.faults.append(Fault(shown(table.name), with_hint(cause, _stem(table), names)))
        else:
            result.notes.append(say("The sheet “%(name)s” is ignored.", name=shown(table.name)))
            result.taken.append(Taken(table.name))
    if not result.rows and not result.faults:
        result.faults.append(Fault("", say("No sheet holds a term’s data. Start from the template.")))
    return result


class _Mentioned:
    """The codes that the term has, or that another table names."""

    def __init__(self, stored: Collection[str], tables: list[Table], own: Table) -> None:
        self._stored, self._others = stored, [table for table in tables if table is not own]

    @cached_property
    def _texts(self) -> set[str]:
        # A first cell is left out, because other tables may have the same heading or total.
        cells = (cell for table in self._others for _, cells in table.lines for cell in [*filter(None, cells)][1:])
        return {part.strip() for cell in cells for part in (cell.text, *re.split("[;,\n]", cell.text))}

    def __contains__(self, code: object) -> bool:
        return bool(code) and (code in self._stored or code in self._texts)


def _stem(table: Table) -> str:
    return folded(PurePath(table.name).stem if table.is_csv else table.name)


def _named(table: Table) -> Sheet | None:
    """Both sheets of rules go by the name “Rules”, so the header decides. In doubt, it is the later one."""
    sheets = [sheet for sheet in reversed(SHEETS) if _stem(table) in map(folded, sheet.names)]
    return max(sheets, key=lambda sheet: len(Header(table, sheet.headers).positions), default=None)


def _guessed(table: Table) -> Sheet | None:
    """The one sheet with most of these columns. Among equals, a name such as `2026 rooms (1).csv` decides."""
    fits = []
    for sheet in SHEETS:
        header = Header(table, sheet.headers)
        found = header.positions
        usual = sum(folded(header.name(key)) in map(folded, sheet.headers[key][:2]) for key in found)
        mention = max(len(name) * (folded(name) in _stem(table)) for name in sheet.names)
        has_identity = all(key in found or (key == "id" and "name" in found and mention) for key in sheet.identity)
        if has_identity and len(found) + bool(mention) > 1 and sheet.recognises(header):
            fits.append(((len(found), mention, usual), sheet))
    best = [sheet for fit, sheet in fits if fit == max(fit for fit, _ in fits)]
    return best[0] if len(best) == 1 else None


def _take(result: Sorted, sheet: Sheet, header: Header, known: Container[str]) -> None:
    needed = [column.key for column in sheet.columns if column.required and column.key in sheet.identity]
    if "name" in header.positions and needed == ["id"]:  # Names stand in for codes.
        needed = ["name"]
    faults, ignored = header.faults(needed or ([] if header.positions else [sheet.columns[0].key])), []
    for index, name in list(header.others().items())[:100]:
        if meant := header.meant(name):
            cause = say("There is no such column. Did you mean “%(match)s”?", match=meant)
            faults.append(Fault(header.place(header.number, index), cause))
        else:
            ignored.append(shown(name))
    if ignored:
        names = ", ".join(ignored[:_MOST_COLUMNS_NAMED] + ["…"] * (len(ignored) > _MOST_COLUMNS_NAMED))
        note = say("In “%(sheet)s”, these columns are ignored: %(names)s.", sheet=shown(header.table.name), names=names)
        result.notes.append(note)
    result.faults += faults
    code_key = next((key for key in ("id", "name") if key in header.positions), "") if "id" in sheet.identity else ""
    is_export = len(header.positions) == len(sheet.columns)
    rows, notes = without_decoration(header.rows(), code_key, known, is_export=is_export)
    result.notes += notes
    result.taken.append(Taken(header.table.name, sheet, len(rows)))
    result.rows.setdefault(sheet.key, []).extend(rows)
    if len(result.rows[sheet.key]) > sheet.most:
        result.faults.append(
            Fault(shown(header.table.name), say("There are more than %(limit)s rows.", limit=sheet.most))
        )
