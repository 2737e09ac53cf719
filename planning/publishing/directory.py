"""The curricula, lecturers and rooms that have a published week."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from optimizer.records import Curriculum, Lecturer, Room
from planning.publishing.dated.meeting import Ref, refs
from planning.publishing.dated.semester import Semester
from planning.publishing.models import EventDate, Version
from planning.runs.grids import Owner, owners

RECORDS: dict[str, type[Owner]] = {"curriculum": Curriculum, "lecturer": Lecturer, "room": Room}


class Listed(NamedTuple):
    pk: int
    owner: Owner


def listed(semester: Semester, version: Version, kind: str) -> dict[str, Listed]:
    """Return the version's entries of this kind by their codes, and those that only other dates know.

    Such a one may be a new stand-in, a room that was added for an event, or an entry of a scheduled version.
    """
    version = semester.weekly(version).version
    pks = version.entry_ids[kind]
    found = {owner.id: Listed(pks[owner.id], owner) for owner in owners(version.problem, kind)}
    known = set(pks.values())
    for ref in (*_in_other_versions(semester, version, kind), *_on_single_dates(semester, kind)):
        if ref.id not in known:
            known.add(ref.id)
            code = f"{ref.code} ({ref.id})" if ref.code in found else ref.code  # A code may have been given anew.
            found[code] = Listed(ref.id, RECORDS[kind].model_construct(id=code, name=ref.name))
    return found


def _in_other_versions(semester: Semester, version: Version, kind: str) -> Iterator[Ref]:
    for other in semester.versions_from_today():
        if other.number != version.number:
            full = semester.weekly(other).version
            yield from (Ref(full.entry_ids[kind][own.id], own.id, own.name) for own in owners(full.problem, kind))


def _on_single_dates(semester: Semester, kind: str) -> Iterator[Ref]:
    term = semester.term
    changes, events = term.date_changes.order_by(), term.events.order_by()
    columns: dict[str, list[Iterable[Any]]] = {
        "curriculum": [events.values_list("curricula")],
        "lecturer": [
            events.values_list("lecturers"),
            changes.filter(new_lecturers__isnull=False).values_list("new_lecturers"),
        ],
        "room": [
            EventDate.objects.filter(event__term=term).order_by().values_list("rooms"),
            changes.filter(new_rooms__isnull=False).values_list("new_rooms"),
        ],
    }
    for column in columns[kind]:
        for (stored,) in column:
            yield from refs(stored or ())
