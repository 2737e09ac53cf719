"""From the tables to the data, with one query per table."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date
from typing import Any

from django.db.models import Model, Q, QuerySet

from optimizer.problem import INSTANCE_FORMAT
from planning.terms.models import Day, Slot, Term
from planning.terms.schema import Data, Record
from planning.terms.storage import layout
from planning.terms.storage.layout import Kind, Listing

MOST_LISTED = 500


def read_data(term: Term) -> Data:
    data = {"format": INSTANCE_FORMAT, **read_settings(term), **_term_listings(term, layout.PAIR_LISTINGS)}
    return data | {kind.key: list(read_records(term, kind).values()) for kind in layout.KINDS.values()}


def read_settings(term: Term) -> Record:
    """The term's own values: everything but its entries and the pairs of them."""
    return read_basics(term) | _term_listings(term, layout.TERM_LISTINGS)


def read_grid(term: Term) -> Record:
    """The term's columns, its days, its slots and its closed periods."""
    return read_basics(term) | _term_listings(term, {"closed": layout.TERM_LISTINGS["closed"]})


def read_basics(term: Term) -> Record:
    """The term's columns, its days and its slots."""
    columns = Term.objects.values(*layout.TERM_COLUMNS).get(pk=term.pk)
    return {
        **{column: _plain(value) for column, value in columns.items()},
        "days": list(Day.objects.filter(term=term).values_list("name", flat=True)),
        "slots": list(Slot.objects.filter(term=term).values("start", "end")),
    }


def read_pairs(term: Term, kind: Kind, codes: Collection[str]) -> Data:
    """Of each list that pairs entries of this kind, the pairs that have one of these codes."""
    listings = {
        key: li for key, li in layout.PAIR_LISTINGS.items() if layout.target_of(li.model, "first") is kind.model
    }
    if not listings or not codes:
        return {key: [] for key in listings}
    entries = kind.model.objects.filter(term=term, code__in=codes)
    return _term_listings(term, listings, Q(first__in=entries) | Q(second__in=entries))


def read_records(
    term: Term, kind: Kind, pks: Collection[int] | None = None, *, codes: Collection[str] | None = None
) -> dict[int, Record]:
    """The term's records of one kind by primary key, or just those with some primary keys or codes."""
    among: dict[str, Any] = {"term": term}
    for lookup, wanted in (("pk__in", pks), ("code__in", codes)):
        if wanted is not None:
            if not wanted:
                return {}
            among[lookup] = wanted
    rows = kind.model.objects.filter(**among).values_list("pk", "code", *_lookups(kind.model, kind.columns))
    keys = (kind.code_key, *kind.columns)
    records = {pk: dict(zip(keys, values, strict=True)) for pk, *values in rows}
    for key, items in _items(kind.listings, among).items():
        for pk, record in records.items():
            record[key] = kind.listings[key].value(items[pk])
    return {pk: kind.unpacked(record) for pk, record in records.items()}


def _term_listings(term: Term, listings: dict[str, Listing], *conditions: Q) -> Data:
    return {
        key: listings[key].value([[_plain(value) for value in row] for row in items[term.pk]])
        for key, items in _items(listings, {"pk": term.pk}, *conditions).items()
    }


def _items(
    listings: dict[str, Listing], owners: dict[str, Any], *conditions: Q
) -> dict[str, dict[int, list[list[Any]]]]:
    """For each listing, the rows of each owner that matches these lookups."""
    items: dict[str, dict[int, list[list[Any]]]] = {key: defaultdict(list) for key in listings}
    for model in dict.fromkeys(listing.model for listing in listings.values()):
        held = {key: listing for key, listing in listings.items() if listing.model is model}
        first = next(iter(held.values()))
        key_of = {tuple(listing.where.values()): key for key, listing in held.items()}
        columns, marks = max((listing.columns for listing in held.values()), key=len), len(first.where)
        rows = model.objects.filter(
            *conditions, **{f"{first.owner}__{lookup}": value for lookup, value in owners.items()}
        )
        for owner, *values in rows.values_list(first.owner, *first.where, *_lookups(model, columns)):
            items[key_of[tuple(values[:marks])]][owner].append(values[marks:])
    return items


def _lookups(model: type[Model], columns: tuple[str, ...]) -> list[str]:
    return [
        f"{column}__{layout.code_column(target)}" if (target := layout.target_of(model, column)) else column
        for column in columns
    ]


def _plain(value: Any) -> Any:
    return value.isoformat() if isinstance(value, date) else value


def rows_including(model: Any, term: Term, codes: Collection[str]) -> QuerySet[Any]:
    """The term's rows with these codes. For very many codes it is all rows, which is quicker than listing them."""
    rows = model.objects.filter(term=term)
    return rows if len(codes) > MOST_LISTED else rows.filter(**{f"{layout.code_column(model)}__in": codes})
