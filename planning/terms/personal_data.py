"""A lecturer's entries and their history.

Erasing keeps an entry under an alias, with nothing else in it: its courses still must not clash with each other.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet

from optimizer import problem
from planning.terms.data import record_of, records_of
from planning.terms.models import Change, Lecturer, LecturerAbsence, Term
from planning.terms.revising import lock, record
from planning.terms.schema import Data, LecturerData
from timetable_site.accounts.privacy import LecturerEntry, Person


def everyone() -> Iterator[Person]:
    """Entries belong together if they have one address or, having none, the same code and name."""
    groups: dict[object, list[LecturerEntry]] = defaultdict(list)
    for email, entry in _entries():
        if email or entry.name or entry.code != entry.alias:
            groups[email or (entry.code, entry.name)].append(entry)
    for key, entries in groups.items():
        yield Person(key if isinstance(key, str) else "", tuple(entries))


def _entries() -> Iterator[tuple[str, LecturerEntry]]:
    """Each entry with its address. They are read from the history, which also knows the deleted ones."""
    terms = {term.pk: str(term) for term in Term.objects.all()}
    histories: dict[int, list[Change]] = defaultdict(list)
    for change in Change.objects.filter(kind="lecturer").order_by("revision", "id"):
        histories[change.entry_id or 0].append(change)
    for pk, changes in sorted(histories.items()):
        kept = [change.values for change in changes if change.action != Change.Action.REMOVE]
        names, emails = (["", *(values[key][1] for values in kept if key in values)] for key in ("name", "email"))
        codes = tuple((c.revision, None if c.action == Change.Action.REMOVE else c.code) for c in changes)
        term_id = changes[0].term_id
        yield emails[-1], LecturerEntry(pk, term_id, terms[term_id], names[-1], frozenset(emails), codes)


def _history(entry: LecturerEntry) -> QuerySet[Change]:
    return Change.objects.filter(kind="lecturer", entry_id=entry.id)


def export(person: Person) -> dict[str, Any]:
    edits = Change.objects.filter(user__email=person.email).values("term__code", "at", "action", "kind", "code")
    return {"entries": [_exported(entry) for entry in person.entries], "edits_made": list(edits)}


def _exported(entry: LecturerEntry) -> dict[str, Any]:
    row = Lecturer.objects.filter(pk=entry.id).first()
    courses = records_of(row.term, "course").values() if row else []
    return {
        "term": entry.term,
        "entry": row and record_of(row),
        "courses": [course for course in courses if entry.code in course["lecturers"]],
        "history": list(_history(entry).order_by("revision").values("at", "action", "code", "values")),
    }


def erase(person: Person) -> None:
    for entry in person.entries:
        term = Term.objects.get(pk=entry.term_id)
        lock(term)
        _erase_history(entry)
        blank = LecturerData(id=entry.alias).model_dump(exclude={"id", "unavailable"})
        blank |= {"code": entry.alias, "within_day": "", "across_week": ""}
        if Lecturer.objects.filter(pk=entry.id).update(**blank):
            LecturerAbsence.objects.filter(lecturer=entry.id).delete()
            record(term, [Change(action=Change.Action.CHANGE, kind="lecturer", code=entry.alias)], None)


def _erase_history(entry: LecturerEntry) -> None:
    names = {name for change in _history(entry) for name in change.values.get("name", [])}
    _history(entry).update(code=entry.alias, values={})
    changes = Change.objects.filter(term=entry.term_id)
    for mention in filter(None, names | entry.addresses):
        changes.filter(source__icontains=mention).update(source="")
    for change in changes.filter(kind="course", values__has_key="lecturers"):
        before, after = change.values["lecturers"]
        pair = [_aliased(before, entry, change.revision - 1), _aliased(after, entry, change.revision)]
        if pair != [before, after]:
            change.values["lecturers"] = pair
            change.save(update_fields=["values"])


def _aliased(codes: list[str] | None, entry: LecturerEntry, revision: int) -> list[str] | None:
    return codes and [entry.alias if code == entry.code_at(revision) else code for code in codes]


def scrubbed(data: Data, entry: LecturerEntry, revision: int) -> Data:
    """An instance file, made at this revision of its term, with nothing left of the lecturer but the alias."""
    blank = problem.Lecturer(id=entry.alias).model_dump(mode="json", exclude_defaults=True)
    lecturers = [blank if old["id"] == entry.code_at(revision) else old for old in data.get("lecturers", [])]
    courses = [
        course | {"lecturers": _aliased(course["lecturers"], entry, revision)} if "lecturers" in course else course
        for course in data["courses"]
    ]
    return data | {"lecturers": lecturers, "courses": courses}
