"""What happens on single dates in the demo. The first year of Biotechnology sees all of it in the coming days."""

from datetime import timedelta

from planning.publishing.dated.changing import Alteration, change_meeting, change_meetings
from planning.publishing.dated.events import DateValues, EventValues, save_event
from planning.publishing.dated.meeting import DatedMeeting
from planning.publishing.dated.obstacles import Occupancy
from planning.publishing.dated.semester import Semester
from planning.publishing.dated.unavailability import mark_unavailable, meetings_hit
from planning.publishing.models import Event
from planning.semester.suggestions import free_rooms, free_times
from planning.terms.models import Term


def change_some_dates(term: Term) -> None:
    _cancel_for_an_absence(term, _next_meeting(term, "PHY101-L"))
    _change_the_room(term, _next_meeting(term, "BIO101-L"))
    _move(term, _next_meeting(term, "BIO101-E"))
    _add_a_seminar(term, _next_meeting(term, "CHE101-L"))


def _next_meeting(term: Term, code: str) -> DatedMeeting:
    course, tomorrow = term.courses.get(code=code), term.today() + timedelta(1)
    return Semester(term).meetings(tomorrow, only=lambda meeting: meeting.course_id == course.pk)[0]


def _cancel_for_an_absence(term: Term, meeting: DatedMeeting) -> None:
    lecturer = term.lecturers.get(pk=meeting.lecturers[0].id)
    absence = mark_unavailable(lecturer, meeting.date, meeting.date, reason="At a conference")
    note = "Please read the next chapter."
    cancellations = [Alteration(hit.key, cancelled=True, note=note) for hit in meetings_hit(Semester(term), absence)]
    change_meetings(term, cancellations, None, despite_warnings=True, notify=False)


def _change_the_room(term: Term, meeting: DatedMeeting) -> None:
    there = next(free_rooms(Occupancy(Semester(term)), meeting))
    rooms = [term.rooms.get(pk=there.rooms[0].id)]
    change_meeting(
        term,
        Alteration(meeting.key, rooms=rooms, note="The projector is being replaced."),
        None,
        despite_warnings=True,
        notify=False,
    )


def _move(term: Term, meeting: DatedMeeting) -> None:
    then = free_times(Occupancy(Semester(term)), meeting, count=1)[0].meeting
    rooms = [term.rooms.get(pk=then.rooms[0].id)]
    alteration = Alteration(meeting.key, new_date=then.date, start=then.start, rooms=rooms)
    change_meeting(term, alteration, None, despite_warnings=True, notify=False)


def _add_a_seminar(term: Term, meeting: DatedMeeting) -> None:
    """It is in the evening after the meeting, when nothing is taught."""
    seminar = EventValues(
        "Safety in the laboratory",
        [DateValues(meeting.date, "17:45", "19:15", [term.rooms.get(code="GH")])],
        Event.Kind.SEMINAR,
        lecturers=[term.lecturers.get(pk=meeting.lecturers[0].id)],
        curricula=list(term.curricula.filter(code__in=["BT1", "PE1"])),
    )
    save_event(term, seminar, None, despite_warnings=True, notify=False)
