"""A lecturer's first page: their week once there is one, and until then the form."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse

from planning.publishing.feed_addresses import feed_path
from planning.publishing.meetings import grid_of
from planning.publishing.models import Version
from planning.runs.grids import WeekGrid
from planning.terms.models import Lecturer
from preferences.models import Invitation
from preferences.questions import Questionnaire
from preferences.views.answering import answer
from preferences.views.shortcuts import page
from preferences.wishes import published_wishes


def first_page(request: HttpRequest, invitation: Invitation, home: str) -> HttpResponse:
    """The form and the answers stay at this address, with `?change` and `?answers`."""
    lecturer, term = invitation.lecturer, invitation.lecturer.term
    version = term.versions.first()
    if not version or request.method == "POST" or request.GET.keys() & {"change", "answers"}:
        return answer(request, invitation)
    context: dict[str, Any] = {"invitation": invitation, "home": home, "version": version}
    if term.starts_on and term.ends_on:
        feed = settings.SITE_URL + feed_path(term.publication, "lecturer", lecturer.pk)
        context |= {"feed_url": feed, "webcal_url": "webcal:" + feed.partition(":")[2]}
    context["grid"] = _weekly_grid(version, lecturer)
    if invitation.round:
        context["wishes"] = published_wishes(Questionnaire(invitation), version)
    return page(request, "week", term, 200, **context)


def _weekly_grid(version: Version, lecturer: Lecturer) -> WeekGrid | None:
    code = next((code for code, pk in version.entry_ids["lecturer"].items() if pk == lecturer.pk), None)
    return grid_of(version, version.problem.lecturer[code]) if code else None
