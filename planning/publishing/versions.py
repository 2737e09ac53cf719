"""Publishing a timetable: check it against today's data, freeze it as a version, and let that apply from a date."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import Literal, NamedTuple

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext

from optimizer import Problem, Session
from optimizer.timetable import Sessions
from planning.choosing.names import course_name
from planning.choosing.wording import violation_text
from planning.editing import state as editing_state
from planning.publishing.dated.consequences import Consequences, cancel_collisions, collisions_in, consequences_of
from planning.publishing.dated.other_terms import lock_overlapping
from planning.publishing.dated.semester import Semester
from planning.publishing.dated.updates import record_updates
from planning.publishing.differences import Difference, differences
from planning.publishing.freezing import freeze
from planning.publishing.models import CONTENT, Publication, Version
from planning.publishing.notifying import notify_lecturers, notify_of_withdrawal
from planning.terms.data import term_data
from planning.terms.models import Term
from planning.terms.revising import lock
from planning.terms.shown_days import shown_period
from timetable_site.accounts.models import User

State = Literal["in_force", "scheduled", "replaced", "withdrawn"]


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
    state = editing_state.state_of(term, sessions, revision)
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
    names = {
        "course": course_name(problem, session.course),
        "period": shown_period(session.period, problem),
        "room": session.room,
    }
    if not session.period or session.room == "":
        return gettext("%(course)s needs a session that this timetable lacks.") % names
    if session.period not in problem.grid.number:
        return gettext("%(course)s is at %(period)s, which is no longer a period of the term.") % names
    return gettext("%(course)s at %(period)s is in the room %(room)s, which has been deleted.") % names


class VersionConflict(Exception):
    """Somebody else has published since the planner saw what would change."""


class NeedsConsent(Exception):
    """Publishing would cancel meetings, or use what another term has published, and nobody has agreed to that."""

    def __init__(self, collisions: list[str], shared: list[str]) -> None:
        super().__init__(collisions, shared)
        self.collisions, self.shared = collisions, shared


def current_version(term: Term, *, content: bool = True) -> Version | None:
    """Return the version that stands for the term: that of tomorrow, or of the first day if teaching has not begun.

    If every version begins later than that, it is the one that begins first.
    """
    day = max(term.today() + timedelta(1), term.starts_on or date.min)
    deferred = () if content else CONTENT
    return term.versions.on(day).defer(*deferred).first() or term.versions.standing().defer(*deferred).last()


def state_of(version: Version, versions: Sequence[Version]) -> State:
    """Tell what has become of one of the term's `versions`."""
    if version.withdrawn_at:
        return "withdrawn"
    day = max(version.term.today(), version.term.starts_on or date.min, version.valid_from or date.min)
    begun = [other for other in versions if not other.withdrawn_at and (other.valid_from or date.min) <= day]
    if max(begun, key=lambda other: (other.valid_from or date.min, other.number)).pk != version.pk:
        return "replaced"
    return "scheduled" if version.valid_from and version.valid_from > version.term.today() else "in_force"


def default_start(term: Term) -> date | None:
    """Return the date from which a new version applies unless the planner names one. None means the whole term."""
    has_begun = term.starts_on and term.ends_on and term.starts_on <= term.today()
    return term.today() + timedelta(1) if has_begun and term.versions.standing().exists() else None


@dataclass(frozen=True)
class Proposal:
    version: Version
    """The version that would be published. It is not saved yet."""
    current: Version | None
    """The version that would apply on its first day otherwise."""
    differences: list[Difference]

    @property
    def is_repeat(self) -> bool:
        """Whether the proposed version is exactly the one that applies anyway."""
        return bool(self.current) and all(getattr(self.version, f) == getattr(self.current, f) for f in CONTENT)

    @cached_property
    def consequences(self) -> Consequences:
        return consequences_of(self.version)

    @cached_property
    def successor(self) -> Version | None:
        """The scheduled version that will take over from this one."""
        later = self.version.term.versions.standing().filter(valid_from__gt=self.version.valid_from or date.min)
        first = later.values_list("valid_from", flat=True).last()
        return later.filter(valid_from=first).defer(*CONTENT).first() if first else None


@transaction.atomic
def propose(term: Term, sessions: Sequence[Session], revision: int, valid_from: date | None = None) -> Proposal:
    """Prepare the next version from sessions that were planned at this revision of the term.

    Raises NotPublishable unless they are a valid timetable for today's data, and ValidationError for a bad date.
    """
    lock(term)
    start = _checked_start(term, valid_from) if valid_from else default_start(term)
    data, current = term_data(term), term.versions.on(start or date.min).first()
    version = freeze(term, data, checked(term, sessions, revision), current or term.versions.standing().last())
    version.valid_from = start
    return Proposal(version, current, differences(current, version))


def _checked_start(term: Term, day: date) -> date | None:
    if not (term.starts_on and term.ends_on):
        raise ValidationError({"valid_from": gettext("To name a date, give the term’s first and last day.")})
    if day > max(term.ends_on, term.today() + timedelta(1)):
        raise ValidationError({"valid_from": gettext("This date is after the term’s last day.")})
    if default_start(term) and day < term.today():
        raise ValidationError({"valid_from": gettext("What is past cannot be changed. Choose today or a later date.")})
    return None if day <= term.starts_on and not default_start(term) else day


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
    valid_from: date | None = None,
    cancel_clashing: bool = False,
    despite_other_terms: bool = False,
) -> Version:
    """Let the timetable apply from a date. If exactly this one applies then anyway, return that version.

    Raises as `propose` does, VersionConflict if the new version would not get the expected `number`, and NeedsConsent
    unless the last two arguments allow what it would do.
    """
    lock_overlapping(term)
    proposal = propose(term, sessions, revision, valid_from)
    if proposal.current and proposal.is_repeat:
        return proposal.current
    version, found = proposal.version, proposal.consequences
    if number not in (None, version.number):
        raise VersionConflict
    collisions = [] if cancel_clashing else [collision.text for collision in found.collisions]
    shared = [] if despite_other_terms else [use.text for use in found.shared]
    if collisions or shared:
        raise NeedsConsent(collisions, shared)
    version.note, version.restores, version.published_by = note, restores, user
    version.save()
    term.publication = Publication.objects.get_or_create(term=term)[0]
    if notify:
        notify_lecturers(version, proposal.differences)
    semester = Semester(term)
    lapsed = [(old, None) for old in found.lapsing if not old.cancelled and not semester.find(old.key)]
    record_updates(term, [*lapsed, *cancel_collisions(version, found.collisions)], user, notify=notify)
    return version


def can_withdraw(version: Version) -> bool:
    """A version can be withdrawn until its first day, provided that another one remains."""
    term = version.term
    first_day = max(filter(None, [version.valid_from, term.starts_on]), default=None)
    others = term.versions.standing().exclude(pk=version.pk)
    return bool(not version.withdrawn_at and first_day and first_day > term.today() and others.exists())


@transaction.atomic
def withdraw(version: Version, user: User | None) -> None:
    """Take back a version before it applies, and bring back the meetings that it cancelled. Raises ValidationError."""
    term = version.term
    lock_overlapping(term)
    version.refresh_from_db()
    if not can_withdraw(version):
        raise ValidationError(gettext("Only a version that does not apply yet can be withdrawn, and not the only one."))
    first, semester = version.valid_from or date.min, Semester(term)
    before = {meeting.key: meeting for meeting in semester.changed_from(first)}
    Version.objects.filter(pk=version.pk).update(withdrawn_at=timezone.now())
    for change in term.date_changes.filter(cancelled_by=version):
        change.cancelled, change.cancelled_by = False, None
        if change.is_needed:
            change.save()
        else:
            change.delete()
    semester = Semester(term)
    if collisions := collisions_in(semester, first):
        text = gettext("Withdrawing it would double-book %(clash)s")
        raise ValidationError([text % {"clash": collision.text} for collision in collisions])
    notify_of_withdrawal(version)
    now = {key: semester.find(key) for key in before}
    record_updates(term, [(old, now[key]) for key, old in before.items() if now[key] or not old.cancelled], user)
