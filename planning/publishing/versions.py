"""Publishing a timetable: check it against today's data, freeze it as a version, and put that in force."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from django.db import transaction
from django.utils.translation import gettext

from optimizer import Problem, Session
from optimizer.problem import INSTANCE_FORMAT
from optimizer.timetable import Sessions
from planning.choosing.names import course_name
from planning.choosing.wording import violation_text
from planning.editing.state import state_of
from planning.publishing.differences import Difference, differences
from planning.publishing.meetings import identified, meetings_of
from planning.publishing.models import CONTENT, Publication, Version
from planning.publishing.notifying import notify_lecturers
from planning.runs.grids import in_week_order
from planning.terms.data import term_data
from planning.terms.models import Term
from planning.terms.revising import lock
from planning.terms.schema import Data
from planning.terms.storage.layout import KINDS
from planning.terms.weeks import ALTERNATING
from timetable_site.accounts.models import User


class Reason(NamedTuple):
    text: str
    rule: str | None = None
    """The code of the term's rule that is broken, if it is one that a planner has stated."""


class NotPublishable(Exception):
    """The timetable cannot be published. `reasons` has a sentence for each clash."""

    def __init__(self, reasons: list[Reason]) -> None:
        super().__init__(reasons)
        self.reasons = reasons


def checked(term: Term, sessions: Sequence[Session], revision: int) -> Sessions:
    """Return the sessions under today's codes, without those that the courses no longer need.

    Raises NotPublishable unless they are a valid timetable for today's data.
    """
    state = state_of(term, sessions, revision)
    problem, short = state.problem, {session.course for session in state.waiting}
    reasons = [Reason(_unplaced(problem, session)) for session in state.waiting]
    reasons += [
        Reason(violation_text(problem, case), case.rule)
        for case in state.score.violations
        if not (case.name == "session_count" and case.courses[0] in short)
    ]
    if reasons or not state.sessions:
        raise NotPublishable(list(dict.fromkeys(reasons)) or [Reason(gettext("This timetable has no sessions."))])
    return state.sessions


def _unplaced(problem: Problem, session: Session) -> str:
    names = {"course": course_name(problem, session.course), "period": session.period, "room": session.room}
    if not session.period or session.room == "":
        return gettext("%(course)s needs a session that this timetable lacks.") % names
    if session.period not in problem.grid.number:
        return gettext("%(course)s is at %(period)s, which is no longer a period of the term.") % names
    return gettext("%(course)s at %(period)s is in the room %(room)s, which has been deleted.") % names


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
    number = current.number + 1 if current else 1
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


class VersionConflict(Exception):
    """Somebody else has published since the planner saw what would change."""


@dataclass(frozen=True)
class Proposal:
    version: Version
    """The version that would be published. It is not saved yet."""
    current: Version | None
    differences: list[Difference]

    @property
    def is_repeat(self) -> bool:
        """Whether the proposed version is exactly the one in force."""
        return bool(self.current) and all(getattr(self.version, f) == getattr(self.current, f) for f in CONTENT)


@transaction.atomic
def propose(term: Term, sessions: Sequence[Session], revision: int) -> Proposal:
    """Prepare the next version from sessions that were planned at this revision of the term.

    Raises NotPublishable unless they are a valid timetable for today's data.
    """
    lock(term)
    data, current = term_data(term), term.versions.first()
    version = freeze(term, data, checked(term, sessions, revision), current)
    return Proposal(version, current, differences(current, version))


@transaction.atomic
def publish(
    term: Term,
    sessions: Sequence[Session],
    user: User | None,
    *,
    revision: int,
    note: str = "",
    notify: bool = True,
    restores: int | None = None,
    number: int | None = None,
) -> Version:
    """Put the timetable in force. If exactly this one is in force already, return the current version.

    Raises as `propose` does, and VersionConflict if the new version would not get the expected `number`.
    """
    proposal = propose(term, sessions, revision)
    if proposal.current and proposal.is_repeat:
        return proposal.current
    version = proposal.version
    if number not in (None, version.number):
        raise VersionConflict
    version.note, version.restores, version.published_by = note, restores, user
    version.save()
    Publication.objects.get_or_create(term=term)
    if notify:
        notify_lecturers(version, proposal.differences)
    return version
