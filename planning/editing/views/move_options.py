"""The HTML fragments that the editor fetches for a selected session. Each answers 409 if the page is out of date."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from optimizer import Session
from planning.editing import move_options
from planning.editing.drafting import ChangeRefused, check_version
from planning.editing.models import Draft
from planning.editing.views.lookups import get_draft, shown_sessions, whole_number
from planning.runs.grids import title_of
from planning.runs.session_wording import weeks_text
from timetable_site.accounts.access import Access, allow, user_of


def _fragment(template: str) -> Callable[[Callable[[HttpRequest, Draft], dict[str, Any]]], Callable[..., HttpResponse]]:
    def decorate(context_of: Callable[[HttpRequest, Draft], dict[str, Any]]) -> Callable[..., HttpResponse]:
        @never_cache
        @wraps(context_of)
        def view(request: HttpRequest, code: str, number: int) -> HttpResponse:
            draft = get_draft(code, number)
            try:
                check_version(draft, whole_number(request.GET, "version"), user_of(request))
                context = context_of(request, draft)
            except ChangeRefused as refusal:
                messages.warning(request, str(refusal))
                return HttpResponse(status=409)
            return render(
                request, template, {"term": draft.term, "draft": draft, "problem": draft.state.problem} | context
            )

        return view

    return decorate


def _held(request: HttpRequest, draft: Draft) -> Session:
    if not (held := draft.state.find(request.GET.get("session"))):
        raise ChangeRefused(_("The term has been edited. This is how the draft is now."))
    return held


@allow(Access.PLANNER)
@_fragment("editing/periods.html")
def periods(request: HttpRequest, draft: Draft) -> dict[str, Any]:
    held = _held(request, draft)
    return {
        "held": held,
        "course": draft.state.problem.course[held.course],
        "chain": draft.state.rater.chain(held),
        "options": move_options.periods(draft.state, held),
    }


@allow(Access.PLANNER)
@_fragment("editing/session.html")
def session(request: HttpRequest, draft: Draft) -> dict[str, Any]:
    state, held = draft.state, _held(request, draft)
    course = state.problem.course[held.course]
    return {
        "held": held,
        "course": course,
        "placed": held in state.sessions,
        "pin": state.pinned.get(held, ""),
        "lecturers": [state.problem.lecturer[code] for code in course.lecturers],
        "curricula": [(c.id, title_of(state.problem, c)) for c in state.problem.curricula if course.id in c.mandatory],
        "weeks": weeks_text(course.weeks),
        "tied": state.rater.tied_to(held),
        "suggestions": move_options.suggestions(state, held),
        "rooms": move_options.rooms(state, held),
        "rules": state.rater.rules_about(held),
    }


@allow(Access.PLANNER)
@_fragment("editing/improvements.html")
def improvements(request: HttpRequest, draft: Draft) -> dict[str, Any]:
    return {"options": move_options.improvements(draft.state, shown_sessions(request, draft))}
