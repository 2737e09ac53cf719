"""How a sheet's rows correspond to a part of a term's data."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from optimizer.criteria import DEFAULT_WEIGHTS
from optimizer.formats.faults import Path
from planning.sheets.formats import Format
from planning.sheets.tables.rows import Header
from planning.terms.schema import HOLIDAYS, Data, Record
from planning.terms.wording import CRITERIA


@dataclass(frozen=True)
class Column:
    key: str
    format: Format | None
    """None for a column that only informs the reader."""
    spelt: str
    """The English header, the German one and any others, separated by bars."""
    required: bool = False
    blank: Any = None
    """The value of a blank cell, for which the export leaves the cell blank too."""

    @property
    def names(self) -> list[str]:
        return self.spelt.split("|")


@dataclass(frozen=True)
class Sheet:
    """A row for each record of the list under `key`. Rows are matched on their `identity` columns."""

    key: str
    spelt: str
    columns: tuple[Column, ...]
    identity: tuple[str, ...] = ("id",)
    most: int = HOLIDAYS
    """Rows. The default is enough for any part of the calendar or the week."""
    may_repeat = False
    always_whole = False

    @property
    def names(self) -> list[str]:
        return self.spelt.split("|")

    @property
    def headers(self) -> dict[str, list[str]]:
        return {column.key: column.names for column in self.columns}

    def records(self, data: Data) -> list[Record]:
        return data[self.key]

    def exported(self, data: Data) -> list[Record]:
        return self.records(data)

    def recognises(self, header: Header) -> bool:
        """Whether a table that has some of the sheet's columns, but not its name, may be taken for it."""
        return True

    def keys_of(self, record: Record) -> Collection[str]:
        """Those of the record's keys that it may have. This differs only where rows are of several types."""
        return record.keys()

    def store(self, data: Data, records: list[Record]) -> list[Path]:
        """Returns where in the data each record has gone."""
        data[self.key] = records
        return [(self.key, index) for index in range(len(records))]

    def identify(self, record: Record, seen: Counter[Any]) -> tuple[Any, ...]:
        """The identity, and how often it has come up before."""
        identity = tuple(record.get(key) or "" for key in self.identity)
        seen[identity] += 1
        return (*identity, seen[identity] - 1)


class TermSheet(Sheet):
    """One row, with the term's own values."""

    def records(self, data: Data) -> list[Record]:
        return [{column.key: data[column.key] for column in self.columns}]

    def store(self, data: Data, records: list[Record]) -> list[Path]:
        data.update(records[0] if records else {})
        return [()] * len(records)


class SlotSheet(Sheet):
    """New slots would overlap the old, so they replace them."""

    always_whole = True

    def store(self, data: Data, records: list[Record]) -> list[Path]:
        data[self.key] = sorted(records, key=lambda slot: slot["start"]) or data[self.key]
        position = {slot["start"]: index for index, slot in enumerate(data[self.key])}
        return [(self.key, position[slot["start"]]) for slot in records]


class HolidaySheet(Sheet):
    may_repeat = True

    def store(self, data: Data, records: list[Record]) -> list[Path]:
        return super().store(data, [day | {"ends_on": day.get("ends_on") or day["starts_on"]} for day in records])


class PairSheet(Sheet):
    """Pairs from the list under `key`, or from the list that a row's `rule` names."""

    def records(self, data: Data) -> list[Record]:
        return [{"rule": key, "first": first, "second": second} for key in self.keys for first, second in data[key]]

    def store(self, data: Data, records: list[Record]) -> list[Path]:
        data.update({key: [] for key in self.keys})
        paths: list[Path] = []
        for record in records:
            key = record.get("rule", self.key)
            paths.append((key, len(data[key])))
            data[key].append([record["first"], record["second"]])
        return paths

    @property
    def keys(self) -> list[str]:
        return self.key.split()


class AmountSheet(Sheet):
    """A mapping to numbers. A blank amount takes its key out."""

    def records(self, data: Data) -> list[Record]:
        return [{self.identity[0]: key, "amount": amount} for key, amount in data[self.key].items()]

    def store(self, data: Data, records: list[Record]) -> list[Path]:
        name = self.identity[0]
        data[self.key] = {record[name]: record["amount"] for record in records if record.get("amount") is not None}
        return [(self.key, record[name]) for record in records]


class WeightSheet(AmountSheet):
    def exported(self, data: Data) -> list[Record]:
        return [
            {"criterion": key, "amount": data[self.key].get(key), "default": DEFAULT_WEIGHTS[key]}
            | {"meaning": str(CRITERIA[key].label)}
            for key in data[self.key] | DEFAULT_WEIGHTS
        ]
