"""Telling which sheet of the layout each of the uploaded tables is."""

from dataclasses import dataclass, field
from pathlib import PurePath

from optimizer.errors import Fault
from optimizer.formats.decoding import shown
from optimizer.formats.faults import with_hint
from optimizer.text import Text, say
from planning.sheets.columns import GUIDE, SHEETS
from planning.sheets.shapes import Sheet
from planning.sheets.tables import Row
from planning.sheets.tables.cells import Table, folded
from planning.sheets.tables.rows import Header, spellings

HEADERS = {name for sheet in SHEETS for name in spellings(sheet.headers)}
_MOST_COLUMNS_NAMED = 10


@dataclass
class Sorted:
    rows: dict[str, list[Row]] = field(default_factory=dict)
    """By the key of each sheet that is there."""
    faults: list[Fault] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)


def sort_tables(tables: list[Table]) -> Sorted:
    """A table's name decides, or else its header. Several files may hold parts of one sheet."""
    result = Sorted()
    tables = [table for table in tables if table.lines and table.name not in GUIDE]
    if legacy := ", ".join(shown(table.name) for table in tables if table.is_legacy):
        note = say("Read as Windows-1252: %(names)s. If letters come out wrong, save as “CSV UTF-8”.", names=legacy)
        result.notes.append(note)
    named = [_named(table) for table in tables]
    for table, sheet in zip(tables, named, strict=True):
        if sheet:
            _take(result, sheet, Header(table, sheet.headers))
        elif (sheet := _guessed(table)) and (table.is_csv or sheet not in named):
            note = say("“%(name)s” is read as “%(sheet)s”.", name=shown(table.name), sheet=sheet.names[0])
            result.notes.append(note)
            _take(result, sheet, Header(table, sheet.headers))
        elif table.is_csv or len(tables) == 1:
            cause = say(
                "Neither its name nor its header says what this holds. Call it one of: %(names)s.",
                names=", ".join(sheet.names[0] for sheet in SHEETS),
            )
            names = [name for sheet in SHEETS for name in sheet.names]
            result.faults.append(Fault(shown(table.name), with_hint(cause, _stem(table), names)))
        else:
            result.notes.append(say("The sheet “%(name)s” is ignored.", name=shown(table.name)))
    if not result.rows and not result.faults:
        result.faults.append(Fault("", say("No sheet holds a term’s data. Start from the template.")))
    return result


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
        if all(key in found for key in sheet.identity) and len(found) + bool(mention) > 1 and sheet.recognises(header):
            fits.append(((len(found), mention, usual), sheet))
    best = [sheet for fit, sheet in fits if fit == max(fit for fit, _ in fits)]
    return best[0] if len(best) == 1 else None


def _take(result: Sorted, sheet: Sheet, header: Header) -> None:
    needed = [column.key for column in sheet.columns if column.required and column.key in sheet.identity]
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
    result.rows.setdefault(sheet.key, []).extend(header.rows())
    if len(result.rows[sheet.key]) > sheet.most:
        result.faults.append(
            Fault(shown(header.table.name), say("There are more than %(limit)s rows.", limit=sheet.most))
        )
