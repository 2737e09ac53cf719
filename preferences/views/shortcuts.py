"""Finding a term's round, rendering a page in the term's time zone, and answering a wrong link."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from planning.terms.models import Lecturer, Term
from planning.terms.route_rights import rights_in
from preferences.models import Invitation, Round
from preferences.personal_links import invitation_of
from timetable_site.throttle import Throttle, client_address

WRONG_LINKS = Throttle("wrong preference links", limit=100, seconds=600)
"""Only wrong links count and only they are refused, so nobody can lock out others at the same address."""


def get_round(code: str) -> Round:
    return get_object_or_404(Round.objects.select_related("term", "contact"), term__code=code)


def get_own_invitation(request: HttpRequest, code: str, pk: int) -> Invitation:
    """A link lets its holder answer, so only a planner who may change the lecturer may even see it."""
    lecturer = get_object_or_404(Lecturer.objects.select_related("term"), term__code=code, pk=pk)
    rights_in(request).check_entry(lecturer)
    return invitation_of(lecturer)


def page(request: HttpRequest, template: str, term: Term, status: int = 200, **context: Any) -> HttpResponse:
    with timezone.override(term.time_zone):
        return render(request, f"preferences/{template}.html", {"term": term, **context}, status=status)


def wrong_link(request: HttpRequest, *, survey: bool = False) -> HttpResponse:
    WRONG_LINKS.hit(client_address(request))
    return render(request, "preferences/wrong_link.html", {"survey": survey}, status=404)
