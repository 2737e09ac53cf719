"""The pages that examine timetables: the conflict, comparisons, fairness and cases."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from optimizer.criteria import RULE_CRITERIA
from planning.choosing.baseline import start_improving
from planning.choosing.case_table import CaseFilter, case_rows
from planning.choosing.comparables import Comparable, all_comparables, find_comparable
from planning.choosing.comparison import comparison_rows, differences
from planning.choosing.conflict import Conflict, summary
from planning.choosing.fairness import KINDS, burdens, shifts
from planning.choosing.marked_weeks import marked_weeks
from planning.choosing.trade_offs import trade_off
from planning.runs.board import board_of
from planning.runs.grids import owners, title_of
from planning.runs.results import fronts_of
from planning.runs.views import get_run
from planning.terms.data import problem_of
from planning.terms.forms.periods import WeekGrid
from planning.terms.heat_map import heat_map
from planning.terms.models import Term
from planning.terms.route_rights import rights_in
from planning.terms.wording import CRITERIA
from timetable_site.accounts.access import Access, allow, user_of

MOST_COMPARED = 6
IMPROVING_SECONDS = 300


def _get(code: str, key: str) -> tuple[Term, Comparable]:
    term = get_object_or_404(Term, code=code)
    if not (comparable := find_comparable(term, key)):
        raise Http404
    return term, comparable


@allow(Access.OPTIMISER)
@require_POST
def improve(request: HttpRequest, code: str, number: int) -> HttpResponse:
    run = get_run(code, number)
    term, own = _get(code, request.POST.get("baseline", ""))
    started = start_improving(term, own, min(run.settings.time, IMPROVING_SECONDS), user_of(request))
    return redirect(f"{started.get_absolute_url()}?baseline={own.key}")


@allow(Access.PLANNER)
def conflict(request: HttpRequest, code: str, number: int | None = None) -> HttpResponse:
    """Explain the conflict in a run's data, or without a run in today's."""
    term, run = get_object_or_404(Term, code=code), None if number is None else get_run(code, number)
    problem = run.problem if run else problem_of(term)
    found, grid = Conflict(problem), WeekGrid(list(problem.days), [slot.model_dump() for slot in problem.slots])
    context: dict[str, Any] = {
        "term": term,
        "run": run,
        "conflict": found,
        "figures": summary(problem),
        "requests": heat_map(grid, found.requests),
    }
    if run and (fronts := fronts_of(run)) and len(points := fronts[-1].points) > 1:
        context |= {"ends": trade_off(problem, points[-1].timetable, points[0].timetable), "bound": fronts[-1].bound}
    return render(request, "choosing/conflict.html", context)


@allow(Access.PLANNER)
def compare(request: HttpRequest, code: str) -> HttpResponse:
    term = get_object_or_404(Term, code=code)
    keys = list(dict.fromkeys(filter(None, request.GET.getlist("of"))))
    if len(keys) > MOST_COMPARED:
        messages.info(request, _("At most %(count)s timetables fit side by side.") % {"count": MOST_COMPARED})
    comparables = [comparable for key in keys[:MOST_COMPARED] if (comparable := find_comparable(term, key))]
    if len(comparables) < len(keys[:MOST_COMPARED]):
        messages.info(request, _("A timetable that you asked for no longer exists, and has been left out."))
    keys, others = [comparable.key for comparable in comparables], comparables[1:]
    marked_one = next((c for c in others if c.key == request.GET.get("marked")), others[0] if others else None)
    found = differences([(c.problem, c.sessions) for c in comparables]) if others else []
    context = {
        "term": term,
        "comparables": comparables,
        "columns": [(comparable, [key for key in keys if key != comparable.key]) for comparable in comparables],
        "offered": [option for option in all_comparables(term) if option[1] not in keys]
        if len(keys) < MOST_COMPARED
        else [],
        "lines": comparison_rows(comparables) if comparables else [],
        "other_data": any(other.problem.model_dump() != comparables[0].problem.model_dump() for other in others),
        "shifts": [(other, [shifts(comparables[0], other, kind) for kind in KINDS]) for other in others],
        "differences": found,
        "marked_one": marked_one,
        "marked": marked_one and marked_weeks(comparables[0], marked_one, request.GET),
        "room_only": sum(difference.room_only for difference in found),
    }
    return render(request, "choosing/compare.html", context)


@allow(Access.PLANNER)
def board(request: HttpRequest, code: str, key: str) -> HttpResponse:
    term, comparable = _get(code, key)
    shown = board_of(comparable.problem, comparable.sessions, request.GET)
    return render(request, "choosing/board.html", {"term": term, "comparable": comparable, "board": shown})


@allow(Access.PLANNER)
def fairness(request: HttpRequest, code: str, key: str) -> HttpResponse:
    term, comparable = _get(code, key)
    rights = rights_in(request)
    kinds = [kind for kind in KINDS if owners(comparable.problem, kind)] or KINDS
    kind = request.GET["by"] if request.GET.get("by") in kinds else kinds[0]
    measure = "per_period" if request.GET.get("sort") == "per_period" else "total"
    borne = burdens(comparable, kind)
    worst_tenth, whole = borne[: -(-len(borne) // 10)], sum(burden.total for burden in borne)
    ranked = sorted((burden for burden in borne if burden.costs), key=lambda burden: -getattr(burden, measure))
    context = {
        "term": term,
        "comparable": comparable,
        "kinds": kinds,
        "kind": kind,
        "measure": measure,
        "improvable": (rights.optimise or (rights.reoptimise and key[0] == "d"))
        and {"t": "timetable", "d": "draft"}.get(key[0]),
        "everyone": len(borne),
        "content": len(borne) - len(ranked),
        "mean": whole / len(borne) if borne else 0,
        "worst": borne[0].total if borne else 0,
        "share": 100 * sum(burden.total for burden in worst_tenth) / whole if whole else 0,
        "worst_tenth": len(worst_tenth),
        "page_obj": Paginator(ranked, 20).get_page(request.GET.get("page")),
    }
    return render(request, "choosing/fairness.html", context)


@allow(Access.PLANNER)
def cases(request: HttpRequest, code: str, key: str) -> HttpResponse:
    term, comparable = _get(code, key)
    case_filter = CaseFilter(*(request.GET.get(name, "") for name in ("criterion", "by", "of", "rule")))
    if case_filter.criterion not in ("", "changes", *CRITERIA) or case_filter.kind not in ("", *KINDS):
        raise Http404
    against = request.GET.get("against", key)
    other = find_comparable(term, against) if against != key else None
    named = (
        [
            title_of(comparable.problem, o)
            for o in owners(comparable.problem, case_filter.kind)
            if o.id == case_filter.code
        ]
        if case_filter.kind
        else []
    )
    found = case_rows(case_filter, comparable, other)
    own = [row for row in found if row.state != "gone"]
    words = CRITERIA.get(case_filter.criterion)
    context = {
        "term": term,
        "comparable": comparable,
        "other": other,
        "case_filter": case_filter,
        "words": words,
        "names_each_case": not case_filter.criterion or case_filter.criterion in RULE_CRITERIA.values(),
        "owner": named[0] if named else case_filter.code,
        "count": words and words.count(sum(row.amount for row in own)),
        "cost": sum(row.cost for row in own),
        "page_obj": Paginator(found, 100).get_page(request.GET.get("page")),
    }
    return render(request, "choosing/cases.html", context)
