"""The pages on which students and lecturers read a published timetable."""

import json
from collections.abc import Callable
from datetime import date
from functools import wraps
from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.contrib.messages import get_messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.middleware.csrf import get_token
from django.shortcuts import get_object_or_404, render
from django.template.loader import render_to_string
from django.utils.http import urlencode

from planning.publishing import feed_addresses
from planning.publishing.audience import Reader, terms_open_to
from planning.publishing.dated.week import date_in, dated_grid, week_start, week_starts
from planning.publishing.dated_weeks import label_of, week_notes, week_options
from planning.publishing.editions import Edition
from planning.publishing.meetings import grid_of
from planning.publishing.models import CONTENT
from planning.publishing.versions import current_version
from planning.terms.models import Term
from planning.terms.weeks import teaching_weeks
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
        if request.user.is_authenticated:
            raise PermissionDenied
        return redirect_to_login(request.get_full_path())

    return opened


@allow(Access.PUBLIC)
def index(request: HttpRequest) -> HttpResponse:
    return render(request, "publishing/index.html", {"terms": terms_open_to(request.user)})


def _timetable(request: HttpRequest, reader: Reader) -> HttpResponse:
    """The week is built once. The page around it has the reader's name and private link, and is never stored."""
    version, term = reader.version, reader.version.term
    day = _day(request, reader)
    edition = Edition(version, "page", reader.asks_for(request.GET), day, reader.fixed)

    def respond() -> HttpResponse:
        shown = json.loads(edition.content(lambda: json.dumps(_week(request, reader, day)).encode()))
        context: dict[str, Any] = {"term": term, "version": version, "reader": reader, "shown": shown}
        context["is_current"] = not reader.fixed or version == current_version(term, content=False)
        context["next_version"] = term.versions.standing().filter(valid_from__gt=term.today()).defer(*CONTENT).last()
        if shown:
            context |= _subscription(request, reader, shown["kind"], shown["entry_id"])
        return render(request, "publishing/timetable.html", context)

    if request.user.is_authenticated or get_messages(request):
        return respond()
    get_token(request)  # The form that switches the language works only with the cookie for which it was made.
    return edition.answer(request, respond, request.META["CSRF_COOKIE"], term.today())


def _day(request: HttpRequest, reader: Reader) -> date | None:
    """Return a day of the week to show, or None for the usual week. While the term runs, that is today unless asked."""
    term = reader.version.term
    if "week" in request.GET or reader.fixed:
        return date_in(request.GET.get("week"))
    is_running = term.starts_on and term.ends_on and term.starts_on <= term.today() <= term.ends_on
    return term.today() if is_running else None


def _week(request: HttpRequest, reader: Reader, day: date | None) -> dict[str, Any]:
    """Return the week as HTML, with what the rest of the page says about it. It is empty if there is no week."""
    version, choice = reader.version, reader.choose(request.GET)
    if not choice.owner:
        return {}
    weeks, starts = teaching_weeks(version.term, version.problem), week_starts(reader.semester)
    start = day and week_start(reader.semester, day)
    start = start if start in starts else None
    usual = grid_of(version, choice.owner)
    grid = dated_grid(reader.viewpoint(choice.kind, choice.owner), start) if start else usual
    context = {"choice": choice, "sees_all": reader.sees_all, "grid": grid, "week": start}
    context |= {"weeks": week_options(usual, weeks, starts), "notes": [] if start else week_notes(usual, weeks)}
    return {
        "html": render_to_string("publishing/week.html", context),
        "title": grid.title,
        "kind": choice.kind,
        "entry_id": version.entry_ids[choice.kind][choice.owner.id],
        "query": urlencode({"by": choice.kind, "of": choice.owner.id}),
        "week": start and start.isoformat(),
        "has_dates": bool(starts),
        "dates": label_of(start, weeks) if start else "",
    }


def _subscription(request: HttpRequest, reader: Reader, kind: str, entry_id: int) -> dict[str, Any]:
    publication = reader.version.term.publication
    # A lecturer's own link is to go on working if the timetable is made private again.
    private = not publication.public or (kind == "lecturer" and entry_id in reader.own_ids)
    url = request.build_absolute_uri(feed_addresses.feed_path(publication, kind, entry_id, private=private))
    return {"feed_url": url, "webcal_url": f"webcal:{url.partition(':')[2]}", "feed_is_private": private}


timetable = allow(Access.PUBLIC)(for_readers(_timetable))
numbered_timetable = allow(Access.PLANNER)(for_readers(_timetable))
