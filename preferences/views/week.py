"""A lecturer's first page: their week once there is one, and until then the form."""

from datetime import date, timedelta
from typing import Any

from django.conf import settings
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _

from planning.publishing.dated.meeting import DatedMeeting
from planning.publishing.dated.semester import Semester
from planning.publishing.dated.viewpoints import EntryViewpoint
from planning.publishing.dated.week import date_in, dated_grid, week_start, week_starts
from planning.publishing.dated_weeks import label_of
from planning.publishing.feed_addresses import feed_path
from planning.publishing.meetings import grid_of
from planning.publishing.versions import current_version
from planning.terms.models import Lecturer
from planning.terms.weeks import teaching_weeks
from preferences.date_requests.asking import may_ask_about
from preferences.models import DateRequest, Invitation
from preferences.questions import Questionnaire
from preferences.views.answering import answer
from preferences.views.shortcuts import page
from preferences.wishes import published_wishes

RECENTLY = timedelta(days=14)
"""A decided request is listed for this long after the decision, and as long as its dates are still to come."""


def first_page(request: HttpRequest, invitation: Invitation, home: str) -> HttpResponse:
    """The form and the answers stay at this address, with `?change` and `?answers`."""
    lecturer, term = invitation.lecturer, invitation.lecturer.term
    wants_form = request.method == "POST" or request.GET.keys() & {"change", "answers"}
    if wants_form or not (version := current_version(term, content=False)):
        return answer(request, invitation)
    viewpoint = EntryViewpoint(Semester(term), "lecturer", lecturer.pk)
    version = viewpoint.semester.weekly(version).version
    context: dict[str, Any] = {"invitation": invitation, "home": home, "version": version}
    if term.starts_on and term.ends_on:
        feed = settings.SITE_URL + feed_path(term.publication, "lecturer", lecturer.pk)
        context |= {"feed_url": feed, "webcal_url": "webcal:" + feed.partition(":")[2], "requests": _requests(lecturer)}
        context |= _dated_week(viewpoint, lecturer, home, request.GET.get("week"))
    if "grid" not in context and (owner := viewpoint.owner_in(version)):
        context["grid"] = grid_of(version, owner)
    if invitation.round:
        context["wishes"] = published_wishes(Questionnaire(invitation), version)
    return page(request, "week", term, 200, **context)


def _dated_week(viewpoint: EntryViewpoint, lecturer: Lecturer, home: str, wanted: str | None) -> dict[str, Any]:
    """Return the weeks to choose from, and the one that is nearest to the wanted day or else to today.

    An empty choice means the usual week, which has no dates.
    """

    def link(meeting: DatedMeeting) -> tuple[str, str] | None:
        text = _("Ask for a new date") if meeting.cancelled else _("Ask to move or cancel")
        return (f"{home}sessions/{meeting.key}/", text) if may_ask_about(lecturer, meeting) else None

    semester, term = viewpoint.semester, lecturer.term
    starts, weeks = week_starts(semester), teaching_weeks(term)
    context: dict[str, Any] = {"weeks": [(start, label_of(start, weeks)) for start in starts]}
    if wanted == "":
        return context
    first = week_start(semester, date_in(wanted) or term.today())
    week = next((start for start in starts if start >= first), starts[-1])
    return context | {
        "week": week,
        "earlier": max((start for start in starts if start < week), default=None),
        "later": min((start for start in starts if start > week), default=None),
        "grid": dated_grid(viewpoint, week, link),
    }


def _requests(lecturer: Lecturer) -> list[DateRequest]:
    today: date = lecturer.term.today()
    current = Q(decided_at=None) | Q(decided_at__gte=timezone.now() - RECENTLY) | Q(ends_on__gte=today)
    requests = lecturer.date_requests.filter(current | Q(new_date__gte=today)).select_related("new_room")
    return sorted(requests, key=lambda request: not request.is_waiting)
