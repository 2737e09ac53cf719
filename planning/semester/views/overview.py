"""What needs a planner's attention, and the changes that are still to come."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from planning.publishing.dated.consequences import collisions_in
from planning.publishing.dated.meeting import in_order
from planning.publishing.dated.rights import check, meeting_refusal
from planning.publishing.dated.semester import Semester
from planning.publishing.models import DateChange
from planning.semester.altering import discard_change, lapsed_changes, lapsed_refusal
from planning.semester.entries import Entries
from planning.semester.views.absences import listed
from planning.semester.views.base import PAGE_SIZE, attempt
from planning.terms.models import Term
from planning.terms.route_rights import rights_in
from timetable_site.accounts.access import Access, allow, checks_ownership, user_of


@allow(Access.PLANNER)
@require_safe
def overview(request: HttpRequest, code: str) -> HttpResponse:
    term, rights = get_object_or_404(Term, code=code), rights_in(request)
    semester, entries, today = Semester(term), Entries(term), term.today()
    rows = term.unavailabilities.filter(ends_on__gte=today).select_related("lecturer", "room")
    changes = term.date_changes.exclude(date__lt=today, new_date__lt=today)
    upcoming = in_order(filter(None, map(semester.meeting_of, changes)))
    page = Paginator(upcoming, PAGE_SIZE).get_page(request.GET.get("page"))
    lapsed = lapsed_changes(semester)
    context = {
        "term": term,
        "is_published": bool(semester.versions),
        "absences": [own for own in listed(semester, rights, rows) if own.hit],
        "collisions": collisions_in(semester, today),
        "page_obj": page,
        "upcoming": [(meeting, not meeting_refusal(rights, meeting)) for meeting in page],
        "lapsed": [
            (change, entries.of("course").get(change.course_id), not lapsed_refusal(rights, change, entries))
            for change in lapsed[:PAGE_SIZE]
        ],
        "lapsed_count": len(lapsed),
    }
    return render(request, "semester/overview.html", context)


@allow(Access.PLANNER)
@checks_ownership
@require_POST
def discard(request: HttpRequest, code: str, pk: int) -> HttpResponse:
    change = get_object_or_404(DateChange, term__code=code, pk=pk)
    check(lapsed_refusal(rights_in(request), change, Entries(change.term)))
    if refusal := attempt(request, lambda _despite: discard_change(change, user_of(request))):
        messages.error(request, " ".join(refusal.errors))
    else:
        messages.success(request, _("The change is discarded."))
    return redirect("semester:overview", code)
