"""The one way in which a term changes: lock it, alter its data, validate that, store it and note the history."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from django.db import IntegrityError, transaction
from django.db.models import F
from django.dispatch import Signal
from django.utils import timezone

from optimizer.formats.decoding import shown
from planning.terms.change_rights import check_changes, rights_to_save, with_own_department
from planning.terms.changes import changes_between
from planning.terms.excerpts import Edits, clean_excerpt, read_excerpt
from planning.terms.models import Change, Term
from planning.terms.rights import Rights
from planning.terms.schema import Data, clean_data
from planning.terms.storage.layout import KINDS
from planning.terms.storage.reading import read_data, rows_including
from planning.terms.storage.writing import BATCH, write_data
from planning.terms.weeks import stated_count
from timetable_site.accounts.models import User

addresses_changed = Signal()
"""Sent in the transaction that changes lecturers' addresses. `former` maps their primary keys to the old addresses."""
calendar_changed = Signal()
"""Sent in the transaction that changes which dates are taught. A receiver may refuse that by raising InputError."""
CALENDAR_FIELDS = ("starts_on", "ends_on", "holidays", "week_corrections", "day_swaps")


class StaleEdit(Exception):
    """Somebody else saved first. `changes` is what they did, oldest first."""

    def __init__(self, changes: list[Change]) -> None:
        super().__init__(changes)
        self.changes = changes


@dataclass
class Revision:
    data: Data
    """Alter or replace this."""
    changes: list[Change] = field(default_factory=list)
    """What was done, once the block has ended."""


def lock(term: Term) -> None:
    """Inside a transaction, wait for other writers to this term and bring `term` up to date."""
    term.refresh_from_db(from_queryset=Term.objects.select_for_update(no_key=True))


def insert(term: Term, user: User | None = None) -> None:
    """Store a new term's own row. Raises Django's ValidationError if its code is bad or taken.

    For a planner who is limited to some terms, it becomes one of them.
    """
    Rights(user).check_whole_term()
    term.full_clean()
    try:
        with transaction.atomic():
            term.save()
    except IntegrityError:
        # Somebody else took the code at the same moment. Their term has become visible by now.
        term.validate_unique()
        raise
    if user and user.limited_to_terms:
        term.planners.add(user)


@contextmanager
def revising(
    term: Term, user: User | None, source: str = "", edits: Edits | Callable[[], Edits] | None = None
) -> Iterator[Revision]:
    """Store whatever the block does to `revision.data`, all or nothing. Raises InputError if that is not valid.

    `source` says in the history where the values came from, such as a file's name. Given `edits`, the data is only
    an excerpt of the term, and the block must change no more than those entries, in the ways that `edits` announces.
    If the edits depend on what is stored, pass a function, which is called once the term is locked.
    Raises NotYours if a change is not the user's to make.
    """
    with transaction.atomic():
        lock(term)
        edits = edits() if callable(edits) else edits
        if edits and _counts_weeks_first(term, edits):
            edits = None
        before = read_data(term) if edits is None else read_excerpt(term, edits)
        revision = Revision(json.loads(json.dumps(before)))  # a deep copy, and quicker than deepcopy
        yield revision
        after = (
            clean_data(revision.data, before=before) if edits is None else clean_excerpt(term, before, revision.data)
        )
        rights = rights_to_save(user, term)
        after = with_own_department(rights, before, after)
        revision.changes = changes_between(before, after)
        check_changes(rights, revision.changes, after)
        # Removed entries can be looked up only before the write, and added ones only after it.
        _identify(term, [change for change in revision.changes if change.action == Change.Action.REMOVE])
        write_data(term, before, after)
        if any(value != after[key] for key, value in before.items()):
            record(term, revision.changes, user, source)
        if any(before[key] != after[key] for key in CALENDAR_FIELDS if key in before):
            calendar_changed.send(Term, term_id=term.pk)
    if edits is None:
        term.refresh_from_db()


def _counts_weeks_first(term: Term, edits: Edits) -> bool:
    """The first course to name single weeks makes the teaching weeks follow the dates, which concerns all courses."""
    lists = any(isinstance(values.get("weeks"), list | tuple) for values in edits.values())
    return lists and not stated_count(term)


def record(term: Term, changes: list[Change], user: User | None, source: str = "") -> None:
    """Raise the versions of all that has changed in the locked term, and add the changes to its history."""
    changed = [change for change in changes if change.action == Change.Action.CHANGE]
    for kind in {change.kind for change in changed} - {"term"}:
        codes = [change.code for change in changed if change.kind == kind]
        KINDS[kind].model.objects.filter(term=term, code__in=codes).update(version=F("version") + 1)
    term.revision += 1
    term.version += any(change.kind == "term" for change in changes)
    term.save(update_fields=["revision", "version"])
    _identify(term, [change for change in changes if change.action != Change.Action.REMOVE])
    now, source = timezone.now(), shown(source)
    for change in changes:
        change.term, change.revision, change.at, change.user, change.source = term, term.revision, now, user, source
    Change.objects.bulk_create(changes, batch_size=BATCH)
    if former := {c.entry_id: c.values["email"][0] for c in changed if c.kind == "lecturer" and "email" in c.values}:
        addresses_changed.send(Term, term=term, former=former)


def _identify(term: Term, changes: list[Change]) -> None:
    found = {("term", ""): (term.pk, term.version)}
    for kind in {change.kind for change in changes} - {"term"}:
        codes = [change.code for change in changes if change.kind == kind]
        rows = rows_including(KINDS[kind].model, term, codes).values_list("code", "pk", "version")
        found |= {(kind, code): (pk, version) for code, pk, version in rows}
    for change in changes:
        change.entry_id, change.version = found[change.kind, change.code]
