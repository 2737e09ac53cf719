"""What a planner does with requests. Approving goes through `planning.publishing.dated`, which checks again."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from planning.publishing.dated.changing import Alteration, change_meeting
from planning.publishing.dated.meeting import DatedMeeting, ids
from planning.publishing.dated.other_terms import lock_overlapping
from planning.publishing.dated.semester import Semester
from planning.publishing.dated.unavailability import mark_unavailable
from planning.terms.models import Term
from planning.terms.rights import Rights
from preferences.date_requests.mails import tell_lecturer
from preferences.models import DateRequest
from timetable_site.accounts.models import User


def requests_for(term: Term, rights: Rights) -> QuerySet[DateRequest]:
    """Return the requests that this planner may see and decide.

    Dates away belong to the lecturer's department, and a meeting belongs to that of its course.
    """
    requests = DateRequest.objects.filter(lecturer__term=term).select_related("lecturer__term", "new_room")
    if rights.departments is not None:
        away = Q(kind=DateRequest.Kind.AWAY, lecturer__department__name__in=rights.departments)
        requests = requests.filter(away | Q(course__department__name__in=rights.departments))
    return requests if rights.in_term else requests.none()


def meeting_asked_about(request: DateRequest, semester: Semester) -> DatedMeeting:
    """Raise ValidationError unless the meeting is still the lecturer's, and where it was when they asked."""
    meeting = semester.find(request.meeting_key)
    if not meeting:
        raise ValidationError(_("This meeting is no longer in the timetable."))
    if request.lecturer_id not in ids(meeting.lecturers):
        raise ValidationError(_("Somebody else now holds this session."))
    if (meeting.date, meeting.start) not in ((request.starts_on, request.start), (request.new_date, request.new_start)):
        raise ValidationError(_("This session has since been moved to %(when)s.") % {"when": meeting.when})
    return meeting


def alteration_for(request: DateRequest) -> Alteration:
    return Alteration(
        request.meeting_key,
        cancelled=request.kind == DateRequest.Kind.CANCEL,
        new_date=request.new_date,
        start=request.new_start or None,
        rooms=[request.new_room] if request.new_room else None,
        note=request.note or None,
    )


@transaction.atomic
def approve(
    request: DateRequest, user: User | None, reply: str = "", *, note: str | None = None, despite_warnings: bool = False
) -> None:
    """Store the absence, or change the meeting. `note` replaces the lecturer's note for the students.

    Raises InTheWay or ValidationError, and then the request goes on waiting.
    """
    term = request.lecturer.term
    lock_overlapping(term)
    _claim(request)
    if request.kind == DateRequest.Kind.AWAY:
        request.absence = mark_unavailable(request.lecturer, request.starts_on, request.ends_on, reason=request.reason)
    else:
        meeting_asked_about(request, Semester(term))
        request.note = request.note if note is None else note
        change_meeting(term, alteration_for(request), user, despite_warnings=despite_warnings)
    _settle(request, DateRequest.State.APPROVED, user, reply)


@transaction.atomic
def decline(request: DateRequest, user: User | None, reply: str = "") -> None:
    _claim(request)
    _settle(request, DateRequest.State.DECLINED, user, reply)


def _claim(request: DateRequest) -> None:
    if not DateRequest.objects.select_for_update().filter(pk=request.pk, state=DateRequest.State.WAITING).first():
        raise ValidationError(_("This request has been decided or withdrawn in the meantime."))


def _settle(request: DateRequest, state: str, user: User | None, reply: str) -> None:
    request.state, request.reply, request.decided_by, request.decided_at = state, reply, user, timezone.now()
    request.save()
    tell_lecturer(request)
