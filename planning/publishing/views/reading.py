"""The published timetable on a page."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.http import urlencode

from planning.publishing import feed_addresses
from planning.publishing.audience import Reader, terms_open_to
from planning.publishing.dates import alternation, in_week, week_label
from planning.publishing.views.readers import for_readers
from planning.runs.browsing import Choice
from planning.runs.grids import week_grid
from planning.terms.weeks import teaching_weeks
from timetable_site.accounts.access import Access, allow


@allow(Access.PUBLIC)
def index(request: HttpRequest) -> HttpResponse:
    return render(request, "publishing/index.html", {"terms": terms_open_to(request.user)})


def _timetable(request: HttpRequest, reader: Reader) -> HttpResponse:
    version, term, choice = reader.version, reader.version.term, reader.choose(request.GET)
    context: dict[str, Any] = {"term": term, "version": version, "reader": reader, "choice": choice}
    context["is_current"] = not term.versions.filter(number__gt=version.number).exists()
    if choice.owner:
        weeks = teaching_weeks(term, version.problem.days)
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


def _subscription(request: HttpRequest, reader: Reader, choice: Choice) -> dict[str, Any]:
    assert choice.owner
    publication = reader.version.term.publication
    # A lecturer's own link is to go on working if the timetable is made private again.
    private = not publication.public or choice.owner in reader.own
    entry_id = reader.version.entry_ids[choice.kind][choice.owner.id]
    url = request.build_absolute_uri(feed_addresses.feed_path(publication, choice.kind, entry_id, private=private))
    return {"feed_url": url, "webcal_url": f"webcal:{url.partition(':')[2]}", "feed_is_private": private}


timetable = allow(Access.PUBLIC)(for_readers(_timetable))
numbered_timetable = allow(Access.PLANNER)(for_readers(_timetable))
