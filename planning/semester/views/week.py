"""The dated week of a curriculum, lecturer or room, from which meetings are changed."""

from datetime import date, timedelta
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from planning.publishing.dated.meeting import DatedMeeting
from planning.publishing.dated.obstacles import dates_text
from planning.publishing.dated.semester import Semester
from planning.publishing.dated.viewpoints import EntryViewpoint
from planning.publishing.dated.week import WEEK, date_in, dated_grid, week_start
from planning.runs.grids import OWNER_KINDS
from planning.semester.entries import Entries
from planning.terms.models import Term
from planning.terms.route_rights import rights_in
from timetable_site.accounts.access import Access, allow


@allow(Access.PLANNER)
@require_safe
def week(request: HttpRequest, code: str) -> HttpResponse:
    term = get_object_or_404(Term, code=code)
    semester, entries = Semester(term), Entries(term)
    kind = request.GET.get("by", "")
    if kind not in OWNER_KINDS:
        kind = next((own for own in OWNER_KINDS if entries.of(own)), "room")
    options = sorted(entries.of(kind).values(), key=lambda entry: (str(entry).casefold(), entry.code))
    owner = next((entry for entry in options if entry.code == request.GET.get("of")), next(iter(options), None))
    context: dict[str, Any] = {"term": term, "kinds": OWNER_KINDS, "kind": kind, "options": options, "owner": owner}
    if semester.versions:
        day = date_in(request.GET.get("week")) or nearest_day(term)
        first = week_start(semester, day)
        last = first + WEEK - timedelta(1)
        context |= {"day": day, "first": first, "last": last, "previous": first - WEEK, "next": first + WEEK}
    if semester.versions and owner:
        back = urlencode({"next": week_url(term, day, kind, owner.code)})

        def link(meeting: DatedMeeting) -> tuple[str, str]:
            return f"{reverse('semester:meeting', args=[code, meeting.key])}?{back}", _("Change this date")

        context["grid"] = dated_grid(EntryViewpoint(semester, kind, owner.pk), day, link)
        if kind != "curriculum":
            rows = term.unavailabilities.filter(**{kind: owner}, starts_on__lte=last, ends_on__gte=first)
            context["absences"] = [(row, dates_text(row)) for row in rows]
            context["may_mark"] = rights_in(request).may_edit(kind, owner.code)
    return render(request, "semester/week.html", context)


def nearest_day(term: Term) -> date:
    """Return today, or the first or last day of the term if today is outside it."""
    return min(max(term.today(), term.starts_on or date.min), term.ends_on or date.max)


def week_url(term: Term, day: date, kind: str = "", code: str = "") -> str:
    owner = {"by": kind, "of": code} if kind else {}
    return f"{reverse('semester:week', args=[term.code])}?{urlencode(owner | {'week': day.isoformat()})}"


def week_url_of(entries: Entries, meeting: DatedMeeting) -> str:
    """Return the address of a week in which the meeting is shown."""
    for kind, own in (("lecturer", meeting.lecturers), ("room", meeting.rooms)):
        if codes := entries.codes(kind, own):
            return week_url(entries.term, meeting.date, kind, codes[0])
    return week_url(entries.term, meeting.date)
