"""The two ways into a lecturer's own pages: the personal link, and an account with their address."""

from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import URLPattern, path, reverse
from django.utils import timezone
from django.views.decorators.cache import never_cache

from planning.terms.models import Lecturer, Term
from preferences.link_tokens import seed_of
from preferences.models import Invitation
from preferences.personal_links import invitation_of
from preferences.views.shortcuts import page, wrong_link
from timetable_site.accounts.access import Access, allow, user_of


def personal_paths(rest: str, view: Callable[..., HttpResponse], name: str = "") -> list[URLPattern]:
    """Return both routes to a view, which gets the invitation and the address of the lecturer's first page."""

    @allow(Access.SIGNED_IN)
    @never_cache
    def by_account(request: HttpRequest, pk: int, **named: Any) -> HttpResponse:
        lecturer = get_object_or_404(Lecturer.objects.of_user(user_of(request)), pk=pk)
        return view(request, invitation_of(lecturer), reverse("preferences:own", args=[pk]), **named)

    @allow(Access.PUBLIC)
    @never_cache
    def by_link(request: HttpRequest, token: str, **named: Any) -> HttpResponse:
        """A visit changes nothing and signs nobody in, so a mail scanner cannot use the link up."""
        found = Invitation.objects.select_related("lecturer__term", "round").filter(link_seed=seed_of(token)).first()
        if not (found and found.link):
            return wrong_link(request)
        if (expires_at := found.link_expires_at) and timezone.now() > expires_at:
            return page(request, "expired", found.lecturer.term, 410, invitation=found)
        return view(request, found, reverse("preferences:link", args=[token]), **named)

    return [
        path(f"preferences/<int:pk>/{rest}", by_account, name=f"own{name}"),
        path(f"preferences/link/<slug:token>/{rest}", by_link, name=f"link{name}"),
    ]


@allow(Access.SIGNED_IN)
def mine(request: HttpRequest) -> HttpResponse:
    """List the person's terms, or go straight to their week if only one term concerns them now."""
    entries = Lecturer.objects.of_user(user_of(request)).exclude(term__round=None, term__publication=None)
    invitations = [invitation_of(entry) for entry in entries.select_related("term").order_by("-term_id")]
    current = [invitation for invitation in invitations if invitation.is_open or _has_week(invitation.lecturer.term)]
    if "all" not in request.GET and len(current) == 1 and _has_week(current[0].lecturer.term):
        return redirect("preferences:own", current[0].lecturer_id)
    return render(request, "preferences/mine.html", {"invitations": invitations})


def _has_week(term: Term) -> bool:
    return hasattr(term, "publication") and not (term.ends_on and term.ends_on < term.today())
