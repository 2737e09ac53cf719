"""The pages on which students and lecturers read a published timetable."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.http import urlencode

from planning.publishing import feed_addresses
from planning.publishing.audience import Reader, terms_open_to
from planning.publishing.dated_weeks import alternation, in_week, week_label
from planning.runs.grids import week_grid
from planning.runs.week_picker import OwnerChoice
from planning.terms.models import Term
from planning.terms.weeks import teaching_weeks
from timetable_site.accounts.access import Access, allow


def for_readers(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Give the view a Reader of the version in force, or for planners of the version with this `number`.

    These routes are open to all, so `audience` decides here who is let in.
    """

    @wraps(view)
    def opened(request: HttpRequest, code: str, number: int | None = None, **rest: Any) -> HttpResponse:
        term = get_object_or_404(Term.objects.select_related("publication"), code=code, publication__isnull=False)
        if number is not None:
            return view(request, Reader(request.user, get_object_or_404(term.versions, number=number)), **rest)
        if terms_open_to(request.user).filter(pk=term.pk).exists():
            return view(request, Reader(request.user, term.versions.latest("number")), **rest)
        if request.user.is_authenticated:
            raise PermissionDenied
        return redirect_to_login(request.get_full_path())

    return opened


@allow(Access.PUBLIC)
def index(request: HttpRequest) -> HttpResponse:
    return render(request, "publishing/index.html", {"terms": terms_open_to(request.user)})


def _timetable(request: HttpRequest, reader: Reader) -> HttpResponse:
    version, term, choice = reader.version, reader.version.term, reader.choose(request.GET)
    context: dict[str, Any] = {"term": term, "version": version, "reader": reader, "choice": choice}
    context["is_current"] = not term.versions.filter(number__gt=version.number).exists()
    if choice.owner:
        weeks = teaching_weeks(term, version.problem)
        week = next((week for week in weeks if str(week.starts_on) == request.GET.get("week")), None)
        grid = week_grid(version.problem, version.sessions, choice.owner)
        context |= {
            "grid": in_week(grid, week) if week else grid,
            "week": week,
            "weeks": [(week, week_label(week)) for week in weeks],
            "alternation": alternation(weeks) if "weeks" in grid.marks else {},
            "query": urlencode({"by": choice.kind, "of": choice.owner.id}),
        } | _subscription(request, reader, choice)
    return render(request, "publishing/timetable.html", context)


def _subscription(request: HttpRequest, reader: Reader, choice: OwnerChoice) -> dict[str, Any]:
    assert choice.owner
    publication = reader.version.term.publication
    # A lecturer's own link is to go on working if the timetable is made private again.
    private = not publication.public or choice.owner in reader.own
    entry_id = reader.version.entry_ids[choice.kind][choice.owner.id]
    url = request.build_absolute_uri(feed_addresses.feed_path(publication, choice.kind, entry_id, private=private))
    return {"feed_url": url, "webcal_url": f"webcal:{url.partition(':')[2]}", "feed_is_private": private}


timetable = allow(Access.PUBLIC)(for_readers(_timetable))
numbered_timetable = allow(Access.PLANNER)(for_readers(_timetable))
