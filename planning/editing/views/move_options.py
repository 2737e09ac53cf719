"""The HTML fragments that the editor fetches for a selected session. Each answers 409 if the page is out of date."""

import json
from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from optimizer import Session
from planning.choosing.names import room_name
from planning.editing import move_options
from planning.editing.drafting import ChangeRefused, check_version
from planning.editing.models import Draft
from planning.editing.move_options import MoveOption
from planning.editing.views.lookups import get_draft, shown_sessions, whole_number
from planning.runs.board import kind_asked, rows_for
from planning.runs.grids import title_of
from planning.runs.session_wording import weeks_text
from planning.terms.route_rights import rights_in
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


def _own(request: HttpRequest, options: list[MoveOption]) -> list[MoveOption]:
    """Leave out the options that would move a session which is not the planner's."""
    rights = rights_in(request)
    return [o for o in options if all(rights.may_edit("course", s.course) for s in (o.held, *o.rating.move))]


def _held(request: HttpRequest, draft: Draft) -> Session:
    if not (held := draft.state.find(request.GET.get("session"))):
        raise ChangeRefused(_("The term has been edited. This is how the draft is now."))
    return held


@allow(Access.PLANNER)
@_fragment("editing/periods.html")
def periods(request: HttpRequest, draft: Draft) -> dict[str, Any]:
    """The board asks for one room's row with `room`, and otherwise also learns which of its rows suit the session."""
    state, held, room = draft.state, _held(request, draft), request.GET.get("room") or None
    problem, course = state.problem, state.problem.course[held.course]
    if room and room not in problem.room:
        raise ChangeRefused(_("The term has been edited. This is how the draft is now."))
    options = _own(request, move_options.periods(state, held, room))
    on_board = request.GET.get("view") == "board" and not room
    return {
        "held": held,
        "course": course,
        "chain": state.rater.chain(held),
        "room_name": room and room_name(problem, room),
        "rows": on_board and json.dumps(rows_for(problem, course, kind_asked(problem, request.GET))),
        "options": zip(options, move_options.tones_of(options), strict=True),
    }


@allow(Access.PLANNER)
@_fragment("editing/session.html")
def session(request: HttpRequest, draft: Draft) -> dict[str, Any]:
    state, held = draft.state, _held(request, draft)
    course, rights = state.problem.course[held.course], rights_in(request)
    refusals = (rights.refusal("course", own.course) for own in (held, *state.rater.chain(held)))
    return {
        "held": held,
        "course": course,
        "refusal": next(filter(None, refusals), ""),
        "placed": held in state.sessions,
        "pin": state.pinned.get(held, ""),
        "lecturers": [state.problem.lecturer[code] for code in course.lecturers],
        "curricula": [(c.id, title_of(state.problem, c)) for c in state.problem.curricula if course.id in c.mandatory],
        "weeks": weeks_text(course.weeks),
        "tied": state.rater.tied_to(held),
        "suggestions": _own(request, move_options.suggestions(state, held)),
        "rooms": _own(request, move_options.rooms(state, held)),
        "rules": state.rater.rules_about(held),
    }


@allow(Access.PLANNER)
@_fragment("editing/improvements.html")
def improvements(request: HttpRequest, draft: Draft) -> dict[str, Any]:
    rights = rights_in(request)
    sessions = [session for session in shown_sessions(request, draft) if rights.may_edit("course", session.course)]
    return {"options": _own(request, move_options.improvements(draft.state, sessions))}
