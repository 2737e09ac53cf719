"""The lines of planners' notes that name a person, for export and erasure."""

from collections.abc import Collection, Iterator
from typing import Any

from planning.terms.models import Change, Term
from planning.terms.revising import lock
from planning.terms.saving import save_entries
from planning.terms.storage.layout import KINDS
from timetable_site.accounts.mentions import mentions, parts_of
from timetable_site.accounts.models import User
from timetable_site.accounts.privacy import Person

_SHORTEST_CODE = 3
"""A shorter code, such as “A” or “12”, stands in many notes that are not about its lecturer."""


def export_notes(person: Person) -> list[dict[str, str]]:
    """Only a whole name or an address counts here, or the person would get what is noted about a namesake."""
    names = _whole_names(person)
    return [
        {"term": term.code, "kind": kind, "code": code, "text": line}
        for term in Term.objects.all()
        for kind, code, notes in _notes_in(term)
        for line in notes.splitlines()
        if mentions(line, names)
    ]


def erase_notes(person: Person) -> None:
    """Take the lines out of the notes and their history. In a lecturer's own terms, a surname is enough."""
    everywhere = _whole_names(person)
    for term in Term.objects.filter(pk__in=Change.objects.filter(values__has_key="notes").values("term")):
        lock(term)
        own = [entry for entry in person.entries if entry.term_id == term.pk]
        names = everywhere.union(*(parts_of(name) for name in _lecturer_names([entry.id for entry in own])))
        names.update(code for entry in own for _, code in entry.codes if code and len(code) >= _SHORTEST_CODE)
        named = [(kind, code, notes) for kind, code, notes in _notes_in(term) if mentions(notes, names)]
        if named:
            save_entries(term, {(kind, code): {"notes": _without(notes, names)} for kind, code, notes in named}, None)
        for change in term.changes.filter(values__has_key="notes"):
            pair = [notes and _without(notes, names) for notes in change.values["notes"]]
            if pair != change.values["notes"]:
                change.values["notes"] = pair
                change.save(update_fields=["values"])


def _notes_in(term: Term) -> Iterator[tuple[str, str, str]]:
    for kind in KINDS.values():
        if "notes" in kind.columns:
            rows: Any = kind.model.objects.filter(term=term).exclude(notes="").values_list("code", "notes")
            yield from ((kind.name, code, notes) for code, notes in rows)


def _whole_names(person: Person) -> set[str]:
    accounts = User.objects.filter(email=person.email).values_list("name", flat=True)
    return {*accounts, *person.addresses, *_lecturer_names(person.lecturer_ids)}


def _lecturer_names(pks: Collection[int]) -> set[str]:
    """Every name that these entries have had."""
    history = Change.objects.filter(kind="lecturer", entry_id__in=pks).values_list("values", flat=True)
    return {name for values in history for name in values.get("name", []) if name}


def _without(notes: str, names: Collection[str]) -> str:
    """If a name runs over the end of a line, the whole note goes."""
    kept = "\n".join(line for line in notes.split("\n") if not mentions(line, names)).strip()
    return "" if mentions(kept, names) else kept
