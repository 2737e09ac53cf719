"""Drafts on the pages that compare and examine timetables."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from planning.choosing.comparables import Comparable, ComparableSource
from planning.terms.models import Term


def _load(term: Term, number: int) -> Comparable | None:
    if not (draft := term.drafts.filter(number=number).first()):
        return None
    return Comparable(f"d{number}", str(draft), "", draft.get_absolute_url(), draft.state.problem, draft.state.sessions)


def _load_start(term: Term, number: int) -> Comparable | None:
    if not (draft := term.drafts.filter(number=number).first()):
        return None
    start, title = draft.steps.get(number=0).state, _("Draft %(number)s at its start") % {"number": number}
    return Comparable(f"s{number}", title, "", draft.get_absolute_url(), start.problem, start.sessions)


def _list(term: Term) -> Iterable[tuple[str, str, str]]:
    return ((_("Drafts"), f"d{draft.number}", str(draft)) for draft in term.drafts.all())


DRAFT_SOURCES = {"d": ComparableSource(_load, _list), "s": ComparableSource(_load_start, lambda term: ())}
