"""Lecturers' absences and rooms' closures. They keep new bookings out, and list the meetings that need a remedy."""

from datetime import date

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext

from planning.publishing.dated.checking import check_clock, check_date, check_length
from planning.publishing.dated.meeting import DatedMeeting, ids
from planning.publishing.dated.obstacles import hits
from planning.publishing.dated.other_terms import lock_overlapping
from planning.publishing.dated.semester import Semester
from planning.publishing.models import NOTE_LENGTH, Unavailability
from planning.terms.models import Lecturer, Room


@transaction.atomic
def mark_unavailable(
    subject: Lecturer | Room,
    starts_on: date,
    ends_on: date,
    *,
    start: str = "00:00",
    end: str = "24:00",
    reason: str = "",
    replacing: Unavailability | None = None,
) -> Unavailability:
    """Note that the lecturer is away or the room is closed. To take that back, delete the row."""
    term = subject.term
    lock_overlapping(term)
    check_date(term, starts_on, "starts_on")
    check_date(term, ends_on, "ends_on")
    check_clock(start, "start")
    check_clock(end, "end")
    check_length(reason, NOTE_LENGTH, "reason")
    if (ends_on, end) <= (starts_on, start):
        raise ValidationError({"ends_on": gettext("The end must be after the start.")})
    row = Unavailability(term=term, starts_on=starts_on, ends_on=ends_on, start=start, end=end, reason=reason)
    row.pk = replacing.pk if replacing else None
    setattr(row, subject.KIND, subject)
    row.save()
    return row


def meetings_hit(semester: Semester, row: Unavailability) -> list[DatedMeeting]:
    """Return the meetings that still need the absent lecturer or the closed room."""

    def needs(meeting: DatedMeeting) -> bool:
        return row.room_id in ids(meeting.rooms) or row.lecturer_id in ids(meeting.lecturers)

    return [m for m in semester.meetings(row.starts_on, row.ends_on, needs) if not m.cancelled and hits(row, m)]
