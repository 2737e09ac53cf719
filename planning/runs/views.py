"""The pages of a term's runs and of their timetables. A run's own page is the result page, in `choosing`."""

from dataclasses import asdict
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from optimizer import Problem, Result, Session, Settings
from optimizer.diagnosis import check
from optimizer.formats import dump_problem, dump_result
from optimizer.scoring.local import is_perturbation
from planning.runs.costs import cost_breakdowns
from planning.runs.forms import NameForm, OptimiseForm, PolishForm, ProveForm
from planning.runs.grids import name_of, week_grid
from planning.runs.keeping_clear import others_use
from planning.runs.models import Point, Run, Timetable
from planning.runs.names import readable
from planning.runs.naming import rename_run, rename_timetable
from planning.runs.proving import can_prove_further, prove_further
from planning.runs.results import latest_costs, record_of, result_of
from planning.runs.run_rights import check_may_manage
from planning.runs.session_wording import place_of
from planning.runs.starting import cancel_run, has_baseline, latest_timetables, start_polish, start_run
from planning.runs.status import status_of, worker_warning
from planning.runs.week_picker import choose_owner
from planning.runs.worker.heartbeat import recover
from planning.terms.data import problem_of
from planning.terms.models import Term
from planning.terms.route_rights import rights_in
from timetable_site.accounts.access import Access, allow, checks_ownership, user_of

RUNS_PER_PAGE = 25


def get_run(code: str, number: int) -> Run:
    return get_object_or_404(Run.objects.select_related("term", "started_by"), term__code=code, number=number)


def json_file(text: str, run: Run, name: str) -> HttpResponse:
    disposition = content_disposition_header(True, f"{run.term.code}-run-{run.number}-{name}.json")
    return HttpResponse(text, content_type="application/json", headers={"Content-Disposition": disposition})


@allow(Access.PLANNER, write=Access.OPTIMISER)
def run_list(request: HttpRequest, code: str) -> HttpResponse:
    term = get_object_or_404(Term, code=code)
    if request.method == "POST":
        form = OptimiseForm(request.POST)
        if form.is_valid():
            starts = [t.sessions for t in latest_timetables(term)] if form.cleaned_data["carry_on"] else []
            choices = {key: form.cleaned_data[key] for key in ("label", "keep_clear")}
            settings = form.settings().model_copy(update={"small_steps": has_baseline(term)})
            return redirect(start_run(term, user_of(request), settings, starts=starts, **choices))
    else:
        form = OptimiseForm(initial=_earlier_choices(request, term))
    recover()
    problem = problem_of(term)
    runs = term.runs.select_related("started_by").annotate(found=Count("points__timetable", distinct=True))
    context = {
        "term": term,
        "form": form,
        "problem": problem,
        "has_baseline": has_baseline(term),
        "others": others_use(term, problem),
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


@allow(Access.PLANNER)
@never_cache
def progress(request: HttpRequest, code: str, number: int) -> HttpResponse:
    """Report the run's progress as JSON. `updates` rises when timetables are stored, and `latest` is ahead of those."""
    recover()
    run = get_run(code, number)
    latest = list(latest_costs(run).items())
    return JsonResponse({"active": run.active, "updates": run.updates, "latest": latest, **asdict(status_of(run))})


@allow(Access.PLANNER)
def rename(request: HttpRequest, code: str, number: int, pk: int | None = None) -> HttpResponse:
    """Rename a timetable, or without `pk` an optimisation."""
    named = get_run(code, number) if pk is None else get_timetable(code, number, pk)
    run, name = (named, named.label) if isinstance(named, Run) else (named.run, named.name)
    if named is run and run.kind != Run.Kind.OPTIMISE:
        raise Http404
    form = NameForm(request.POST if request.method == "POST" else None, initial={"name": readable(name)})
    back = run.get_absolute_url() + ("" if pk is None else f"?point={pk}")
    if form.is_valid():
        if isinstance(named, Run):
            rename_run(named, form.cleaned_data["name"])
        else:
            rename_timetable(named, form.cleaned_data["name"])
        return redirect(back)
    return render(request, "runs/rename.html", {"term": run.term, "named": named, "back": back, "form": form})


@allow(Access.OPTIMISER)
@checks_ownership
@require_POST
def cancel(request: HttpRequest, code: str, number: int) -> HttpResponse:
    run = get_run(code, number)
    check_may_manage(run, rights_in(request))
    cancel_run(run)
    return redirect(run)


@allow(Access.OPTIMISER)
@checks_ownership
@require_POST
def delete(request: HttpRequest, code: str, number: int) -> HttpResponse:
    run = get_run(code, number)
    check_may_manage(run, rights_in(request))
    if run.active:
        messages.error(request, _("Cancel the run before you delete it."))
        return redirect(run)
    run.delete()
    messages.success(request, _("“%(name)s” has been deleted.") % {"name": run})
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


def get_timetable(code: str, number: int, pk: int) -> Timetable:
    return get_object_or_404(get_run(code, number).timetables, pk=pk)


@allow(Access.PLANNER)
def timetable_page(request: HttpRequest, code: str, number: int, pk: int) -> HttpResponse:
    run = get_run(code, number)
    if not (timetable := run.timetables.filter(pk=pk).first()):
        messages.info(request, _("That timetable is no longer kept: the run has found better ones since."))
        return redirect(run)
    problem = run.problem
    moved = [s for s in timetable.sessions if is_perturbation(problem.course[s.course], s.period)]
    choice = choose_owner(problem, request.GET)
    context = {
        "term": run.term,
        "run": run,
        "timetable": timetable,
        "point": timetable.points.first(),
        "choice": choice,
        "grid": week_grid(problem, timetable.sessions, choice.owner, moved),
        "cost_breakdowns": cost_breakdowns(problem, timetable.criteria),
        "moves": sorted((_move(problem, session) for session in moved), key=lambda move: move["title"]),
    }
    return render(request, "runs/timetable.html", context)


def _move(problem: Problem, session: Session) -> dict[str, Any]:
    course = problem.course[session.course]
    place = place_of(course, problem.room.get(session.room or ""))
    return {"title": name_of(course), "course": course, "session": session, "room": place}


@allow(Access.OPTIMISER)
def polish(request: HttpRequest, code: str, number: int, pk: int) -> HttpResponse:
    timetable = get_timetable(code, number, pk)
    form = PolishForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        return redirect(start_polish(timetable, user_of(request), Settings(**form.choices_made())))
    return render(request, "runs/polish.html", {"term": timetable.run.term, "timetable": timetable, "form": form})


@allow(Access.OPTIMISER)
def prove(request: HttpRequest, code: str, number: int) -> HttpResponse:
    run = get_run(code, number)
    if not can_prove_further(run):
        messages.info(
            request, _("Only an optimisation that has ended with a choice of timetables can be proven further.")
        )
        return redirect(run)
    form = ProveForm(request.POST if request.method == "POST" else None, initial={"time": 10})
    if form.is_valid():
        return redirect(prove_further(run, user_of(request), form.choices_made()["time"]))
    return render(request, "runs/prove.html", {"term": run.term, "run": run, "form": form})


@allow(Access.PLANNER)
def download(request: HttpRequest, code: str, number: int, pk: int) -> HttpResponse:
    timetable = get_timetable(code, number, pk)
    run = timetable.run
    point = timetable.points.first() or Point(timetable=timetable, role=Point.Role.COMPROMISE)
    result = Result(engine=run.settings.engine, seed=run.settings.seed, timetables=(record_of(point),))
    return json_file(dump_result(result), run, f"timetable-{pk}")
