"""Which column or table holds each key of a term's data. Reading and writing both follow this.

It is derived from the records and the models. A field is stored in the model's column of the same name, or else in the
link table that `HOLDS` it.
"""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from django.db.models import Model

from optimizer import records
from optimizer.descriptions import Description, described
from optimizer.fields import Part
from optimizer.rules import Rule
from planning.terms import models as m
from planning.terms.models.base import Item
from planning.terms.schema import CourseData, CurriculumData, LecturerData, ModuleData, Record, RoomData, TermData
from planning.terms.storage import rules
from timetable_site.accounts.models import Department


@dataclass(frozen=True)
class Listing:
    """A key whose value is a list or a mapping, with one row of `model` per item."""

    model: Any
    owner: str
    columns: tuple[str, ...]
    shape: Literal["values", "mapping", "pairs", "objects"] = "values"
    where: dict[str, Any] = field(default_factory=dict)

    def value(self, rows: list[list[Any]]) -> Any:
        match self.shape:
            case "values":
                return [row[0] for row in rows]
            case "mapping":
                return {row[0]: row[1] for row in rows}
            case "objects":
                return [dict(zip(self.columns, row, strict=True)) for row in rows]
        return rows

    def rows(self, value: Any) -> list[Any]:
        match self.shape:
            case "values":
                return [[item] for item in value]
            case "mapping":
                return list(value.items())
            case "objects":
                return [[item.get(column) for column in self.columns] for item in value]
        return value


@dataclass(frozen=True)
class Kind:
    """A kind of entry. Its records are under `key` in the data, each with its code under `code_key`."""

    model: Any
    key: str
    record_class: type[Part]
    code_key: str = "id"

    @property
    def name(self) -> str:
        return self.model.KIND

    @cached_property
    def columns(self) -> tuple[str, ...]:
        return _columns(self.model, self.record_class)

    @cached_property
    def listings(self) -> dict[str, Listing]:
        return _listings(self.model, self.record_class)

    @cached_property
    def blank_for_none(self) -> tuple[str, ...]:
        """The columns that, being text, are blank where the record has None."""
        nullable = [name for name, f in described(self.record_class).items() if f.nullable and name in self.columns]
        return tuple(c for c in nullable if not self.model._meta.get_field(c).null)

    def fields_of(self, record: Record) -> dict[str, Description]:
        return described(self.record_class)

    def packed(self, record: Record) -> Record:
        """The record as the tables hold it, with a key for each column and each listing."""
        return record | {column: "" for column in self.blank_for_none if record[column] is None}

    def unpacked(self, stored: Record) -> Record:
        return stored | {column: None for column in self.blank_for_none if stored[column] == ""}


class RuleKind(Kind):
    """The fields of a rule depend on its type, so most of them have no column or listing of their own."""

    @cached_property
    def columns(self) -> tuple[str, ...]:
        return (*_columns(self.model, self.record_class), "parameters")

    @cached_property
    def listings(self) -> dict[str, Listing]:
        return {"links": _listing(m.RuleLink, "links", "objects")}

    def fields_of(self, record: Record) -> dict[str, Description]:
        return rules.fields_of(record)

    def packed(self, record: Record) -> Record:
        return rules.packed(record)

    def unpacked(self, stored: Record) -> Record:
        return rules.unpacked(stored)


def target_of(model: type[Model], column: str) -> Any:
    """The model that the column refers to, if it is a foreign key."""
    relation = model._meta.get_field(column).remote_field
    return relation.model if relation else None


def code_column(model: type[Model]) -> str:
    """The column by which the data refers to a row."""
    columns: dict[type[Model], str] = {m.Period: "label", m.Slot: "start", Department: "name"}
    return columns.get(model, "code")


def _column_names(model: Any) -> list[str]:
    return [column.name for column in model._meta.concrete_fields if not column.primary_key]


def _columns(model: Any, record_class: type[Part]) -> tuple[str, ...]:
    return tuple(name for name in described(record_class) if name in _column_names(model))


def _listings(model: Any, record_class: type[Part]) -> dict[str, Listing]:
    owned = [table for table in Item.__subclasses__() if target_of(table, _column_names(table)[0]) is model]
    tables = {name: table for table in owned for name in table.HOLDS}
    return {n: _listing(tables[n], n, _shape(f)) for n, f in described(record_class).items() if n in tables}


def _shape(description: Description) -> str:
    if description.shape != "list":
        return description.shape
    return "objects" if issubclass(description.value_type, Part) else "values"


def _listing(table: type[Item], name: str, shape: Any) -> Listing:
    where = table.where(name)
    owner, *columns = (column for column in _column_names(table) if column not in where)
    return Listing(table, owner, tuple(columns[:1] if shape == "values" else columns), shape, where)


TERM_COLUMNS = _columns(m.Term, TermData)
PAIR_LISTINGS = {key: listing for key, listing in _listings(m.Term, TermData).items() if listing.shape == "pairs"}
TERM_LISTINGS = {key: listing for key, listing in _listings(m.Term, TermData).items() if listing.shape != "pairs"}
TERM_FIELDS = (*TERM_COLUMNS, "days", "slots", *TERM_LISTINGS)

# A kind refers only to itself and to those before it.
KINDS: dict[str, Kind] = {
    kind.name: kind
    for kind in (
        Kind(m.Room, "rooms", RoomData),
        Kind(m.Lecturer, "lecturers", LecturerData),
        Kind(m.Module, "modules", ModuleData),
        Kind(m.Course, "courses", CourseData),
        Kind(m.Curriculum, "curricula", CurriculumData),
        Kind(m.PeriodGroup, "period_groups", records.PeriodGroup, code_key="name"),
        RuleKind(m.Rule, "rules", Rule),
    )
}
