"""Choosing one of a run's timetables, and the report that defends the choice."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from planning.choosing.charts import choice_chart, gain_chart
from planning.choosing.explorer import Explorer, limit_key
from planning.choosing.fairness import KINDS, burdens
from planning.choosing.options import root_of, search_between
from planning.choosing.subjects import find_subject
from planning.runs.costs import bills
from planning.runs.status import status_of
from planning.runs.views.common import get_run
from timetable_site.accounts.access import Access, allow, user_of


def _page(request: HttpRequest, explorer: Explorer, template: str, **more: Any) -> HttpResponse:
    context = {
        "term": explorer.run.term,
        "run": explorer.run,
        "explorer": explorer,
        "timetable": explorer.point.timetable,
        "limit": limit_key(explorer.front.bound),
        "charts": {"choice": choice_chart(explorer), "gain": gain_chart(explorer)},
    }
    return render(request, template, context | more)


@allow(Access.PLANNER)
@never_cache
def explore(request: HttpRequest, code: str, number: int) -> HttpResponse:
    explorer = Explorer(root_of(get_run(code, number)), request.GET)
    if not explorer.fronts:
        return redirect(explorer.run)
    searching = explorer.searching
    return _page(request, explorer, "choosing/explorer.html", status=searching and status_of(searching))


@allow(Access.PLANNER)
def report(request: HttpRequest, code: str, number: int) -> HttpResponse:
    explorer = Explorer(root_of(get_run(code, number)), request.GET)
    if not explorer.fronts or explorer.lost:
        return redirect(reverse("choosing:explore", args=[code, number], query=request.GET))
    timetable = explorer.point.timetable
    subject = find_subject(explorer.run.term, f"t{timetable.pk}")
    assert subject
    groups = zip(bills(subject.problem, timetable.criteria), (burdens(subject, kind) for kind in KINDS), strict=True)
    shares = [(bill, borne, sum(not burden.costs for burden in borne)) for bill, borne in groups]
    return _page(request, explorer, "choosing/report.html", shares=shares)


@allow(Access.OPTIMISER)
@require_POST
def more_options(request: HttpRequest, code: str, number: int) -> HttpResponse:
    explorer = Explorer(root_of(get_run(code, number)), request.POST)
    query = {key: request.POST.get(key, "") for key in ("limit", "point")}
    points = {str(p.timetable_id): p.timetable for p in (explorer.front.points if explorer.fronts else ())}
    first, second = (points.get(request.POST.get(key, "")) for key in ("point", "other"))
    if first and second:
        query["search"] = str(search_between(first, second, explorer.front.bound, user_of(request)).number)
    else:
        messages.info(request, _("The options have changed in the meantime. Choose where to search again."))
    return redirect(reverse("choosing:explore", args=[code, explorer.run.number], query=query))
