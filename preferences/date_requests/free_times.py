"""The times to which a lecturer may ask to move a meeting. Nothing here tells them what others are doing."""

from datetime import date

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from planning.publishing.dated.checking import check_date, check_times
from planning.publishing.dated.meeting import DatedMeeting, in_order
from planning.publishing.dated.obstacles import Occupancy
from planning.semester import suggestions

SUGGESTED = 8


def free_times(occupancy: Occupancy, meeting: DatedMeeting) -> list[DatedMeeting]:
    """Return the meeting at each suggested time, in the order of the calendar."""
    return in_order(found.meeting for found in suggestions.free_times(occupancy, meeting, SUGGESTED))


def placed(occupancy: Occupancy, meeting: DatedMeeting, day: date, start: str) -> DatedMeeting:
    """Return the meeting at this time, in its own room or else in a free one. Raises ValidationError."""
    check_date(occupancy.term, day)
    moved = meeting.at(day, start)._replace(cancelled=False, planned=meeting.original)
    check_times(moved.start, moved.end)
    if day < occupancy.term.today():
        raise ValidationError(_("This date has passed."))
    if (day, start) == (meeting.date, meeting.start) and not meeting.cancelled:
        raise ValidationError(_("The session is at this time already."))
    if any(obstacle.firm for obstacle in occupancy.obstacles(moved._replace(rooms=()))):
        raise ValidationError(_("You, a co-lecturer or your students are not free then."))
    if not (there := suggestions.in_a_free_room(occupancy, moved)):
        raise ValidationError(_("No suitable room is free then."))
    return there
