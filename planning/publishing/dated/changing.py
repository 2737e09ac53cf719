"""Cancelling, moving and restoring single meetings of weekly sessions."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext

from optimizer import limits
from planning.publishing.dated.checking import check_clock, check_date, check_length, check_times
from planning.publishing.dated.meeting import DatedMeeting, Ref, ids
from planning.publishing.dated.obstacles import Occupancy, refuse
from planning.publishing.dated.other_terms import lock_overlapping
from planning.publishing.dated.rights import check, meeting_refusal
from planning.publishing.dated.semester import Semester
from planning.publishing.dated.updates import record_updates
from planning.publishing.models import NOTE_LENGTH, DateChange
from planning.terms.models import Lecturer, Room, Term
from planning.terms.rights import Rights
from timetable_site.accounts.models import User


@dataclass(frozen=True)
class Alteration:
    """What is to become of the meeting with this `key`. Whatever is None stays as it is now."""

    key: str
    cancelled: bool | None = None
    new_date: date | None = None
    start: str | None = None
    end: str | None = None
    """Without it, a meeting that moves stays as long as it is."""
    rooms: Sequence[Room] | None = None
    location: str = ""
    """Where it is if `rooms` is empty."""
    lecturers: Sequence[Lecturer] | None = None
    note: str | None = None
    undo: bool = False
    """Put the meeting back as it was planned, and ignore the other values."""

    def applied_to(self, now: DatedMeeting) -> DatedMeeting:
        """Return the meeting as it would be. Giving a cancelled one a new time, room or lecturer brings it back."""
        if self.undo:
            return now.original
        if self.start is not None:
            check_clock(self.start, "start")
        meeting = now.at(self.new_date or now.date, self.start or now.start)
        altered = any(value is not None for value in (self.new_date, self.start, self.end, self.rooms, self.lecturers))
        return meeting._replace(
            end=self.end or meeting.end,
            rooms=now.rooms if self.rooms is None else tuple(dict.fromkeys(map(Ref.to, self.rooms))),
            location=now.location if self.rooms is None else "" if self.rooms else self.location,
            lecturers=now.lecturers if self.lecturers is None else tuple(dict.fromkeys(map(Ref.to, self.lecturers))),
            cancelled=now.cancelled and not altered if self.cancelled is None else self.cancelled,
            note=now.note if self.note is None else self.note,
            planned=now.original,
        )


@transaction.atomic
def change_meetings(
    term: Term,
    alterations: Sequence[Alteration],
    user: User | None,
    *,
    despite_warnings: bool = False,
    notify: bool = True,
) -> list[DatedMeeting]:
    """Make all these changes or none, and return the meetings as they now are.

    They are checked together, so two meetings may trade places. Raises InTheWay, ValidationError or NotYours.
    """
    lock_overlapping(term)
    semester = Semester(term)
    if len({alteration.key for alteration in alterations}) < len(alterations):
        raise ValidationError(gettext("A meeting can be changed only once at a time."))
    pairs = [_before_and_after(semester, alteration) for alteration in alterations]
    rights = Rights(user, term)
    for before, _ in pairs:
        check(meeting_refusal(rights, before))
    occupancy = Occupancy(semester)
    known = [{obstacle.text for obstacle in occupancy.obstacles(before)} for before, _ in pairs]
    for before, after in pairs:
        occupancy.assume(after, before)
    obstacles = [
        obstacle
        for (_, after), old, alteration in zip(pairs, known, alterations, strict=True)
        for obstacle in occupancy.obstacles(after)
        # Going back to the plan needs no excuse, unless something has taken its place.
        if obstacle.text not in old and (obstacle.firm or obstacle.other or not alteration.undo)
    ]
    refuse(obstacles, despite_warnings=despite_warnings)
    stored = [_store(semester, before, after) for before, after in pairs]
    record_updates(term, [(before, now) for (before, _), now in zip(pairs, stored, strict=True)], user, notify=notify)
    return [now or after for now, (_, after) in zip(stored, pairs, strict=True)]


def change_meeting(
    term: Term, alteration: Alteration, user: User | None, *, despite_warnings: bool = False, notify: bool = True
) -> DatedMeeting:
    return change_meetings(term, [alteration], user, despite_warnings=despite_warnings, notify=notify)[0]


def _before_and_after(semester: Semester, alteration: Alteration) -> tuple[DatedMeeting, DatedMeeting]:
    before = semester.find(alteration.key)
    if not (before and before.weekly):
        raise ValidationError(gettext("This meeting is no longer in the timetable."))
    after = alteration.applied_to(before)
    check_date(semester.term, after.date)
    check_times(after.start, after.end)
    check_length(after.note, NOTE_LENGTH, "note")
    check_length(after.location, limits.NAME_LENGTH, "location")
    # On another date the meeting may belong to another version, in which the session has another room or lecturer.
    change = _row(semester.term, before, after)
    return before, semester.meeting_of(change) or after._replace(cancelled=True, change=None)


def _row(term: Term, before: DatedMeeting, after: DatedMeeting) -> DateChange:
    """Return the unsaved change that turns the planned meeting into `after`. It states only what differs."""
    planned = before.original
    assert planned.weekly
    course_id, serial = planned.weekly.key
    elsewhere = (ids(after.rooms), after.location) != (ids(planned.rooms), planned.location)
    return DateChange(
        pk=before.change.pk if before.change else None,
        term=term,
        course_id=course_id,
        serial=serial,
        date=planned.date,
        start=planned.start,
        cancelled=after.cancelled,
        new_date=after.date,
        new_start=after.start,
        new_end="" if after.minutes == planned.minutes else after.end,
        new_rooms=[list(room) for room in after.rooms] if elsewhere else None,
        new_location=after.location if elsewhere else "",
        new_lecturers=None if ids(after.lecturers) == ids(planned.lecturers) else list(map(list, after.lecturers)),
        note=after.note,
    )


def _store(semester: Semester, before: DatedMeeting, after: DatedMeeting) -> DatedMeeting | None:
    """Return the meeting as it now is. It is gone if it went back to a date on which its session is no longer held."""
    change = after.change
    if change and change.is_needed:
        change.save()
        return after
    if before.change:
        DateChange.objects.filter(pk=before.change.pk).delete()
    return semester.find(before.key)
