"""What a lecturer does: asking, and withdrawing a request. Each function raises ValidationError."""

from datetime import date

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from planning.publishing.dated.checking import check_date
from planning.publishing.dated.meeting import DatedMeeting, ids
from planning.terms.models import Lecturer, Room
from preferences.date_requests.mails import tell_planners
from preferences.models import DateRequest

MOST_WAITING = 50


def may_ask_about(lecturer: Lecturer, meeting: DatedMeeting) -> bool:
    """A cancelled meeting can still be made up for at another time, even after its date."""
    is_ahead = meeting.cancelled or meeting.date >= lecturer.term.today()
    return bool(meeting.weekly) and lecturer.pk in ids(meeting.lecturers) and is_ahead


def report_away(lecturer: Lecturer, starts_on: date, ends_on: date, reason: str = "") -> DateRequest:
    term = lecturer.term
    check_date(term, starts_on, "starts_on")
    check_date(term, ends_on, "ends_on")
    if ends_on < starts_on:
        raise ValidationError({"ends_on": _("The last day is before the first.")})
    if ends_on < term.today():
        raise ValidationError({"ends_on": _("This date has passed.")})
    away = DateRequest(lecturer=lecturer, kind=DateRequest.Kind.AWAY, starts_on=starts_on, ends_on=ends_on)
    return _store(away, reason, "", meeting_key="", starts_on=starts_on, ends_on=ends_on)


def ask_to_cancel(lecturer: Lecturer, meeting: DatedMeeting, reason: str = "", note: str = "") -> DateRequest:
    if meeting.cancelled:
        raise ValidationError(_("This session is already cancelled."))
    return _store(_about(lecturer, meeting, DateRequest.Kind.CANCEL), reason, note, meeting_key=meeting.key)


def ask_to_move(
    lecturer: Lecturer, meeting: DatedMeeting, to: DatedMeeting, reason: str = "", note: str = ""
) -> DateRequest:
    """`to` is the meeting at a time and in a room that `free_times` has found."""
    request = _about(lecturer, meeting, DateRequest.Kind.MOVE)
    request.new_date, request.new_start = to.date, to.start
    if ids(to.rooms) != ids(meeting.rooms):
        request.new_room = Room.objects.filter(pk__in=ids(to.rooms)).first()
    return _store(request, reason, note, meeting_key=meeting.key)


def withdraw(lecturer: Lecturer, pk: int) -> None:
    with transaction.atomic():
        # The lock waits for a planner who is deciding at this moment.
        if not (request := lecturer.date_requests.select_for_update().filter(pk=pk).first()):
            return
        if not request.is_waiting:
            raise ValidationError(_("This request has already been decided."))
        request.delete()


def _about(lecturer: Lecturer, meeting: DatedMeeting, kind: str) -> DateRequest:
    if not may_ask_about(lecturer, meeting):
        raise ValidationError(_("You can ask only about your own sessions that are still to come."))
    return DateRequest(
        lecturer=lecturer,
        kind=kind,
        starts_on=meeting.date,
        ends_on=meeting.date,
        start=meeting.start,
        end=meeting.end,
        meeting_key=meeting.key,
        course=lecturer.term.courses.filter(pk=meeting.course_id or 0).first(),
        title=meeting.title,
    )


@transaction.atomic
def _store(request: DateRequest, reason: str, note: str, **same: object) -> DateRequest:
    """The request replaces one that waits with the `same` values, so a double click leaves only one."""
    lecturer = Lecturer.objects.select_for_update(no_key=True).get(pk=request.lecturer_id)
    waiting = lecturer.date_requests.filter(state=DateRequest.State.WAITING)
    replaced, _counts = waiting.filter(**same).delete()
    if waiting.count() >= MOST_WAITING:
        raise ValidationError(
            _("%(count)s of your requests are waiting. Ask your planner to decide on them first.")
            % {"count": MOST_WAITING}
        )
    request.reason, request.note = reason, note
    request.save()
    if not replaced:
        tell_planners(request)
    return request
