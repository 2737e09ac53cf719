"""What a planner who is limited to some departments may do on single dates."""

from django.utils.translation import gettext

from planning.publishing.dated.meeting import DatedMeeting
from planning.publishing.models import Event
from planning.terms.models import Course
from planning.terms.rights import NotYours, Rights


def meeting_refusal(rights: Rights, meeting: DatedMeeting) -> str:
    """Say why the person may not change the meeting, or nothing if they may. It goes with its course or event."""
    if meeting.event:
        return event_refusal(rights, meeting.event)
    if rights.whole_term or not meeting.version:
        return rights.term_refusal()
    code = Course.objects.filter(pk=meeting.course_id or 0).values_list("code", flat=True).first()
    return rights.refusal("course", code) if code else rights.term_refusal()


def event_refusal(rights: Rights, event: Event) -> str:
    """An event goes with its course. One without a course is for the planners who share a department with its maker."""
    if rights.whole_term or not rights.in_term:
        return rights.term_refusal()
    if code := Course.objects.filter(pk=event.course_id or 0).values_list("code", flat=True).first():
        return rights.refusal("course", code)
    maker = event.created_by
    if maker and maker.limited_to_departments and maker.departments.filter(name__in=rights.departments or []).exists():
        return ""
    return " ".join([gettext("“%(name)s” was booked by others.") % {"name": event.name}, rights.limit])


def check(refusal: str) -> None:
    if refusal:
        raise NotYours(refusal)
