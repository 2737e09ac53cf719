"""A lecturer's name and code in the published versions."""

from typing import Any

from planning.publishing.dated import personal_data as dated
from planning.publishing.feed_addresses import replace_keys
from planning.publishing.meetings import meetings_of
from planning.publishing.models import Notice, Update, Version
from planning.terms.personal_data import scrubbed
from timetable_site.accounts.mentions import mentions
from timetable_site.accounts.privacy import Person


def export(person: Person) -> dict[str, Any]:
    facts = ("term__code", "number", "published_at", "note")
    notices = Notice.objects.filter(lecturer__in=person.lecturer_ids)
    return {
        "sessions": [
            {"term": entry.term, "version": version.number, "course": m.title, "period": m.period, "room": m.place}
            for entry in person.entries
            for version in Version.objects.filter(term=entry.term_id).iterator(chunk_size=1)
            for m in meetings_of(version)
            if entry.id in m.lecturers
        ],
        "dates": [entry for own in person.entries for entry in dated.export(own)],
        "dates_changed": list(Update.objects.filter(user__email=person.email).values("term__code", "at", "key")),
        "notices": list(notices.values("version__term__code", "version__number")),
        "versions_published": list(Version.objects.filter(published_by__email=person.email).values(*facts)),
    }


def erase(person: Person) -> None:
    Notice.objects.filter(lecturer__in=person.lecturer_ids).delete()
    for entry in person.entries:
        replace_keys(entry.term_id, [entry.id])
        dated.erase(entry)
        for version in Version.objects.filter(term=entry.term_id):
            version.problem_data = scrubbed(version.problem_data, entry, version.term_revision)
            lecturers = version.entry_ids["lecturer"].items()
            version.entry_ids["lecturer"] = {entry.alias if pk == entry.id else code: pk for code, pk in lecturers}
            # A note is free text, which may well give only a surname.
            if mentions(version.note, dated.words_for(entry)):
                version.note = ""
            version.save(update_fields=["problem_data", "entry_ids", "note"])
