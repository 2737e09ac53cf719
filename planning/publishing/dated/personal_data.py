"""A lecturer in changes to single dates, in events and in the record of both, and their absences."""

from collections.abc import Iterator
from typing import Any

from django.db.models import Model

from planning.publishing.dated.meeting import Ref, ids, refs
from planning.publishing.models import DateChange, Event, EventDate, Unavailability, Update, UpdateMail
from timetable_site.accounts.mentions import mentions, parts_of
from timetable_site.accounts.privacy import LecturerEntry


def words_for(entry: LecturerEntry) -> set[str]:
    """Return all by which a free text may name the lecturer. It may well give only a surname."""
    return {entry.name, entry.code, *parts_of(entry.name), *entry.addresses}


def export(entry: LecturerEntry) -> Iterator[dict[str, Any]]:
    term = {"term": entry.term}
    for away in Unavailability.objects.filter(lecturer=entry.id).values(
        "starts_on", "start", "ends_on", "end", "reason"
    ):
        yield term | {"away": away}
    for change in DateChange.objects.filter(term=entry.term_id):
        if entry.id in ids(refs(change.new_lecturers or ())):
            yield term | {"holds": {"date": change.new_date, "start": change.new_start, "note": change.note}}
    for event in Event.objects.filter(term=entry.term_id):
        if entry.id in ids(refs(event.lecturers)):
            yield term | {"event": event.name, "dates": list(event.dates.values("date", "start", "end"))}


def erase(entry: LecturerEntry) -> None:
    """The lecturer stays in their meetings under the alias, and texts that mention them are emptied."""
    Unavailability.objects.filter(lecturer=entry.id).delete()
    UpdateMail.objects.filter(lecturer=entry.id).delete()
    term, words = entry.term_id, words_for(entry)

    def scrubbed(field: str, value: Any) -> Any:
        if not value:
            return value
        if field in ("before", "after"):
            texts = ("lecturers", "note", "location", *(["name"] if value["serial"] is None else []))
            return value | {key: scrubbed(key, value[key]) for key in texts}
        if field.endswith("lecturers"):
            return [list(Ref(entry.id, entry.alias, entry.alias)) if own[0] == entry.id else own for own in value]
        return ("–" if field == "name" else "") if mentions(value, words) else value

    tables: list[tuple[Any, list[str]]] = [
        (DateChange.objects.filter(term=term), ["new_lecturers", "new_location", "note"]),
        (Event.objects.filter(term=term), ["lecturers", "name", "note", "source"]),
        (EventDate.objects.filter(event__term=term), ["location"]),
        (Unavailability.objects.filter(term=term), ["reason"]),
        (Update.objects.filter(term=term), ["before", "after"]),
    ]
    for rows, fields in tables:
        for row in rows:
            _set(row, {field: scrubbed(field, getattr(row, field)) for field in fields})


def _set(row: Model, values: dict[str, Any]) -> None:
    if new := {field: value for field, value in values.items() if value != getattr(row, field)}:
        type(row)._default_manager.filter(pk=row.pk).update(**new)
