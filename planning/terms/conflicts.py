"""Reconciling an edit with a newer one by somebody else."""

from collections.abc import Collection, Sequence
from typing import Any

from optimizer.criteria import DEFAULT_WEIGHTS
from planning.terms.changes import same
from planning.terms.models import Change, Entry, Term
from planning.terms.revising import StaleEdit
from planning.terms.schema import Record


def merged(current: Record, theirs: list[Change], mine: Record) -> Record:
    """The current record with those of my values that differ from what I saw, which was before their changes."""
    seen = dict(current)
    for change in reversed(theirs):
        seen |= {field: old for field, (old, _) in change.values.items()}
    return current | {field: _merged(field, seen[field], current[field], value) for field, value in mine.items()}


def _merged(field: str, seen: Any, current: Any, mine: Any) -> Any:
    if field == "weights":
        seen, current, mine = (DEFAULT_WEIGHTS | weights for weights in (seen, current, mine))
    if isinstance(mine, dict):
        values = {key: _merged("", seen.get(key), current.get(key), mine.get(key)) for key in current | mine}
        return {key: value for key, value in values.items() if value is not None}
    return current if same(field, seen, mine) else mine


def check_untouched(term: Term, entries: Sequence[Entry], revision: int, fields: Collection[str] | None = None) -> None:
    """Raise StaleEdit if any of the entries, or just these fields of them, changed after that revision of the term."""
    chosen = {(entry.KIND, entry.pk) for entry in entries}
    newer = [
        change
        for change in term.changes.filter(revision__gt=revision).order_by("id")
        if (change.kind, change.entry_id) in chosen and (fields is None or not change.values.keys().isdisjoint(fields))
    ]
    if newer:
        raise StaleEdit(newer)
