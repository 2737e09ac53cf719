"""Changing a draft by hand. Each function adds one step or raises ChangeRefused; `drafting` explains `version`."""

from collections.abc import Collection
from dataclasses import replace

from django.utils.translation import gettext as _

from optimizer import Session
from optimizer.rating import Rating, applied
from planning.editing.drafting import ChangeRefused, add_step, changing
from planning.editing.models import Draft, Step
from planning.editing.state import taken_out
from planning.editing.wording import reasons_of
from timetable_site.accounts.models import User


def move_session(
    draft: Draft, version: int, session: Session, period: str, room: str | None, user: User | None
) -> Step:
    """Move a session and its follow-ups to a period. Without a `room`, it gets the best one."""
    with changing(draft, version, user):
        problem = draft.state.problem
        _expect(session in draft.state.everything and period in problem.grid.number and room in (None, *problem.room))
        return _make(draft, draft.state.rater.to_period(session, period, room), session, user)


def swap_sessions(
    draft: Draft, version: int, session: Session, other: Session, user: User | None, *, rooms_only: bool = False
) -> Step:
    with changing(draft, version, user):
        rater, placed = draft.state.rater, draft.state.sessions
        _expect(session in placed and other in placed and other not in rater.chain(session))
        _expect(not rooms_only or bool(session.room and other.room))
        rating = rater.swap_rooms(session, other) if rooms_only else rater.swap(session, other)
        return _make(draft, rating, session, user)


def take_out_session(draft: Draft, version: int, session: Session, user: User | None) -> Step:
    """Let a session and its follow-ups wait for a place again."""
    with changing(draft, version, user):
        state = draft.state
        _expect(session in state.sessions)
        move = {old: taken_out(old) for old in state.rater.chain(session)}
        if not state.pinned.keys().isdisjoint(move):
            raise ChangeRefused(_("A pinned session cannot be taken out. Unpin it first."))
        after = replace(state, everything=applied(state.everything, move))
        return add_step(draft, after, Step.Action.MOVE, [session, move[session], len(move) - 1], user)


def pin_sessions(draft: Draft, version: int, sessions: Collection[Session], kind: str, user: User | None) -> Step:
    """Pin the sessions. `kind` is one of `PIN_KINDS`, or empty to remove their pins."""
    with changing(draft, version, user):
        state = draft.state
        _expect(bool(sessions) and set(sessions) <= set(state.sessions if kind else state.everything))
        pinned = {s: pin for s, pin in {**state.pinned, **dict.fromkeys(sessions, kind)}.items() if pin}
        details = [kind, len(sessions), next(iter(sessions)).course]
        return add_step(draft, replace(state, pinned=pinned), Step.Action.PIN, details, user)


def _make(draft: Draft, rating: Rating, held: Session, user: User | None) -> Step:
    state, move = draft.state, rating.move
    if not rating.possible:
        reasons = " ".join(reason.text for reason in reasons_of(state.problem, rating)[:3])
        raise ChangeRefused(_("That move is not possible. %(reasons)s") % {"reasons": reasons})
    if all(old == new for old, new in move.items()):
        raise ChangeRefused(_("The session is there already."))
    pinned = {move.get(session, session): pin for session, pin in state.pinned.items()}
    after = replace(state, everything=applied(state.everything, move), pinned=pinned)
    return add_step(draft, after, Step.Action.MOVE, [held, move[held], len(move) - 1], user)


def _expect(known: bool) -> None:
    if not known:
        raise ChangeRefused(_("The term has changed, so your change was not made. Look again, then repeat it."))
