"""The part of a term's data that an edit of some entries needs, so that the edit costs the same in a term of any size.

An *excerpt* has the shape of a term's data. It holds the grid, the term's plain values, the edited entries and all that
a check compares them with. Its records may name entries that it lacks, which are looked up by their codes alone. A new
check that compares two entries must have both in the excerpt: see `_tied`.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from typing import Any

from annotated_types import MaxLen
from django.db.models import Q, Sum
from pydantic import TypeAdapter, ValidationError

from optimizer.descriptions import described
from optimizer.fields import Codes, Flaw
from optimizer.follow_ups import tied_by_follow_ups
from optimizer.formats.consistency import Rest
from optimizer.formats.faults import refuse
from optimizer.text import say
from planning.terms.models import Entry, Term
from planning.terms.pairs import SIDES
from planning.terms.schema import Data, TermData, Values, clean_data
from planning.terms.storage.layout import KINDS, PAIR_LISTINGS, TERM_LISTINGS, Kind, target_of
from planning.terms.storage.reading import read_basics, read_pairs, read_records

Edits = Mapping[tuple[str, str], Values]
"""The entries that will be added, changed or removed, by kind and code, each with the values that it is given."""

_CODES = TypeAdapter(Codes)


def read_excerpt(term: Term, edits: Edits) -> Data:
    data = read_basics(term) | {key: listing.value([]) for key, listing in (TERM_LISTINGS | PAIR_LISTINGS).items()}
    modules: set[str] = set()
    # Naming a module makes it, so those that are named must be there. The kinds that can name one are read first.
    for kind in reversed(KINDS.values()):
        own = {code: values for (name, code), values in edits.items() if name == kind.name}
        codes = _tied(term, kind, own) | (modules if kind.name == "module" else set())
        data[kind.key] = list(read_records(term, kind, codes=codes).values())
        data |= read_pairs(term, kind, codes)
        records = {record[kind.code_key]: record for record in data[kind.key]}
        for record in (*records.values(), *({**records.get(code, {}), **values} for code, values in own.items())):
            modules |= _named([record], [n for n, f in kind.fields_of(record).items() if f.refers == "module"])
    return data


def clean_excerpt(term: Term, before: Data, after: Data) -> Data:
    """As `clean_data` would answer for the whole term, if its excerpt `before` were replaced by `after`."""
    clean = clean_data(after, partial(_rest, term, before))
    refuse(clean, _overlong(term, before, clean))
    return clean


def with_dependants(term: Term, entries: Iterable[Entry]) -> Edits:
    """The edits that deleting these entries takes: they and all entries that refer to them."""
    edits: dict[tuple[str, str], Values] = {}
    codes = defaultdict(list)
    for entry in entries:
        edits[entry.KIND, entry.code] = {}
        codes[KINDS[entry.KIND].model].append(entry.code)
    for kind in KINDS.values():
        places = {(kind.model, column, "code") for column in kind.columns}
        places |= {(li.model, column, f"{li.owner}__code") for li in kind.listings.values() for column in li.columns}
        for table, column, owner_code in places:
            if (target := target_of(table, column)) in codes:
                rows = table.objects.filter(**{f"{column}__term": term, f"{column}__code__in": codes[target]})
                edits |= {(kind.name, code): {} for code in rows.values_list(owner_code, flat=True)}
    return edits


def _tied(term: Term, kind: Kind, edits: Mapping[str, Values]) -> set[str]:
    """The edited entries with their chains, their partners and the courses of their modules, before and after."""
    if not edits:
        return set()
    codes = _chained(term, kind, edits) | _named(edits.values(), SIDES.get(kind.name, ()))
    codes.update(code for pairs in read_pairs(term, kind, list(edits)).values() for pair in pairs for code in pair)
    if kind.name == "course":
        present = term.courses.filter(code__in=list(edits)).values("module")
        named = term.modules.filter(code__in=_named(edits.values(), ["module"]))
        codes.update(term.courses.filter(Q(module__in=present) | Q(module__in=named)).values_list("code", flat=True))
    return codes


def _chained(term: Term, kind: Kind, edits: Mapping[str, Values]) -> set[str]:
    """The entries that are joined to the edited ones by fields that name their own kind, such as `followed_by`."""
    links: list[tuple[str, str]] = []
    for name, field in described(kind.record_class).items():
        if field.refers != kind.name:
            continue
        if listing := kind.listings.get(name):
            rows = listing.model.objects.filter(**{f"{listing.owner}__term": term}, **listing.where)
            links += rows.values_list(f"{listing.owner}__code", f"{listing.columns[0]}__code")
        else:
            links += kind.model.objects.filter(term=term).exclude(**{name: None}).values_list("code", f"{name}__code")
        links += [(code, other) for code, values in edits.items() for other in _named([values], [name])]
    return tied_by_follow_ups(edits, links)


def _named(records: Iterable[Values], fields: Collection[str]) -> set[str]:
    """The codes in these fields. The values are not validated yet, and one that will be refused names nothing."""
    codes: set[str] = set()
    for value in (record[field] for record in records for field in fields if record.get(field)):
        items = list(value) if isinstance(value, list | tuple | set | dict) else [value]
        with suppress(ValidationError):
            codes.update(_CODES.validate_python(items))
    return codes


def _rest(term: Term, before: Data, after: TermData) -> Rest:
    codes = {}
    for kind in KINDS.values():
        if kind.name != "module" and (named := after.names_of(kind.name)):
            codes[kind.name] = _known(term, kind, named, before, [record.id for record in getattr(after, kind.key)])
    # Only more sessions can take a valid term past its limit.
    had = sum(course["sessions"] for course in before["courses"])
    if sum(course.sessions for course in after.courses) <= had:
        return Rest(codes)
    return Rest(codes, term.courses.aggregate(total=Sum("sessions", default=0))["total"] - had)


def _known(term: Term, kind: Kind, named: Collection[str], before: Data, kept: list[str]) -> dict[str, None]:
    """The named codes, if they all exist. Otherwise every code, so that the error can suggest the nearest."""
    removed = {record["id"] for record in before[kind.key]}.difference(kept)
    stored = kind.model.objects.filter(term=term).exclude(code__in=removed).values_list("code", flat=True)
    elsewhere = set(named).difference(kept)
    if elsewhere.issubset(stored.filter(code__in=elsewhere)):
        return dict.fromkeys(named)
    return dict.fromkeys([*stored, *kept])


def _overlong(term: Term, before: Data, after: Data) -> Iterator[Flaw]:
    tables: dict[str, Any] = {kind.key: kind.model.objects.all() for kind in KINDS.values()}
    tables |= {key: listing.model.objects.filter(**listing.where) for key, listing in PAIR_LISTINGS.items()}
    for name, info in TermData.model_fields.items():
        key = info.alias or name
        if key in tables and (added := len(after[key]) - len(before[key])) > 0:
            limit = next(part.max_length for part in info.metadata if isinstance(part, MaxLen))
            if tables[key].filter(term=term).count() + added > limit:
                yield (key,), say("This has more than %(limit)s entries.", limit=limit)
