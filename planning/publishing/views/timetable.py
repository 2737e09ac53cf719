"""The pages on which students and lecturers read a published timetable."""

import json
from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.contrib.messages import get_messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.middleware.csrf import get_token
from django.shortcuts import get_object_or_404, render
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext

from planning.publishing import feed_addresses
from planning.publishing.audience import Reader, nearest_first, terms_open_to
from planning.publishing.dated.meeting import DatedMeeting
from planning.publishing.dated.week import Link
from planning.publishing.dated_weeks import shown_week
from planning.publishing.editions import Edition
from planning.publishing.models import CONTENT, Version
from planning.publishing.versions import current_version
from planning.runs.grids import OWNER_KINDS
from planning.terms.models import Term
from timetable_site.accounts.access import Access, allow


def for_readers(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Give the view a Reader of the current version, or for planners of the version with this `number`.

    These routes are open to all, so `audience` decides here who is let in.
    """

    @wraps(view)
    def opened(request: HttpRequest, code: str, number: int | None = None, **rest: Any) -> HttpResponse:
        term = get_object_or_404(Term.objects.select_related("publication"), code=code, publication__isnull=False)
        versions = term.versions.defer(*CONTENT)
        if number is not None:
            return view(request, Reader(request.user, get_object_or_404(versions, number=number), fixed=True), **rest)
        if term.publication.public or terms_open_to(request.user).filter(pk=term.pk).exists():
            version = current_version(term, content=False)
            assert version
            return view(request, Reader(request.user, version), **rest)
        return refusal(request)

    return opened


def refusal(request: HttpRequest) -> HttpResponse:
    """Send a visitor to sign in. Raises PermissionDenied for somebody who has."""
    if request.user.is_authenticated:
        raise PermissionDenied
    return redirect_to_login(request.get_full_path())


@allow(Access.PUBLIC)
def index(request: HttpRequest) -> HttpResponse:
    return render(request, "publishing/index.html", {"terms": nearest_first(terms_open_to(request.user))})


def _timetable(request: HttpRequest, reader: Reader) -> HttpResponse:
    """The week is built once. The page around it has the reader's name and private link, and is never stored."""
    version, term = reader.version, reader.version.term
    kind, week = request.GET.get("by"), request.GET.get("week")
    if kind in OWNER_KINDS and kind not in reader.kinds and not reader.own_ids:
        return refusal(request)
    edition = Edition(version, "page", reader.asks_for(request.GET), week, term.today(), reader.fixed)

    def is_as_asked(content: bytes) -> bool:
        shown = json.loads(content)
        answers = {"by": shown.get("kind"), "of": shown.get("code"), "week": shown.get("week")}
        return all(request.GET.get(name) in (None, "", answer) for name, answer in answers.items())

    def respond() -> HttpResponse:
        shown = json.loads(edition.content(lambda: json.dumps(_week(request, reader)).encode(), keep=is_as_asked))
        context: dict[str, Any] = {"term": term, "version": version, "reader": reader, "shown": shown}
        context["is_current"] = not reader.fixed or version == current_version(term, content=False)
        context["next_version"] = next_version(term)
        if shown:
            context |= _subscription(request, reader, shown["kind"], shown["entry_id"]) | {"narrowed": shown["query"]}
        return render(request, "publishing/timetable.html", context)

    if request.user.is_authenticated or get_messages(request):
        return respond()
    get_token(request)  # The form that switches the language works only with the cookie for which it was made.
    return edition.answer(request, respond, request.META["CSRF_COOKIE"])


def next_version(term: Term) -> Version | None:
    return term.versions.standing().filter(valid_from__gt=term.today()).defer(*CONTENT).last()


def course_link(reader: Reader) -> Link | None:
    """Lead from a session's details to all the dates of its course, if the reader may see courses."""
    code, text = reader.version.term.code, gettext("All dates of this course")

    def link(meeting: DatedMeeting) -> tuple[str, str] | None:
        return (reverse("students:course", args=[code, meeting.course_id]), text) if meeting.weekly else None

    return link if "curriculum" in reader.kinds and not reader.fixed else None


def _week(request: HttpRequest, reader: Reader) -> dict[str, Any]:
    """Return the week as HTML, with what the rest of the page says about it. It is empty if there is no week."""
    choice = reader.choose(request.GET)
    if not choice.owner:
        return {}
    viewpoint, whose = reader.viewpoint(choice.kind, choice.owner), {"by": choice.kind, "of": choice.owner.id}
    week = shown_week(viewpoint, reader.version, request.GET.get("week"), fixed=reader.fixed, link=course_link(reader))
    context = {"choice": choice, "week": week, "grid": week.grid, "whose": whose, "kept": week.kept}
    context |= {"has_others": len(choice.kinds) > 1 or len(choice.options) > 1, "today": reader.version.term.today()}
    usual = viewpoint.weekly_blocks(reader.semester.weekly(reader.version).version).values()
    return {
        "html": render_to_string("publishing/week.html", context),
        "title": week.grid.title,
        "kind": choice.kind,
        "code": choice.owner.id,
        "entry_id": viewpoint.pk,
        "query": urlencode(whose),
        "week": week.start and week.start.isoformat(),
        "has_dates": bool(week.options),
        "dates": week.label,
        "has_choices": any(b.attendance and (b.attendance == "elective" or b.number or b.only_for) for b in usual),
    }


def _subscription(request: HttpRequest, reader: Reader, kind: str, entry_id: int) -> dict[str, Any]:
    publication = reader.version.term.publication
    # A lecturer's own link is to go on working if the timetable is made private again.
    private = kind not in publication.public_kinds or (kind == "lecturer" and entry_id in reader.own_ids)
    path = feed_addresses.feed_path(publication, kind, entry_id, private=private)
    return feed_links(request, path) | {"feed_is_private": private}


def feed_links(request: HttpRequest, path: str) -> dict[str, Any]:
    """Return the context of `publishing/subscribe.html`."""
    url = request.build_absolute_uri(path)
    return {"feed_url": url, "webcal_url": f"webcal:{url.partition(':')[2]}"}


timetable = allow(Access.PUBLIC)(for_readers(_timetable))
numbered_timetable = allow(Access.PLANNER)(for_readers(_timetable))
