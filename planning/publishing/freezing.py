"""Turns a valid timetable into a version that no later edit of the term can touch."""

from collections.abc import Sequence

from optimizer import Session
from optimizer.problem import INSTANCE_FORMAT
from planning.publishing.meetings import identified, meetings_of
from planning.publishing.models import Version
from planning.terms.models import Term
from planning.terms.schema import Data
from planning.terms.storage.layout import KINDS

# Wishes and unavailability are not frozen, so no page, file or calendar made from a version can reveal them.
SHOWN = {
    "course": ("id", "name", "module", "kind", "seats", "sessions", "lecturers", "length", "weeks"),
    "room": ("id", "name", "seats", "site"),
    "lecturer": ("id", "name"),
    "curriculum": ("id", "name", "mandatory", "elective"),
}


def freeze(term: Term, data: Data, sessions: Sequence[Session], current: Version | None) -> Version:
    """The unsaved version that follows `current`. `data` is the locked term's."""
    number = current.number + 1 if current else 1
    version = Version(
        term=term,
        number=number,
        term_revision=term.revision,
        problem_data=_shown(data),
        entry_ids={kind: dict(KINDS[kind].model.objects.filter(term=term).values_list("code", "pk")) for kind in SHOWN},
        sessions_data=[[*session, 0, number] for session in sessions],
    )
    meetings = sorted(identified(meetings_of(current), meetings_of(version)), key=lambda meeting: meeting.key)
    version.sessions_data = [[m.course.id, m.period, m.room.id, m.serial, m.changed_in] for m in meetings]
    return version


def _shown(data: Data) -> Data:
    shown: Data = {"format": INSTANCE_FORMAT} | {key: data[key] for key in ("name", "days", "slots", "closed")}
    for kind, fields in SHOWN.items():
        key = KINDS[kind].key
        shown[key] = [{field: record[field] for field in fields if record[field] is not None} for record in data[key]]
    module_names = {module["id"]: module["name"] for module in data["modules"]}
    for course in shown["courses"]:
        course["name"] = course["name"] or module_names.get(course.get("module"), "")
    for curriculum in shown["curricula"]:
        curriculum["elective"] = dict.fromkeys(curriculum["elective"], 1)
    return shown
