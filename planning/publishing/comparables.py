"""Published versions on the pages that compare and examine timetables. They are scored against today's data."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from planning.choosing.comparables import Comparable, ComparableSource
from planning.editing.state import state_of
from planning.publishing.models import CONTENT
from planning.terms.models import Term


def _load(term: Term, number: int) -> Comparable | None:
    if not (version := term.versions.filter(number=number).first()):
        return None
    state = state_of(term, version.sessions, version.term_revision)
    return Comparable(
        f"v{number}",
        str(version),
        _("Published"),
        version.get_absolute_url(),
        state.problem,
        state.sessions,
        state.waiting,
    )


def _list(term: Term) -> Iterable[tuple[str, str, str]]:
    return ((_("Published"), f"v{version.number}", str(version)) for version in term.versions.defer(*CONTENT))


VERSIONS = ComparableSource(_load, _list)
