"""A run's result page, its tab of details and the decision report."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from planning.choosing.baseline import baseline_for
from planning.choosing.charts import choice_chart, gain_chart, hypervolume_chart
from planning.choosing.comparables import find_comparable
from planning.choosing.explorer import Explorer, limit_key
from planning.choosing.fairness import KINDS, burdens
from planning.choosing.more_options import root_of, search_between
from planning.runs.costs import cost_breakdowns
from planning.runs.models import Run
from planning.runs.results import fronts_of, summary_of
from planning.runs.status import status_of
from planning.runs.views import get_run
from planning.runs.worker.heartbeat import recover
from timetable_site.accounts.access import Access, allow, user_of


def _run_context(run: Run) -> dict[str, Any]:
    """What both tabs say about the run itself."""
    fronts, root = fronts_of(run), root_of(run)
    return {
        "term": run.term,
        "run": run,
        "joins": None if root is run else root,
        "status": status_of(run),
        "summary": summary_of(run),
        "fronts": fronts,
        "counts_changes": any(p.bound is not None or p.timetable.perturbations for f in fronts for p in f.points),
    }


def _choice_context(request: HttpRequest, explorer: Explorer) -> dict[str, Any]:
    baseline = baseline_for(request, explorer.run)
    return {
        "baseline": baseline,
        "term": explorer.run.term,
        "run": explorer.run,
        "explorer": explorer,
        "only": explorer.only,
        "point": explorer.point,
        "timetable": explorer.point.timetable,
        "limit": limit_key(explorer.front.bound),
        "charts": {"choice": choice_chart(explorer, baseline), "gain": gain_chart(explorer)},
    }


@allow(Access.PLANNER)
@never_cache
def result(request: HttpRequest, code: str, number: int) -> HttpResponse:
    recover()  # Workers do this too, but there may be none left.
    run = get_run(code, number)
    context, explorer = _run_context(run), Explorer(run, request.GET)
    if explorer.fronts:
        context |= _choice_context(request, explorer)
        context["cost_breakdowns"] = cost_breakdowns(run.problem, explorer.point.timetable.criteria)
        context["search_status"] = explorer.searching and status_of(explorer.searching)
    return render(request, "choosing/result.html", context)


@allow(Access.PLANNER)
@never_cache
def details(request: HttpRequest, code: str, number: int) -> HttpResponse:
    recover()
    run = get_run(code, number)
    context = _run_context(run)
    if fronts := context["fronts"]:
        shaded = next((f for f in fronts if limit_key(f.bound) == request.GET.get("limit")), fronts[-1])
        context |= {
            "shaded": shaded,
            "largest_area": max(front.hypervolume for front in fronts),
            "has_lower_bounds": any((f.lecturers_lower_bound, f.students_lower_bound) != (None, None) for f in fronts),
        }
        if len({point.timetable_id for front in fronts for point in front.points}) > 1:
            context["charts"] = {"area": hypervolume_chart(fronts, shaded, run.get_absolute_url())}
    return render(request, "choosing/details.html", context)


@allow(Access.PLANNER)
def explore(request: HttpRequest, code: str, number: int) -> HttpResponse:
    """Lead to the result page that offers this run's timetables. In release 0.1.0, choosing had a page of its own."""
    return redirect(reverse("choosing:result", args=[code, root_of(get_run(code, number)).number], query=request.GET))


@allow(Access.PLANNER)
def report(request: HttpRequest, code: str, number: int) -> HttpResponse:
    explorer = Explorer(root_of(get_run(code, number)), request.GET)
    if not explorer.fronts or explorer.lost:
        return redirect(reverse("choosing:result", args=[code, explorer.run.number], query=request.GET))
    timetable = explorer.point.timetable
    comparable = find_comparable(explorer.run.term, f"t{timetable.pk}")
    assert comparable
    groups = zip(
        cost_breakdowns(comparable.problem, timetable.criteria),
        (burdens(comparable, kind) for kind in KINDS),
        strict=True,
    )
    shares = [(breakdown, borne, sum(not burden.costs for burden in borne)) for breakdown, borne in groups]
    return render(request, "choosing/report.html", _choice_context(request, explorer) | {"shares": shares})


@allow(Access.OPTIMISER)
@require_POST
def more_options(request: HttpRequest, code: str, number: int) -> HttpResponse:
    explorer = Explorer(root_of(get_run(code, number)), request.POST)
    query = {key: request.POST.get(key, "") for key in ("limit", "point")}
    points = {}
    if explorer.fronts:
        points = {str(point.timetable_id): point.timetable for point in explorer.front.points}
    first, second = (points.get(request.POST.get(key, "")) for key in ("point", "other"))
    if first and second:
        query["search"] = str(search_between(first, second, explorer.front.bound, user_of(request)).number)
    else:
        messages.info(request, _("The options have changed in the meantime. Choose where to search again."))
    return redirect(reverse("choosing:result", args=[code, explorer.run.number], query=query))
