"""Drafts on the pages that compare and examine timetables."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from optimizer.scoring.local import is_perturbation
from planning.choosing.comparables import Comparable, ComparableSource
from planning.editing.proposals import PROPOSING, start_of
from planning.terms.models import Term


def _load(term: Term, number: int) -> Comparable | None:
    if not (draft := term.drafts.filter(number=number).first()):
        return None
    return Comparable(
        f"d{number}",
        str(draft),
        "",
        draft.get_absolute_url(),
        draft.state.problem,
        draft.state.sessions,
        draft.state.waiting,
    )


def _load_start(term: Term, number: int) -> Comparable | None:
    if not (draft := term.drafts.filter(number=number).first()):
        return None
    start, title = draft.steps.get(number=0).state, _("Draft %(number)s at its start") % {"number": number}
    return Comparable(f"s{number}", title, "", draft.get_absolute_url(), start.problem, start.sessions, start.waiting)


def _load_before(term: Term, number: int) -> Comparable | None:
    run = term.runs.filter(number=number, kind__in=PROPOSING).first()
    return start_of(run) if run else None


def _list(term: Term) -> Iterable[tuple[str, str, str]]:
    return ((_("Drafts"), f"d{draft.number}", str(draft)) for draft in term.drafts.all())


def draft_brought_along(term: Term) -> str | None:
    """Return the key of a draft that no run has made and that began as last year's timetable, as a list's does."""
    if not (draft := term.drafts.filter(origin=None).last()):
        return None
    start = draft.steps.get(number=0)
    is_whole = all(row[1] for row in start.rows)
    problem, sessions = start.state.problem, start.state.sessions
    if not (is_whole and problem.has_previous) or any(
        is_perturbation(problem.course[s.course], s.period) for s in sessions
    ):
        return None
    return f"{'s' if draft.position else 'd'}{draft.number}"


DRAFT_SOURCES = {
    "d": ComparableSource(_load, _list),
    "s": ComparableSource(_load_start, lambda term: ()),
    "b": ComparableSource(_load_before, lambda term: ()),
}
