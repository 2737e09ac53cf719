"""A lecturer's entries and their history.

Erasing keeps an entry under an alias, with nothing else in it: its courses still must not clash with each other.
It is taken out of the rules that name it, and a rule that was for this lecturer alone is deleted.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet

from optimizer.descriptions import Description, described
from optimizer.rules import RULE_TYPES
from planning.terms import change_sources
from planning.terms.data import record_of, records_of
from planning.terms.excerpts import with_dependants
from planning.terms.models import Change, Lecturer, Rule, Term
from planning.terms.personal_notes import erase_notes, export_notes
from planning.terms.references import replaced, with_references_replaced
from planning.terms.revising import lock, record, revising
from planning.terms.schema import Data, Record
from planning.terms.storage.layout import KINDS
from timetable_site.accounts.mentions import mentions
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
    entries = [_exported(entry) for entry in person.entries]
    return {"entries": entries, "notes": export_notes(person), "edits_made": list(edits)}


def _exported(entry: LecturerEntry) -> dict[str, Any]:
    row = Lecturer.objects.filter(pk=entry.id).first()
    courses = records_of(row.term, "course", row.courses.all()) if row else {}
    rules = records_of(row.term, "rule", row.term.rules.filter(links__lecturer=row)) if row else {}
    return {
        "term": entry.term,
        "entry": row and record_of(row),
        "courses": [{key: value for key, value in course.items() if key != "notes"} for course in courses.values()],
        "rules": list(rules.values()),
        "history": list(_history(entry).order_by("revision").values("at", "action", "code", "values")),
    }


def erase(person: Person) -> None:
    erase_notes(person)
    for entry in person.entries:
        term = Term.objects.get(pk=entry.term_id)
        lock(term)
        if row := Lecturer.objects.filter(pk=entry.id).first():
            _empty(term, row)
        _erase_history(entry)
        if Lecturer.objects.filter(pk=entry.id).update(code=entry.alias):
            record(term, [Change(action=Change.Action.CHANGE, kind="lecturer", code=entry.alias)], None)


def _empty(term: Term, row: Lecturer) -> None:
    """This goes into the history like any edit, so it must come before the history is erased."""
    with revising(term, None, edits=with_dependants(term, [row])) as new:
        lecturers = [{"id": row.code} if old["id"] == row.code else old for old in new.data["lecturers"]]
        new.data |= {"rules": _rules_without(new.data, row.code), "lecturers": lecturers}


def _rules_without(data: Data, code: str) -> list[Record]:
    return with_references_replaced(data, {"lecturer": {code: None}}).get("rules", [])


def _erase_history(entry: LecturerEntry) -> None:
    names = {name for change in _history(entry) for name in change.values.get("name", [])}
    _history(entry).update(code=entry.alias, values={})
    changes = Change.objects.filter(term=entry.term_id)
    known_as = {*filter(None, names), *entry.addresses}
    sources = set(changes.order_by().values_list("source", flat=True).distinct()) - change_sources.OWN
    # The source is not left empty, which would turn these changes into edits made by hand.
    changes.filter(source__in=[s for s in sources if mentions(s, known_as)]).update(source=change_sources.ERASED)
    rules = set()
    for kind, field in _fields_naming_lecturers():
        for change in changes.filter(kind=kind, values__has_key=field.name):
            before, after = change.values[field.name]
            pair = [
                replaced(field, before, _alias(entry, change.revision - 1)),
                replaced(field, after, _alias(entry, change.revision)),
            ]
            if pair != [before, after]:
                change.values[field.name] = pair
                change.save(update_fields=["values"])
                if kind == "rule":
                    rules.add(change.entry_id)
    # The code, the name and the limits of a rule for one lecturer are personal too.
    deleted = rules.difference(Rule.objects.filter(term=entry.term_id).values_list("pk", flat=True))
    changes.filter(kind="rule", entry_id__in=deleted).update(code=entry.alias, values={})


def _fields_naming_lecturers() -> list[tuple[str, Description]]:
    classes = [(kind.name, kind.record_class) for kind in KINDS.values()]
    classes += [("rule", rule_type) for rule_type in RULE_TYPES.values()]
    fields = {(kind, f.name): f for kind, own in classes for f in described(own).values() if f.refers == "lecturer"}
    return [(kind, field) for (kind, _), field in fields.items()]


def _alias(entry: LecturerEntry, revision: int) -> dict[str, str]:
    code = entry.code_at(revision)
    return {code: entry.alias} if code else {}


def scrubbed(data: Data, entry: LecturerEntry, revision: int) -> Data:
    """An instance file, made at this revision of its term, with nothing left of the lecturer but the alias."""
    if not (code := entry.code_at(revision)):
        return data
    if "rules" in data:
        data = data | {"rules": _rules_without(data, code)}
    lecturers = [{"id": entry.alias} if old["id"] == code else old for old in data.get("lecturers", [])]
    return with_references_replaced(data, {"lecturer": {code: entry.alias}}) | {"lecturers": lecturers}
