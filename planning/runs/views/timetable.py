"""One timetable: its weekly grids, its costs and its moved sessions."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from optimizer import Problem, Result, Session, Settings
from optimizer.formats import dump_result
from optimizer.scoring.local import is_perturbation
from planning.runs.browsing import choose_owner
from planning.runs.costs import bills
from planning.runs.forms import PolishForm
from planning.runs.grids import name_of, week_grid
from planning.runs.models import Point, Timetable
from planning.runs.results import record_of
from planning.runs.starting import start_polish
from planning.runs.views.common import get_run, json_file
from timetable_site.accounts.access import Access, allow, user_of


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
        "bills": bills(problem, timetable.criteria),
        "moves": sorted((_move(problem, session) for session in moved), key=lambda move: move["title"]),
    }
    return render(request, "runs/timetable.html", context)


def _move(problem: Problem, session: Session) -> dict[str, Any]:
    course = problem.course[session.course]
    return {"title": name_of(course), "course": course, "session": session, "room": name_of(problem.room[session.room])}


@allow(Access.OPTIMISER)
def polish(request: HttpRequest, code: str, number: int, pk: int) -> HttpResponse:
    timetable = get_timetable(code, number, pk)
    form = PolishForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        return redirect(start_polish(timetable, user_of(request), Settings(**form.choices_made())))
    return render(request, "runs/polish.html", {"term": timetable.run.term, "timetable": timetable, "form": form})


@allow(Access.PLANNER)
def download(request: HttpRequest, code: str, number: int, pk: int) -> HttpResponse:
    timetable = get_timetable(code, number, pk)
    run = timetable.run
    point = timetable.points.first() or Point(timetable=timetable, role=Point.Role.COMPROMISE)
    result = Result(engine=run.settings.engine, seed=run.settings.seed, timetables=(record_of(point),))
    return json_file(dump_result(result), run, f"timetable-{pk}")
