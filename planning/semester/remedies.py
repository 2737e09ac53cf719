"""What could be done about each meeting that an absence or a closure hits."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from planning.publishing.dated.meeting import DatedMeeting, Ref
from planning.publishing.dated.obstacles import Occupancy
from planning.publishing.models import Unavailability
from planning.semester.altering import has_own_lecturers
from planning.semester.suggestions import free_rooms, free_stand_ins, free_times

MOST_TIMES = 4
MOST_OTHERS = 8


class Remedies(NamedTuple):
    """Each remedy is the meeting as it would then be. The meeting itself stands for leaving it."""

    meeting: DatedMeeting
    proposed: DatedMeeting
    others: list[DatedMeeting]


def remedies_for(occupancy: Occupancy, row: Unavailability, meetings: Sequence[DatedMeeting]) -> list[Remedies]:
    """The proposals can be applied together, and any one of them can be replaced by another remedy for its meeting.

    What is past is left, and a meeting is cancelled only if nothing else helps.
    """
    proposed, today = {}, occupancy.term.today()
    # This is the order in which `alter_meetings` checks them.
    for meeting in sorted(meetings, key=lambda meeting: meeting.event.pk if meeting.event else 0):
        proposed[meeting.key] = meeting if meeting.date < today else next(_remedies(occupancy, row, meeting))
        occupancy.assume(proposed[meeting.key], meeting)
    return [Remedies(own, proposed[own.key], [*_remedies(occupancy, row, own), own]) for own in meetings]


def _remedies(occupancy: Occupancy, row: Unavailability, now: DatedMeeting) -> Iterator[DatedMeeting]:
    """Yield those that disturb the students least first. A colleague has yet to agree, so stand-ins come late."""
    meeting = now._replace(planned=now.original)
    staying = tuple(who for who in meeting.lecturers if who.id != row.lecturer_id)
    absent = row.lecturer if has_own_lecturers(meeting) else None
    if row.room_id:
        yield from islice(free_rooms(occupancy, meeting), MOST_OTHERS)
    elif absent and staying:
        yield meeting._replace(lecturers=staying)
    yield from (suggestion.meeting for suggestion in free_times(occupancy, meeting, MOST_TIMES))
    if absent:
        for colleague in islice(free_stand_ins(occupancy, meeting, absent), MOST_OTHERS):
            yield meeting._replace(lecturers=(*staying, Ref.to(colleague)))
    yield meeting._replace(cancelled=True)
