"""Laying the rows of spreadsheets over a term's data, and finding every error in them."""

from collections import Counter
from collections.abc import Collection
from contextlib import suppress
from typing import Any

from optimizer.criteria import DEFAULT_WEIGHTS
from optimizer.errors import Fault, InputError
from optimizer.formats.faults import Path
from optimizer.text import Text, say
from planning.sheets import columns
from planning.sheets.context import Context, as_excel_saves
from planning.sheets.shapes import Column, Sheet
from planning.sheets.tables import BadValue, Row, Week, limits
from planning.terms.field_errors import refusal
from planning.terms.schema import Data, Record, clean_data

_REQUIRED = say("This is required.")


def merge(before: Data, rows: dict[str, list[Row]], *, remove: bool = False) -> Data:
    """The valid data that results. Raises InputError.

    A sheet or a column that is not there changes nothing, and a blank cell clears its value.
    With `remove`, a sheet that is there also removes what it does not list.
    """
    return _Merger(before, rows, remove).result()


class _Merger:
    def __init__(self, before: Data, rows: dict[str, list[Row]], remove: bool) -> None:
        self.data, self.rows, self.remove = dict(before), rows, remove
        self.before, self.context = before, Context(before["days"])
        self.faults: list[Fault] = []
        self.origins: dict[Path, Row] = {}
        self.flagged: set[tuple[int, str]] = set()
        self.incomplete = False

    def result(self) -> Data:
        self.context.known = {kind: self._codes(sheet) for kind, sheet in columns.REFERRED_TO.items()}
        self.context.known["criterion"] = DEFAULT_WEIGHTS
        self._merge(columns.SLOTS)
        self.context.week = None if self.faults else self._week()
        for sheet in columns.SHEETS:
            if sheet is not columns.SLOTS:
                self._merge(sheet)
        try:
            clean = clean_data(self.data, before=self.before)
        except InputError as error:
            self._locate(error)
        if self.faults:
            raise InputError(self.faults)
        return clean

    def _codes(self, sheet: Sheet) -> Collection[str]:
        listed = dict.fromkeys(row["id"].text for row in self.rows.get(sheet.key, []))
        kept = [] if self.remove and sheet.key in self.rows else [record["id"] for record in self.data[sheet.key]]
        return dict.fromkeys(kept) | listed

    def _week(self) -> Week | None:
        days = self.data["days"]
        for row in self.rows.get(columns.TERM.key, [])[:1]:
            if row["days"] and columns.DAYS.format:
                days = []
                with suppress(BadValue):  # which is reported with the rest of the row
                    days = columns.DAYS.format.read(row["days"], self.context)
        return Week(days, [slot["start"] for slot in self.data["slots"]]) if days else None

    def _merge(self, sheet: Sheet) -> None:
        if sheet.key not in self.rows:
            return
        seen: Counter[Any] = Counter()
        old = {sheet.identify(record, seen): record for record in sheet.records(self.data)}
        merged = {} if self.remove or sheet.always_whole else dict(old)
        rows: dict[tuple[Any, ...], Row] = {}
        seen.clear()
        for row in self.rows[sheet.key]:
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
            if column.format and column.key in row.header.positions:
                try:
                    cell = row[column.key]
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
        if len(self.faults) == limits.REPORTED_FAULTS:
            raise InputError([*self.faults, Fault("", say("There are further errors. Mend these first."))])
        self.flagged.add((id(row), key))
        self.faults.append(row.fault(key, cause))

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
                self.faults.append(Fault(say("In the term") if fault.path else "", say("%(text)s", text=message)))
            elif (id(row), key) not in self.flagged and not (fault.path[0] == "rules" and id(row) in bad_rows):
                self.faults.append(row.fault(key, fault.cause))
