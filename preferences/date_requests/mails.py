"""The mail about requests. None holds a reason, and none is queued without a mail server."""

from planning.terms.models import Term
from planning.terms.rights import Rights
from preferences.mails import can_mail, write
from preferences.models import DateRequest
from preferences.personal_links import invitation_of
from timetable_site.accounts.models import Department, User
from timetable_site.mail.outbox import has_mail_server, queue_mail


def tell_lecturer(request: DateRequest) -> None:
    if can_mail(invitation := invitation_of(request.lecturer)):
        write(invitation, "decision", asked=request)


def tell_planners(request: DateRequest) -> None:
    """Say that something waits. The mail names nobody, so it leaves nothing to erase."""
    if has_mail_server():
        term = request.lecturer.term
        entry = request.lecturer if request.kind == DateRequest.Kind.AWAY else request.course
        for planner in _responsible(term, entry.department if entry else None):
            queue_mail(planner.email, "preferences/new_request.txt", {"term": term, "asked": request}, planner.language)


def _responsible(term: Term, department: Department | None) -> list[User]:
    """Return the department's own planners, or else whoever last published and can decide on everything."""
    planners = department.planners.filter(is_active=True, all_departments=False) if department else []
    if own := [user for user in planners if user.is_planner and Rights(user, term).in_term]:
        return own
    publishers = User.objects.filter(is_active=True).in_bulk(term.versions.values_list("published_by", flat=True))
    latest_first = filter(None, map(publishers.get, term.versions.values_list("published_by", flat=True)))
    return [user for user in latest_first if user.is_planner and Rights(user, term).whole_term][:1]
