"""One run: its page, its progress, and what can be done with it."""

from dataclasses import asdict
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from optimizer.formats import dump_problem, dump_result
from planning.runs.charts import front_chart
from planning.runs.models import Run
from planning.runs.results import fronts_of, latest_costs, result_of, summary_of
from planning.runs.starting import cancel_run
from planning.runs.status import status_of
from planning.runs.views.common import get_run, json_file
from planning.runs.work.upkeep import recover
from timetable_site.accounts.access import Access, allow


@allow(Access.PLANNER)
@never_cache
def run_page(request: HttpRequest, code: str, number: int) -> HttpResponse:
    recover()  # workers do this too, but there may be none left
    run = get_run(code, number)
    return render(request, "runs/run.html", {**_results(run), "status": status_of(run)})


@allow(Access.PLANNER)
@never_cache
def progress(request: HttpRequest, code: str, number: int) -> HttpResponse:
    """The tables are sent only if they are newer than `?updates=`."""
    recover()
    run = get_run(code, number)
    answer = {"active": run.active, "updates": run.updates, **asdict(status_of(run))}
    if run.active:
        results = _results(run)
        answer["chart"] = results["chart"]
        if request.GET.get("updates") != str(run.updates):
            answer["results"] = render_to_string("runs/results.html", results, request)
    return JsonResponse(answer)


def _results(run: Run) -> dict[str, Any]:
    fronts = fronts_of(run)
    timetables = {point.timetable for front in fronts for point in front.points}
    return {
        "term": run.term,
        "run": run,
        "summary": summary_of(run),
        "fronts": fronts,
        "chart": front_chart(fronts, latest=latest_costs(run)),
        "only": timetables.pop() if len(timetables) == 1 else None,
        "largest_area": max((front.hypervolume for front in fronts), default=0),
        "counts_changes": any(
            point.bound is not None or point.timetable.perturbations for f in fronts for point in f.points
        ),
        "has_lower_bounds": any((f.lecturers_lower_bound, f.students_lower_bound) != (None, None) for f in fronts),
    }


@allow(Access.OPTIMISER)
@require_POST
def cancel(request: HttpRequest, code: str, number: int) -> HttpResponse:
    run = get_run(code, number)
    cancel_run(run)
    return redirect(run)


@allow(Access.OPTIMISER)
@require_POST
def delete(request: HttpRequest, code: str, number: int) -> HttpResponse:
    run = get_run(code, number)
    if run.active:
        messages.error(request, _("Cancel the run before you delete it."))
        return redirect(run)
    run.delete()
    messages.success(request, _("Run %(number)s has been deleted.") % {"number": number})
    return redirect("runs:list", code)


@allow(Access.PLANNER)
def download_result(request: HttpRequest, code: str, number: int) -> HttpResponse:
    run = get_run(code, number)
    if not (result := result_of(run)):
        raise Http404
    return json_file(dump_result(result), run, "result")


@allow(Access.PLANNER)
def download_input(request: HttpRequest, code: str, number: int) -> HttpResponse:
    run = get_run(code, number)
    return json_file(dump_problem(run.problem), run, "input")
