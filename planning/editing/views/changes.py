"""The views that change a draft. Each leads back to the week or board that was shown, and says what happened."""

from collections.abc import Callable
from functools import wraps

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from optimizer import Session
from planning.editing import drafting, moving, reoptimising
from planning.editing.drafting import ChangeRefused
from planning.editing.models import Draft, Step
from planning.editing.state import PIN_KINDS
from planning.editing.views.lookups import get_draft, shown_sessions, whole_number
from planning.editing.wording import step_text
from planning.runs.models import Timetable
from planning.terms.route_rights import rights_in
from timetable_site.accounts.access import Access, allow, checks_ownership, user_of


def _change(make: Callable[[HttpRequest, Draft, int], Step]) -> Callable[..., HttpResponse]:
    @checks_ownership
    @require_POST
    @wraps(make)
    def view(request: HttpRequest, code: str, number: int) -> HttpResponse:
        draft = get_draft(code, number)
        try:
            step = make(request, draft, whole_number(request.POST, "version"))
        except ChangeRefused as refusal:
            messages.error(request, str(refusal))
        else:
            text = step_text(draft.state.problem, step)
            messages.success(request, _("Undone: %(step)s") % {"step": text} if step.number > draft.position else text)
        week = urlencode({key: request.GET[key] for key in ("view", "by", "of") if key in request.GET})
        return redirect(draft.get_absolute_url() + (week and f"?{week}"))

    return view


def _named(request: HttpRequest, draft: Draft, key: str = "session") -> Session:
    """Return the session that the form names, or an empty one if it is gone.

    The change is refused later, once it is known whether another planner or an edit of the term is the cause.
    """
    return draft.state.find(request.POST.get(key)) or Session("", "", "")


@allow(Access.PLANNER)
@_change
def move(request: HttpRequest, draft: Draft, version: int) -> Step:
    period, room = request.POST.get("period", ""), request.POST.get("room") or None
    return moving.move_session(draft, version, _named(request, draft), period, room, user_of(request))


@allow(Access.PLANNER)
@_change
def swap(request: HttpRequest, draft: Draft, version: int) -> Step:
    pair = _named(request, draft), _named(request, draft, "other")
    return moving.swap_sessions(draft, version, *pair, user_of(request), rooms_only="rooms_only" in request.POST)


@allow(Access.PLANNER)
@_change
def take_out(request: HttpRequest, draft: Draft, version: int) -> Step:
    return moving.take_out_session(draft, version, _named(request, draft), user_of(request))


@allow(Access.PLANNER)
@_change
def pin(request: HttpRequest, draft: Draft, version: int) -> Step:
    """Pin or unpin one session. With `scope`, do so for the week that is shown or for all pinned sessions."""
    scope, kind = request.POST.get("scope"), request.POST.get("pin", "")
    sessions = [_named(request, draft)]
    if scope:
        sessions = shown_sessions(request, draft) if scope == "week" else [*draft.state.pinned]
        rights = rights_in(request)
        sessions = [session for session in sessions if rights.may_edit("course", session.course)] or sessions
    return moving.pin_sessions(draft, version, sessions, kind if kind in PIN_KINDS else "", user_of(request))


@allow(Access.PLANNER)
@_change
def undo(request: HttpRequest, draft: Draft, version: int) -> Step:
    return drafting.undo(draft, version, user_of(request))


@allow(Access.PLANNER)
@_change
def redo(request: HttpRequest, draft: Draft, version: int) -> Step:
    return drafting.redo(draft, version, user_of(request))


@allow(Access.PLANNER)
@_change
def take(request: HttpRequest, draft: Draft, version: int) -> Step:
    timetable = Timetable.objects.filter(run__term=draft.term, pk=whole_number(request.POST, "timetable")).first()
    if not timetable:
        raise ChangeRefused(_("That timetable is no longer kept. Choose another."))
    return reoptimising.take_timetable(draft, version, timetable, user_of(request))
