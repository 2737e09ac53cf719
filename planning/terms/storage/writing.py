"""From valid data to the tables, in bulk. Rows are matched on their codes, and only what differs is written."""

from collections.abc import Collection
from typing import Any

from optimizer.grid import period_label
from planning.terms.models import Day, Period, Slot, Term
from planning.terms.schema import Data, Record
from planning.terms.storage import layout
from planning.terms.storage.layout import Kind, Listing

BATCH = 2_000


class _Ids(dict[Any, dict[str, int]]):
    """Per model, the primary key for each code. A model's rows must be written before it is first looked up."""

    def __init__(self, term: Term) -> None:
        self.term = term

    def __missing__(self, model: Any) -> dict[str, int]:
        self[model] = dict(model.objects.filter(term=self.term).values_list(layout.code_column(model), "pk"))
        return self[model]


def write_data(term: Term, before: Data, after: Data) -> None:
    """`before` is what the tables hold now."""
    Term.objects.filter(pk=term.pk).update(**{column: after[column] for column in layout.TERM_COLUMNS})
    if (before["days"], before["slots"]) != (after["days"], after["slots"]):
        _write_grid(term, after)
    ids = _Ids(term)
    for kind in layout.KINDS.values():
        old, new = ({r[kind.code_key]: kind.packed(r) for r in data[kind.key]} for data in (before, after))
        _write_entries(term, kind, old, new, ids)
        owners = {ids[kind.model][code]: (old.get(code, {}), record) for code, record in new.items()}
        _write_listings(kind.listings, owners, ids)
    _write_listings(layout.TERM_LISTINGS | layout.PAIR_LISTINGS, {term.pk: (before, after)}, ids)


def _write_grid(term: Term, data: Data) -> None:
    Day.objects.filter(term=term).exclude(name__in=data["days"]).delete()
    Slot.objects.filter(term=term).exclude(start__in=[slot["start"] for slot in data["slots"]]).delete()
    _upsert([Day(term=term, name=name, position=i) for i, name in enumerate(data["days"])], "name", ["position"])
    _upsert([Slot(term=term, **slot) for slot in data["slots"]], "start", ["end"])
    slots = list(Slot.objects.filter(term=term))
    periods = [
        Period(term=term, day=day, slot=slot, label=period_label(day.name, slot.start))
        for day in Day.objects.filter(term=term)
        for slot in slots
    ]
    Period.objects.bulk_create(periods, ignore_conflicts=True)


def _write_entries(term: Term, kind: Kind, old: dict[str, Record], new: dict[str, Record], ids: _Ids) -> None:
    stored = kind.model.objects.filter(term=term)
    if removed := old.keys() - new.keys():
        stored.filter(code__in=removed).delete()
    old_positions = dict(stored.values_list("code", "position"))
    positions = _positions(old_positions, list(new))
    references = {column: target for column in kind.columns if (target := layout.target_of(kind.model, column))}
    plain = [column for column in kind.columns if column not in references]
    rows = [
        kind.model(term=term, code=code, position=positions[code], **{c: record[c] for c in plain})
        for code, record in new.items()
        if positions[code] != old_positions.get(code) or any(record[c] != old[code][c] for c in kind.columns)
    ]
    # References stay empty at first: a follow-up may be new too, and two tutorials may be swapping modules.
    _upsert(rows, "code", ["position", *kind.columns])
    if references:
        for row in rows:
            row.pk = None
            for column, target in references.items():
                setattr(row, f"{column}_id", ids[target].get(new[row.code][column]))
        _upsert(rows, "code", list(references))


def _positions(stored: dict[str, int], codes: list[str]) -> dict[str, int]:
    """Adding at the end, or removing, renumbers nothing."""
    if codes[: len(stored)] != list(stored):
        stored = {}
    first_free = max(stored.values(), default=-1) + 1
    return stored | {code: first_free + i for i, code in enumerate(codes[len(stored) :])}


def _write_listings(listings: dict[str, Listing], owners: dict[int, tuple[Record, Record]], ids: _Ids) -> None:
    changed: dict[str, dict[int, list[Any]]] = {key: {} for key in listings}
    for key, listing in listings.items():
        for pk, (old, new) in owners.items():
            if (rows := listing.rows(new[key])) != (listing.rows(old[key]) if old else []):
                changed[key][pk] = rows
        # Every old row goes before any new one comes: a course may be moving from mandatory to elective.
        listing.model.objects.filter(**{f"{listing.owner}__in": list(changed[key])}, **listing.where).delete()
    for key, listing in listings.items():
        targets = {column: layout.target_of(listing.model, column) for column in listing.columns}
        items = [
            listing.model(**{f"{listing.owner}_id": pk}, **listing.where, **_columns(targets, row, ids))
            for pk, rows in changed[key].items()
            for row in rows
        ]
        listing.model.objects.bulk_create(items, batch_size=BATCH)


def _columns(targets: dict[str, Any], row: Collection[Any], ids: _Ids) -> dict[str, Any]:
    return dict(
        (f"{column}_id", ids[target][value]) if target and value is not None else (column, value)
        for (column, target), value in zip(targets.items(), row, strict=True)
    )


def _upsert(rows: list[Any], code: str, columns: list[str]) -> None:
    """Insert or update, keeping primary keys. Far quicker than `bulk_update`, which builds a CASE per column."""
    if rows:
        type(rows[0]).objects.bulk_create(
            rows, batch_size=BATCH, update_conflicts=True, unique_fields=["term", code], update_fields=columns
        )
