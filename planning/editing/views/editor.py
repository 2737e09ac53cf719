"""The page on which a draft is edited, as one week or as the board."""

from typing import Any

from django.core.cache import cache
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache

from optimizer import Session
from planning.editing.marks import Marks
from planning.editing.models import Draft, Step
from planning.editing.state import State, token_of
from planning.editing.views.lookups import get_draft, shown_sessions
from planning.runs.board import Board, board_of
from planning.runs.grids import courses_of, week_grid
from planning.runs.week_picker import choose_owner
from planning.terms.readiness import checkup_of
from planning.terms.route_rights import rights_in
from timetable_site.accounts.access import Access, allow

STEPS_SHOWN = 5
MOST_IN_TRAY = 100
TOTALS = ("lecturers", "students", "perturbations")


@allow(Access.PLANNER)
@never_cache
def draft_page(request: HttpRequest, code: str, number: int) -> HttpResponse:
    draft = get_draft(code, number)
    state, steps = draft.state, draft.steps.defer("rows").select_related("user")
    first = draft.steps.get(number=0)
    start = first.state if draft.position else state
    # In a draft that began empty every session is the planner's work, so none is marked as edited.
    marks = Marks(state, set(state.sessions) - set(start.sessions) if start.sessions else set())
    context = {
        "term": draft.term,
        "draft": draft,
        "state": state,
        "problem": state.problem,
        "marks": marks,
        "began_empty": not start.sessions,
        "since_start": _since_start(draft, first) if marks.edited else None,
        "violations": marks.violations,
        "causes": checkup_of(draft.term).errors if state.waiting else (),
        "most_in_tray": MOST_IN_TRAY,
        "done": list(steps.filter(number__lte=draft.position).reverse()[:STEPS_SHOWN]),
        "undone": steps.filter(number__gt=draft.position).first(),
        "pending": draft.runs.filter(version=draft.version).select_related("run__term").order_by("run").last(),
    }
    if request.GET.get("view") == "board":
        context |= {"board": _board(request, marks), "tray": marks.tray(())}
    else:
        choice = choose_owner(state.problem, request.GET)
        context |= {"choice": choice, "grid": week_grid(state.problem, state.sessions, choice.owner)}
        rights = rights_in(request)
        context["has_own"] = any(rights.may_edit("course", s.course) for s in shown_sessions(request, draft))
        context["tray"] = marks.tray(courses_of(state.problem, choice.owner) if choice.owner else ())
    return render(request, "editing/draft.html", context)


def _board(request: HttpRequest, marks: Marks) -> Board:
    rights = rights_in(request)

    def more(session: Session) -> dict[str, Any]:
        return {
            "token": token_of(session),
            "tags": marks.tags(session),
            "mine": rights.may_edit("course", session.course),
        }

    return board_of(marks.state.problem, marks.state.sessions, request.GET, more)


def _since_start(draft: Draft, first: Step) -> dict[str, float]:
    """The start's totals are cached, because scoring a large term would otherwise double the time of each move."""
    key = f"draft-start:{first.pk}:{first.at.timestamp()}:{draft.state.term_revision}"
    if (start := cache.get(key)) is None:
        start = _totals(first.state)
        cache.set(key, start, 3600)
    return {name: value - start[name] for name, value in _totals(draft.state).items()}


def _totals(state: State) -> dict[str, float]:
    return {name: getattr(state.score, name) for name in TOTALS}
