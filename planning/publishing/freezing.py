"""Making a version's own copy of all that it shows."""

from collections.abc import Sequence

from optimizer import Session
from optimizer.problem import INSTANCE_FORMAT
from planning.publishing.meetings import identified, meetings_of
from planning.publishing.models import Version
from planning.runs.grids import in_week_order
from planning.terms.models import Term
from planning.terms.schema import Data
from planning.terms.storage.layout import KINDS
from planning.terms.weeks import ALTERNATING

# Wishes and lecturers' absences are not frozen, so no page, file or calendar made from a version can reveal them.
SHOWN = {
    "course": ("id", "name", "module", "kind", "seats", "sessions", "lecturers", "length", "weeks"),
    "room": ("id", "name", "seats", "site"),
    "lecturer": ("id", "name"),
    "curriculum": ("id", "name", "mandatory", "elective"),
}
# These are frozen only where they are set, so a term that uses none of them is frozen as release 0.1.0 froze it.
SHOWN_IF_SET = {
    "course": ("group", "label", "no_room", "location", "minutes"),
    "room": ("daily_setup",),
    "curriculum": ("part_of", "unavailable"),
}


def freeze(term: Term, data: Data, sessions: Sequence[Session], current: Version | None) -> Version:
    """Return the unsaved version that follows `current`. `data` is the data of the term, which must be locked.

    The version holds its own copy of what it shows, so that no later edit of the term can change it.
    """
    number = max(term.versions.values_list("number", flat=True), default=0) + 1
    version = Version(
        term=term,
        number=number,
        term_revision=term.revision,
        problem_data=_shown(data),
        entry_ids={kind: dict(KINDS[kind].model.objects.filter(term=term).values_list("code", "pk")) for kind in SHOWN},
    )
    # New sessions are numbered in this order.
    in_order = sorted(sessions, key=lambda session: in_week_order(version.problem, session))
    version.sessions_data = [[*session, 0, number] for session in in_order]
    meetings = sorted(identified(meetings_of(current), meetings_of(version)), key=lambda meeting: meeting.key)
    version.sessions_data = [[m.course.id, m.period, m.room and m.room.id, m.serial, m.changed_in] for m in meetings]
    return version


def _shown(data: Data) -> Data:
    shown: Data = {"format": INSTANCE_FORMAT} | {key: data[key] for key in ("name", "days", "slots", "closed")}
    if data["room_conflicts"]:
        shown["room_conflicts"] = [list(pair) for pair in data["room_conflicts"]]
    if data["long_pause"] is not None:
        shown["long_pause"] = data["long_pause"]
    if tuple(data["teaching_weeks"]) != ALTERNATING:
        shown["teaching_weeks"] = list(data["teaching_weeks"])
    for kind, fields in SHOWN.items():
        shown[KINDS[kind].key] = [
            {field: record[field] for field in fields if record[field] is not None}
            | {field: record[field] for field in SHOWN_IF_SET.get(kind, ()) if record[field]}
            for record in data[KINDS[kind].key]
        ]
    module_names = {module["id"]: module["name"] for module in data["modules"]}
    for course in shown["courses"]:
        course["name"] = course["name"] or module_names.get(course.get("module"), "")
    for curriculum in shown["curricula"]:
        curriculum["elective"] = dict.fromkeys(curriculum["elective"], 1)
    return shown
