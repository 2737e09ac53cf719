"""From the tables to the data, with one query per table."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date
from typing import Any

from django.db.models import Model

from optimizer.problem import INSTANCE_FORMAT
from planning.terms.models import Day, Slot, Term
from planning.terms.schema import Data, Record
from planning.terms.storage import layout
from planning.terms.storage.layout import Kind, Listing


def read_data(term: Term) -> Data:
    data = {"format": INSTANCE_FORMAT, **read_settings(term), **read_pairs(term)}
    return data | {kind.key: list(read_records(term, kind).values()) for kind in layout.KINDS.values()}


def read_settings(term: Term) -> Record:
    """The term's own values: everything but its entries and the pairs of them."""
    columns = Term.objects.values(*layout.TERM_COLUMNS).get(pk=term.pk)
    return {
        **{column: _plain(value) for column, value in columns.items()},
        "days": list(Day.objects.filter(term=term).values_list("name", flat=True)),
        "slots": list(Slot.objects.filter(term=term).values("start", "end")),
        **_term_listings(term, layout.TERM_LISTINGS),
    }


def read_pairs(term: Term) -> Data:
    return _term_listings(term, layout.PAIR_LISTINGS)


def read_records(term: Term, kind: Kind, pks: Collection[int] | None = None) -> dict[int, Record]:
    """The term's records of one kind, or just some of them, by primary key."""
    among = {"term": term} if pks is None else {"term": term, "pk__in": pks}
    rows = kind.model.objects.filter(**among).values_list("pk", "code", *_lookups(kind.model, kind.columns))
    keys = (kind.code_key, *kind.columns)
    records = {pk: dict(zip(keys, values, strict=True)) for pk, *values in rows}
    for column in layout.BLANK_FOR_NONE.intersection(kind.columns):
        for record in records.values():
            record[column] = record[column] or None
    for key, listing in kind.listings.items():
        items = _items(listing, {f"{listing.owner}__{lookup}": value for lookup, value in among.items()})
        for pk, record in records.items():
            record[key] = listing.value(items[pk])
    return records


def _term_listings(term: Term, listings: dict[str, Listing]) -> Data:
    return {
        key: listing.value([[_plain(value) for value in row] for row in _items(listing, {"term": term})[term.pk]])
        for key, listing in listings.items()
    }


def _items(listing: Listing, among: dict[str, Any]) -> dict[int, list[list[Any]]]:
    rows = listing.model.objects.filter(**among, **listing.where)
    by_owner = defaultdict(list)
    for owner, *values in rows.values_list(listing.owner, *_lookups(listing.model, listing.columns)):
        by_owner[owner].append(values)
    return by_owner


def _lookups(model: type[Model], columns: tuple[str, ...]) -> list[str]:
    return [
        f"{column}__{layout.code_column(target)}" if (target := layout.target_of(model, column)) else column
        for column in columns
    ]


def _plain(value: Any) -> Any:
    return value.isoformat() if isinstance(value, date) else value
