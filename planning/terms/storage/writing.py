"""From valid data to the tables, in bulk. Rows are matched on their codes, and only what differs is written."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from django.db.models import Max, QuerySet

from optimizer.grid import period_label
from planning.terms.models import Day, Period, Slot, Term
from planning.terms.schema import Data, Record
from planning.terms.storage import layout
from planning.terms.storage.layout import Kind, Listing
from planning.terms.storage.reading import rows_including
from timetable_site.accounts.models import Department

BATCH = 2_000


class _Ids:
    """Looks up primary keys by code. A row must be written before it is looked up."""

    def __init__(self, term: Term) -> None:
        self.term = term
        self.found: dict[Any, dict[str, int]] = defaultdict(dict)

    def of(self, model: Any, codes: Iterable[str | None]) -> list[int | None]:
        codes, found = list(codes), self.found[model]
        if missing := {code for code in codes if code is not None and code not in found}:
            rows = _departments(missing) if model is Department else rows_including(model, self.term, missing)
            found.update(rows.values_list(layout.code_column(model), "pk"))
        return [None if code is None else found[code] for code in codes]


def _departments(names: set[str]) -> QuerySet[Department]:
    """All departments, after making those of these that the site lacks."""
    new = names.difference(Department.objects.values_list("name", flat=True))
    Department.objects.bulk_create([Department(name=name) for name in sorted(new)], BATCH, ignore_conflicts=True)
    return Department.objects.all()


def write_data(term: Term, before: Data, after: Data) -> None:
    """`before` is what the tables hold now, or an excerpt of that. Rows that it lacks are left alone."""
    if columns := {column: after[column] for column in layout.TERM_COLUMNS if after[column] != before[column]}:
        Term.objects.filter(pk=term.pk).update(**columns)
    if (before["days"], before["slots"]) != (after["days"], after["slots"]):
        _write_grid(term, after)
    ids = _Ids(term)
    for kind in layout.KINDS.values():
        old, new = ({r[kind.code_key]: kind.packed(r) for r in data[kind.key]} for data in (before, after))
        _write_entries(term, kind, old, new, ids)
        states = [(old.get(code, {}), record) for code, record in new.items()]
        _write_listings(kind.listings, dict(zip(ids.of(kind.model, new), states, strict=True)), ids)
    _write_listings(layout.TERM_LISTINGS, {term.pk: (before, after)}, ids)
    for key, listing in layout.PAIR_LISTINGS.items():
        if before[key] != after[key]:
            _write_pairs(term, listing, before[key], after[key], ids)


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
    if removed := old.keys() - new.keys():
        kind.model.objects.filter(term=term, code__in=removed).delete()
    if not new:
        return
    stored = [
        row for row in rows_including(kind.model, term, old).values_list("code", "pk", "position") if row[0] in old
    ]
    ids.found[kind.model] |= {code: pk for code, pk, _ in stored}
    old_positions = {code: position for code, _, position in stored}
    positions = _positions(term, kind, old_positions, list(new))
    references = {column: target for column in kind.columns if (target := layout.target_of(kind.model, column))}
    plain = [column for column in kind.columns if column not in references]
    rows = [
        kind.model(term=term, code=code, position=positions[code], **{c: record[c] for c in plain})
        for code, record in new.items()
        if positions[code] != old_positions.get(code) or any(record[c] != old[code][c] for c in kind.columns)
    ]
    # References stay empty at first: a follow-up may be new too, and two tutorials may be swapping modules.
    _upsert(rows, "code", ["position", *kind.columns])
    rows = [row for row in rows if any(new[row.code][column] for column in references)]
    if rows:
        for column, target in references.items():
            for row, pk in zip(rows, ids.of(target, (new[row.code][column] for row in rows)), strict=True):
                row.pk = None
                setattr(row, f"{column}_id", pk)
        _upsert(rows, "code", list(references))


def _positions(term: Term, kind: Kind, stored: dict[str, int], codes: list[str]) -> dict[str, int]:
    """Adding at the end, or removing, renumbers nothing."""
    if codes[: len(stored)] != list(stored):
        return {code: position for position, code in enumerate(codes)}
    if len(codes) == len(stored):
        return stored
    last = kind.model.objects.filter(term=term).aggregate(last=Max("position", default=-1))["last"]
    return stored | {code: position for position, code in enumerate(codes[len(stored) :], start=last + 1)}


def _write_listings(listings: dict[str, Listing], owners: dict[Any, tuple[Record, Record]], ids: _Ids) -> None:
    """A list that changes is written anew."""
    changed: dict[str, dict[int, list[Any]]] = {key: {} for key in listings}
    for key, listing in listings.items():
        for pk, (old, new) in owners.items():
            if (rows := listing.rows(new[key])) != (listing.rows(old[key]) if old else []):
                changed[key][pk] = rows
        # Every old row goes before any new one comes: a course may be moving from mandatory to elective.
        if changed[key]:
            listing.model.objects.filter(**{f"{listing.owner}__in": list(changed[key])}, **listing.where).delete()
    for key, listing in listings.items():
        _insert(listing, [(pk, *row) for pk, rows in changed[key].items() for row in rows], ids)


def _write_pairs(term: Term, listing: Listing, old: list[list[str]], new: list[list[str]], ids: _Ids) -> None:
    """Pairs that stay keep their rows, unless their order has changed."""
    had, wanted = list(map(tuple, old)), list(map(tuple, new))
    staying = set(had) & set(wanted)
    if wanted[: len(staying)] != [pair for pair in had if pair in staying]:
        staying = set()
    if going := set(had) - staying:
        rows = listing.model.objects.filter(term=term, **listing.where)
        found = rows.filter(first__code__in={first for first, _ in going}).values_list(
            "pk", "first__code", "second__code"
        )
        pks = [pk for pk, first, second in found if (first, second) in going]
        for start in range(0, len(pks), BATCH):
            rows.filter(pk__in=pks[start : start + BATCH]).delete()
    _insert(listing, [(term.pk, *pair) for pair in wanted[len(staying) :]], ids)


def _insert(listing: Listing, rows: list[tuple[Any, ...]], ids: _Ids) -> None:
    """Each row has its owner's primary key, and then a value or a code for each column of the listing."""
    if not rows:
        return
    owners, *cells = zip(*rows, strict=True)
    columns: dict[str, Iterable[Any]] = {f"{listing.owner}_id": owners}
    for column, values in zip(listing.columns, cells, strict=True):
        if target := layout.target_of(listing.model, column):
            columns[f"{column}_id"] = ids.of(target, values)
        else:
            columns[column] = values
    values_by_row = (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))
    listing.model.objects.bulk_create([listing.model(**listing.where, **row) for row in values_by_row], BATCH)


def _upsert(rows: list[Any], code: str, columns: list[str]) -> None:
    """Insert or update, keeping primary keys. Far quicker than `bulk_update`, which builds a CASE per column."""
    if rows:
        type(rows[0]).objects.bulk_create(
            rows, batch_size=BATCH, update_conflicts=True, unique_fields=["term", code], update_fields=columns
        )
