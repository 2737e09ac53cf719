"""What a new version, a withdrawal or a change to the calendar does to all that is booked on single dates."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

from optimizer.errors import Fault, InputError
from optimizer.text import say
from planning.publishing.dated.meeting import DatedMeeting, in_order
from planning.publishing.dated.obstacles import Obstacle, Occupancy, described
from planning.publishing.dated.other_terms import terms_beside
from planning.publishing.dated.semester import Semester
from planning.publishing.dated.unavailability import meetings_hit
from planning.publishing.models import DateChange, Version
from planning.terms.models import Term

MOST_NAMED = 20


class Collision(NamedTuple):
    """A meeting that has to give way, because something that was booked for its date is in the way."""

    meeting: DatedMeeting
    obstacle: Obstacle

    @property
    def text(self) -> str:
        return f"{described(self.meeting)}: {self.obstacle.text}"


class SharedUse(NamedTuple):
    """A weekly session that needs what another term has published, with the first such case and their number."""

    meeting: DatedMeeting
    obstacle: Obstacle
    dates: int

    @property
    def text(self) -> str:
        return f"{described(self.meeting)}: {self.obstacle.text}"


@dataclass
class Consequences:
    lapsing: list[DatedMeeting] = field(default_factory=list)
    """The changed meetings, as they are now, whose session will no longer be held at that date and time."""
    collisions: list[Collision] = field(default_factory=list)
    unavailable: list[DatedMeeting] = field(default_factory=list)
    """The meetings that will newly fall into an absence or a closure."""
    shared: list[SharedUse] = field(default_factory=list)


def consequences_of(version: Version) -> Consequences:
    """Tell what would happen if this unsaved version were published."""
    term, first = version.term, version.valid_from or date.min
    now = Semester(term)
    then = Semester(term, [*now.versions, version])
    lapsing = [m for m in now.changed_from(first) if m.change and not then.is_planned(m.change)]
    rows = list(term.unavailabilities.filter(ends_on__gte=first))
    hit_now = {meeting.key for row in rows for meeting in meetings_hit(now, row)}
    hit = {meeting.key: meeting for row in rows for meeting in meetings_hit(then, row) if meeting.key not in hit_now}
    return Consequences(lapsing, collisions_in(then, first), in_order(hit.values()), shared_uses(then, version))


def collisions_in(semester: Semester, first: date = date.min) -> list[Collision]:
    """Return the meetings from this date on that would have to be cancelled so that nothing is booked twice.

    Weekly sessions never clash with each other, so only the dates of changes and events are looked at. An event
    stays, and then a changed meeting.
    """
    occupancy, found = Occupancy(semester), []
    changed = (semester.meeting_of(change) for change in semester.term.date_changes.filter(new_date__gte=first))
    gone: set[str] = set()
    for booked in (*semester.events(first), *filter(None, changed)):
        if booked.cancelled or booked.key in gone:
            continue
        for other in {o.other.key: o.other for o in occupancy.clashes(booked) if o.other and o.other.weekly}.values():
            cause = next(o for o in occupancy.clashes(other) if o.other and o.other.key == booked.key)
            found.append(Collision(other, cause))
            gone.add(other.key)
            occupancy.assume(other._replace(cancelled=True), other)
    return sorted(found, key=lambda collision: (collision.meeting.date, collision.meeting.start))


def shared_uses(semester: Semester, version: Version) -> list[SharedUse]:
    """Return where the version needs a room or lecturer at a date and time for which another term has published it."""
    term = semester.term
    if not (term.starts_on and term.ends_on):
        return []
    first = max(term.starts_on, version.valid_from or term.starts_on)
    if not terms_beside(term, first, term.ends_on).exists():
        return []
    occupancy, cases = Occupancy(semester), defaultdict(list)
    for meeting in semester.meetings(
        first, term.ends_on, lambda m: bool(m.version and m.version.number == version.number)
    ):
        for obstacle in () if meeting.cancelled else occupancy.in_other_terms(meeting):
            assert meeting.weekly and obstacle.other
            cases[meeting.weekly.key, obstacle.other.title, obstacle.other.start].append((meeting, obstacle))
    return [SharedUse(*own[0], len({meeting.date for meeting, _ in own})) for own in cases.values()]


def cancel_collisions(version: Version, collisions: list[Collision]) -> list[tuple[DatedMeeting, DatedMeeting]]:
    """Cancel the meetings on behalf of the saved version, and return each before and after."""
    pairs = []
    for meeting, _ in collisions:
        assert meeting.weekly
        change = meeting.change or DateChange(
            term=version.term,
            course_id=meeting.weekly.course_id,
            serial=meeting.weekly.serial,
            date=meeting.date,
            start=meeting.start,
            new_date=meeting.date,
            new_start=meeting.start,
        )
        change.cancelled, change.cancelled_by = True, version
        change.save()
        pairs.append((meeting, meeting._replace(cancelled=True)))
    return pairs


def refuse_collisions(term_id: int, **_: Any) -> None:
    """Stop a change to the term's calendar that would put a meeting where something is booked."""
    if collisions := collisions_in(Semester(Term.objects.get(pk=term_id))):
        causes = (say("These dates would double-book %(clash)s", clash=c.text) for c in collisions[:MOST_NAMED])
        raise InputError(Fault("", cause) for cause in causes)
