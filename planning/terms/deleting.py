"""Deleting entries, and seeing first what depends on them."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from django.db import DEFAULT_DB_ALIAS
from django.db.models import Model
from django.db.models.deletion import Collector

from planning.terms.changes import changes_between
from planning.terms.data import at_one_moment
from planning.terms.excerpts import Edits, read_excerpt, with_dependants
from planning.terms.field_errors import editing
from planning.terms.models import Change, Entry, Term
from planning.terms.references import explain_dropped_rules, with_references_replaced
from planning.terms.saving import check_version
from planning.terms.schema import Data
from planning.terms.storage.layout import KINDS
from timetable_site.accounts.models import User


def delete_entries(
    term: Term, entries: Sequence[Entry], user: User | None, *, version: int | None = None, source: str = ""
) -> list[Change]:
    """Delete the entries and every mention of them. `version` is for a single entry.

    A module's courses stay. A rule goes too if it cannot do without the entries: see `references`.
    """

    def edits() -> Edits:
        if len(entries) == 1:
            check_version(entries[0], version)
        return with_dependants(term, entries)

    with editing(term, user, source, edits=edits) as new:
        new.data = _without(new.data, entries)
    return new.changes


def preview_deletion(term: Term, entries: Sequence[Entry]) -> list[Change]:
    data = at_one_moment(term, lambda: read_excerpt(term, with_dependants(term, entries)))
    return explain_dropped_rules(changes_between(data, _without(data, entries)), data, _gone(entries))


def lost_elsewhere(rows: Sequence[Model]) -> list[tuple[str, int]]:
    """What other apps would lose with these rows, such as lecturers' answers: a plural name and a count each."""
    collector = Collector(using=DEFAULT_DB_ALIAS)
    collector.collect(rows)
    found: list[tuple[Any, int]] = [(model, len(instances)) for model, instances in collector.data.items()]
    found += [(query.model, query.count()) for query in collector.fast_deletes]
    return [(str(model._meta.verbose_name_plural), count) for model, count in found if count and _is_known(model)]


def _is_known(model: Any) -> bool:
    """Users know what hangs directly on a term's tables or has a name for them. The rest are inner parts of those."""
    parents = {field.related_model._meta.app_label for field in model._meta.fields if field.is_relation}
    return model._meta.app_label != "terms" and (
        "terms" in parents or "verbose_name_plural" in model._meta.original_attrs
    )


def _gone(entries: Sequence[Entry]) -> dict[str, dict[str, str | None]]:
    gone: dict[str, dict[str, str | None]] = defaultdict(dict)
    for entry in entries:
        gone[entry.KIND][entry.code] = None
    return gone


def _without(data: Data, entries: Sequence[Entry]) -> Data:
    gone = _gone(entries)
    kept = {k.key: [r for r in data[k.key] if r[k.code_key] not in gone.get(k.name, ())] for k in KINDS.values()}
    return with_references_replaced(data | kept, gone)
