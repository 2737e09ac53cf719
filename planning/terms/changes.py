"""The difference between two states of a term's data. It is the preview before a save and the history after it."""

from collections.abc import Iterator
from typing import Any

from optimizer.descriptions import described
from optimizer.fields import Part
from optimizer.rules import RULE_TYPES
from planning.terms.models import Change
from planning.terms.pairs import with_partners
from planning.terms.schema import Data, Record, TermData
from planning.terms.storage.layout import KINDS, TERM_FIELDS, Kind

# The order of a list matters if it holds a rule's courses or plain values, such as the days of the week.
_ORDERED = {
    field.name
    for record_class in (TermData, *RULE_TYPES.values())
    for field in described(record_class).values()
    if field.shape == "list" and field.refers in (None, "course") and not issubclass(field.value_type, Part)
}


def changes_between(before: Data, after: Data) -> list[Change]:
    """One unsaved change per entry that differs, and one of the kind `term` if the term's own values do."""
    own = _differences(*({field: data[field] for field in TERM_FIELDS} for data in (before, after)))
    changes = [Change(action=Change.Action.CHANGE, kind="term", values=own)] if own else []
    return changes + [change for kind in KINDS.values() for change in _entry_changes(kind, before, after)]


def same(field: str, old: Any, new: Any) -> bool:
    """Whether two values mean the same. Most lists are the same in any order."""
    if old == new:
        return True
    if field in _ORDERED or not (isinstance(old, list) and isinstance(new, list)):
        return False
    if field == "slots" and any(isinstance(slot, dict) for slot in old):
        return False  # These are the term's slots. A rule has only their starts.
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
    """A rule whose type has changed has other fields than before."""
    pairs = {field: [old.get(field), new.get(field)] for field in new | old}
    return {field: pair for field, pair in pairs.items() if not same(field, *pair)}


def _filled(kind: Kind, record: Record) -> Record:
    """The values that somebody entered, as opposed to defaults."""
    defaults = {name: field.default for name, field in kind.fields_of(record).items()}
    return {
        field: value
        for field, value in record.items()
        if field != kind.code_key and value not in (None, [], {}, defaults.get(field))
    }
