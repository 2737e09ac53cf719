"""Laying the rows of spreadsheets over a term's data, and finding every error in them."""

from collections import Counter
from contextlib import suppress
from typing import Any, NamedTuple

from optimizer.criteria import DEFAULT_WEIGHTS
from optimizer.errors import Fault, InputError
from optimizer.formats.faults import Path
from optimizer.grid import period_label
from optimizer.text import Text, say
from planning.sheets import columns
from planning.sheets.cell_faults import CellFault, summarised
from planning.sheets.context import Context, as_excel_saves
from planning.sheets.names import Names, with_codes
from planning.sheets.shapes import Column, PairSheet, Sheet
from planning.sheets.slot_times import with_clear_times
from planning.sheets.tables import BadValue, Row, Week, limits
from planning.sheets.tables.cells import BLANK
from planning.terms.field_errors import refusal
from planning.terms.references import with_references_replaced
from planning.terms.remap import followed_starts
from planning.terms.rights import Rights
from planning.terms.schema import Data, Record, clean_data
from planning.terms.storage.layout import KINDS

_REQUIRED = say("This is required.")
_ENTRIES = ("rooms", "lecturers", "courses", "curricula", "period_penalties", "closed")
_KIND_OF = {kind.key: kind for kind in KINDS.values()}
_MOST_FAULTS = 20 * limits.REPORTED_FAULTS


class Merged(NamedTuple):
    data: Data
    notes: list[Text]
    shifted: dict[str, str]
    """If the slots are shifted, this has the new label of each period by its old one."""


def merge(before: Data, rows: dict[str, list[Row]], *, remove: bool = False, rights: Rights | None = None) -> Merged:
    """The valid data that results. Raises InputError.

    A sheet or a column that is not there changes nothing, and a blank cell clears its value.
    With `remove`, a sheet that is there also removes what it does not list, as far as `rights` allow.
    """
    return _Merger(before, rows, remove, rights or Rights(None)).result()


class _Merger:
    def __init__(self, before: Data, rows: dict[str, list[Row]], remove: bool, rights: Rights) -> None:
        self.rights = rights
        self.data, self.rows, self.remove = dict(before), dict(rows), remove
        self.before, self.context = before, Context(before["days"])
        self.faults: list[CellFault] = []
        self.term_faults: list[Fault] = []
        self.notes: list[Text] = []
        self.origins: dict[Path, Row] = {}
        self.flagged: set[tuple[int, str]] = set()
        self.incomplete = False

    def result(self) -> Merged:
        self._prepare()
        self._merge(columns.SLOTS)
        moved = {} if self.faults else self._follow_slots()
        self.context.week = None if self.faults else self._week(moved)
        for sheet in columns.SHEETS:
            if sheet is not columns.SLOTS:
                self._merge(sheet)
        try:
            clean = clean_data(self.data, before=self.before)
        except InputError as error:
            self._locate(error)
        if self.faults or self.term_faults:
            raise InputError([*summarised(self.faults), *self.term_faults])
        notes = self.notes + list(self.context.week.notes.values() if self.context.week else ())
        return Merged(clean, notes, _moved_periods([day for day in self.before["days"] if day in clean["days"]], moved))

    def _prepare(self) -> None:
        """Settle what takes more than one cell to read: the times of slots, and which entries there will be."""
        if columns.SLOTS.key in self.rows:
            self.rows[columns.SLOTS.key], self.notes = with_clear_times(self.rows[columns.SLOTS.key])
        for sheet in columns.SHEETS:
            if sheet.identity == ("id",) and sheet.key in self.rows:
                self.rows[sheet.key], notes = with_codes(self.rows[sheet.key], self.data[sheet.key])
                self.notes += notes
        for kind, sheet in columns.REFERRED_TO.items():
            names = self._names(sheet)
            self.context.known[kind], self.context.names[kind] = names, Names(names.items())
        self.context.known["criterion"] = DEFAULT_WEIGHTS
        term_rows = self.rows.get(columns.TERM.key, [])
        self.context.has_dates = bool(self.before["starts_on"] or any(row["starts_on"] for row in term_rows))

    def _follow_slots(self) -> dict[str, str]:
        """If the slots are only shifted, move all that refers to them along. Return each slot's new start."""
        old, new = ([slot["start"] for slot in data["slots"]] for data in (self.before, self.data))
        moved = followed_starts(old, new)
        if old == new or not len(old) == len(new) == len(moved) or not any(self.before[key] for key in _ENTRIES):
            return {}
        replacements = {"slot": moved, "period": _moved_periods(self.before["days"], moved)}
        self.data = with_references_replaced(self.before, replacements) | {"slots": self.data["slots"]}
        self.notes.append(say("The slots are shifted. All that was entered for a slot stays in it."))
        return moved

    def _names(self, sheet: Sheet) -> dict[str, str]:
        """Return the name of each entry that the term will have, by its code."""
        stored = {record["id"]: record["name"] for record in self.data[sheet.key]}
        listed = {
            row["id"].text: row["name"].text if "name" in row.header.positions else stored.get(row["id"].text, "")
            for row in self.rows.get(sheet.key, [])
            if not row["id"].is_placeholder or row["id"].text.isalpha()
        }
        if self.remove and sheet.key in self.rows:
            stored = {code: name for code, name in stored.items() if self._is_spared(sheet, {"id": code})}
        return stored | listed

    def _is_spared(self, sheet: Sheet, record: Record) -> bool:
        """A department's sheet need not list what belongs to others."""
        if self.rights.departments is None:
            return False
        if kind := _KIND_OF.get(sheet.key):
            return not self.rights.may_edit(kind.name, record[kind.code_key])
        paired = sheet.columns[0].format.refers if isinstance(sheet, PairSheet) and sheet.columns[0].format else ""
        return bool(paired) and not all(self.rights.may_edit(paired, record[side]) for side in ("first", "second"))

    def _week(self, moved: dict[str, str]) -> Week | None:
        days = self.data["days"]
        for row in self.rows.get(columns.TERM.key, [])[:1]:
            if row["days"] and columns.DAYS.format:
                days = []
                with suppress(BadValue):  # which is reported with the rest of the row
                    days = columns.DAYS.format.read(row["days"], self.context)
        return Week(days, [(slot["start"], slot["end"]) for slot in self.data["slots"]], moved) if days else None

    def _merge(self, sheet: Sheet) -> None:
        if sheet.key not in self.rows:
            return
        seen: Counter[Any] = Counter()
        old = {sheet.identify(record, seen): record for record in sheet.records(self.data)}
        replaces = self.remove or sheet.always_whole
        merged = {key: record for key, record in old.items() if not replaces or self._is_spared(sheet, record)}
        rows: dict[tuple[Any, ...], Row] = {}
        seen.clear()
        for row in self.rows[sheet.key]:
            if sheet is columns.COURSES:
                self.context.length = _length(row, old.get((row["id"].text, 0), {}))
            values = self._values(sheet, row)
            if any((id(row), key) in self.flagged for key in sheet.identity):
                self.incomplete |= sheet in columns.REFERRED_TO.values()
                continue
            identity = sheet.identify(values, seen)
            if identity[-1] and not sheet.may_repeat:
                first = rows[(*identity[:-1], 0)]
                cause = say("This repeats %(place)s.", place=first.header.place(first.number))
                self._fault(row, next(iter(sheet.identity), ""), cause)
                continue
            record = self._updated(sheet, row, old.get(identity, {}), values)
            rows[identity], merged[identity] = row, self._completed(sheet, row, record)
        if sheet.identity == ("id",):
            self._check_lost_zeros([code for code, _ in old], {code: row for (code, _), row in rows.items()})
        paths = sheet.store(self.data, list(merged.values()))
        self.origins |= {path: rows[key] for path, key in zip(paths, merged, strict=True) if key in rows}

    def _values(self, sheet: Sheet, row: Row) -> Record:
        values = {}
        for column in sheet.columns:
            if column.format and (column.key in row.header.positions or row[column.key]):
                try:
                    cell = row[column.key]
                    if cell.is_placeholder and not any(cell.text in codes for codes in self.context.known.values()):
                        cell = BLANK
                    values[column.key] = column.format.read(cell, self.context) if cell else self._blank(column)
                except BadValue as error:
                    for cause in error.causes:
                        self._fault(row, column.key, cause)
        return values

    @staticmethod
    def _blank(column: Column) -> Any:
        if column.required:
            raise BadValue(_REQUIRED)
        return column.blank

    def _updated(self, sheet: Sheet, row: Row, old: Record, values: Record) -> Record:
        record = old | values
        allowed = sheet.keys_of(record)
        for key, value in values.items():
            if key not in allowed and value is not None:
                self._fault(row, key, say("Leave this blank. It does not apply to this type."))
        return {key: value for key, value in record.items() if key in allowed}

    def _completed(self, sheet: Sheet, row: Row, record: Record) -> Record:
        """With a stand-in for a bad value that is required, so that the rest of the term can still be checked."""
        for column in sheet.columns:
            if column.key not in record and column.required:
                if column.key not in row.header.positions:
                    self._fault(row, column.key, say("A new entry needs a column “%(name)s”.", name=column.names[0]))
                record[column.key] = {"end": "24:00", "week": "A"}.get(column.key, 0)
            elif column.key not in record and column.blank is not None:
                record[column.key] = column.blank
        return record

    def _check_lost_zeros(self, stored: list[str], rows: dict[str, Row]) -> None:
        """Excel opens a CSV file's 007 as 7. Saved again, that would quietly become a second entry."""
        missing = {as_excel_saves(code): code for code in stored if code not in rows}
        known = set(stored)
        for code in (code for code in rows if code not in known):
            number = as_excel_saves(code)
            if number is not None and len(missing.get(number, "")) > len(code):
                cause = say(
                    "The term has “%(stored)s”, and Excel may have made “%(code)s” out of it. "
                    "Format the column as text and type the code again.",
                    stored=missing[number],
                    code=code,
                )
                self._fault(rows[code], "id", cause)

    def _fault(self, row: Row, key: str, cause: Text) -> None:
        if len(self.faults) == _MOST_FAULTS:
            further = Fault("", say("There are further errors. Mend these first."))
            raise InputError([*summarised(self.faults)[: limits.REPORTED_FAULTS], further])
        self.flagged.add((id(row), key))
        self.faults.append(CellFault(row, key, cause))

    def _locate(self, error: InputError) -> None:
        """Report what only the whole term shows, leaving out what may just follow from a bad cell."""
        # A row without a usable code was left out, as were all periods if the week is at fault.
        if (self.faults and not self.context.week) or self.incomplete:
            return
        term = self.origins.get(())
        # A rule's cells depend on each other, so one that is bad makes others seem to be missing.
        bad_rows = {row for row, _ in self.flagged}
        for fault in error.faults:
            row, rest = self.origins.get(fault.path[:2]), fault.path[2:]
            if not row and term and fault.path and fault.path[0] in term.header.positions:
                row, rest = term, fault.path
            key = str(rest[0]) if rest else ""
            if not row:
                (message,) = refusal(InputError([fault]), self.data, "", ()).messages
                place = say("In the term") if fault.path else ""
                self.term_faults.append(Fault(place, say("%(text)s", text=message)))
            elif (id(row), key) not in self.flagged and not (fault.path[0] == "rules" and id(row) in bad_rows):
                self.faults.append(CellFault(row, key, fault.cause))


def _length(row: Row, stored: Record) -> int:
    """Return the number of slots in a session of the row's course."""
    if "length" not in row.header.positions:
        return stored.get("length", 1)
    with suppress(BadValue):  # which is reported with the rest of the row
        return max(1, row["length"].as_whole())
    return 1


def _moved_periods(days: list[str], moved: dict[str, str]) -> dict[str, str]:
    return {period_label(day, old): period_label(day, new) for day in days for old, new in moved.items()}
