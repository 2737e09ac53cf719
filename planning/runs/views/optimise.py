"""The Optimise form, with the check of the data and the term's runs."""

from typing import Any

from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from optimizer.diagnosis import check
from planning.runs.forms import OptimiseForm
from planning.runs.starting import latest_timetables, start_run
from planning.runs.status import worker_warning
from planning.runs.work.upkeep import recover
from planning.terms.data import problem_of
from planning.terms.models import Term
from timetable_site.accounts.access import Access, allow, user_of

RUNS_PER_PAGE = 25


@allow(Access.PLANNER, write=Access.OPTIMISER)
def run_list(request: HttpRequest, code: str) -> HttpResponse:
    term = get_object_or_404(Term, code=code)
    if request.method == "POST":
        form = OptimiseForm(request.POST)
        if form.is_valid():
            starts = [t.sessions for t in latest_timetables(term)] if form.cleaned_data["carry_on"] else []
            label = form.cleaned_data["label"]
            return redirect(start_run(term, user_of(request), form.settings(), starts=starts, label=label))
    else:
        form = OptimiseForm(initial=_earlier_choices(request, term))
    recover()
    problem = problem_of(term)
    runs = term.runs.select_related("started_by").annotate(found=Count("points__timetable", distinct=True))
    context = {
        "term": term,
        "form": form,
        "problem": problem,
        "checkup": check(problem),
        "worker_warning": worker_warning(),
        "can_carry_on": latest_timetables(term).exists(),
        "page_obj": Paginator(runs.order_by("-id"), RUNS_PER_PAGE).get_page(request.GET.get("page")),
    }
    return render(request, "runs/list.html", context)


def _earlier_choices(request: HttpRequest, term: Term) -> dict[str, Any]:
    """`?like=3` fills the form with the settings of run 3, and `&engine=` replaces its engine."""
    number = request.GET.get("like", "")[:9]
    if not (number.isdecimal() and (run := term.runs.filter(number=int(number)).first())):
        return {}
    return OptimiseForm.initial_from(run.settings) | {"engine": request.GET.get("engine", run.settings.engine)}
