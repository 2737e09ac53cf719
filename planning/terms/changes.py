"""The difference between two states of a term's data. It is the preview before a save and the history after it."""

from collections.abc import Iterator
from typing import Any

from planning.terms.models import Change
from planning.terms.pairs import with_partners
from planning.terms.schema import Data, Record
from planning.terms.storage.layout import KINDS, TERM_FIELDS, Kind


def changes_between(before: Data, after: Data) -> list[Change]:
    """One unsaved change per entry that differs, and one of the kind `term` if the term's own values do."""
    own = _differences(*({field: data[field] for field in TERM_FIELDS} for data in (before, after)))
    changes = [Change(action=Change.Action.CHANGE, kind="term", values=own)] if own else []
    return changes + [change for kind in KINDS.values() for change in _entry_changes(kind, before, after)]


def same(field: str, old: Any, new: Any) -> bool:
    """Whether two values mean the same. Only days and slots have an order that matters."""
    if old == new:
        return True
    if field in ("days", "slots") or not (isinstance(old, list) and isinstance(new, list)):
        return False
    return sorted(map(str, old)) == sorted(map(str, new))


def _entry_changes(kind: Kind, before: Data, after: Data) -> Iterator[Change]:
    old, new = (
        with_partners(data, kind.name, {record[kind.code_key]: record for record in data[kind.key]})
        for data in (before, after)
    )
    for code, record in new.items():
        if code not in old:
            values = {field: [None, value] for field, value in _filled(kind, record).items()}
            yield Change(action=Change.Action.ADD, kind=kind.name, code=code, values=values)
        elif values := _differences(old[code], record):
            yield Change(action=Change.Action.CHANGE, kind=kind.name, code=code, values=values)
    for code, record in old.items():
        if code not in new:
            values = {field: [value, None] for field, value in _filled(kind, record).items()}
            yield Change(action=Change.Action.REMOVE, kind=kind.name, code=code, values=values)


def _differences(old: Record, new: Record) -> dict[str, list[Any]]:
    return {field: [old[field], value] for field, value in new.items() if not same(field, old[field], value)}


def _filled(kind: Kind, record: Record) -> Record:
    """The values that somebody entered, as opposed to defaults."""
    blank = {column: kind.model._meta.get_field(column).get_default() for column in kind.columns}
    return {
        field: value
        for field, value in record.items()
        if field != kind.code_key and value not in (None, [], {}, blank.get(field))
    }
