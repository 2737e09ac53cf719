"""Publishing a timetable, and seeing first what that would do."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.db import transaction

from optimizer import Session
from planning.publishing.checking import Refused, checked
from planning.publishing.differences import Difference, differences
from planning.publishing.freezing import freeze
from planning.publishing.models import CONTENT, Publication, Version
from planning.publishing.notifying import notify_lecturers
from planning.terms.data import term_data
from planning.terms.models import Term
from planning.terms.revising import lock
from timetable_site.accounts.models import User

__all__ = ["Overtaken", "Proposal", "Refused", "propose", "publish"]


class Overtaken(Exception):
    """Somebody else has published since the planner saw what would change."""


@dataclass(frozen=True)
class Proposal:
    version: Version
    """Not saved."""
    current: Version | None
    differences: list[Difference]

    @property
    def is_repeat(self) -> bool:
        """Whether it is the current version to the letter."""
        return bool(self.current) and all(getattr(self.version, f) == getattr(self.current, f) for f in CONTENT)


@transaction.atomic
def propose(term: Term, sessions: Sequence[Session], revision: int) -> Proposal:
    """The next version, of sessions that were planned at this revision of the term.

    Raises Refused unless they are a valid timetable for today's data.
    """
    lock(term)
    data, current = term_data(term), term.versions.first()
    version = freeze(term, data, checked(term, sessions, revision), current)
    return Proposal(version, current, differences(current, version))


@transaction.atomic
def publish(
    term: Term,
    sessions: Sequence[Session],
    user: User | None,
    *,
    revision: int,
    note: str = "",
    notify: bool = True,
    restores: int | None = None,
    number: int | None = None,
) -> Version:
    """Put the timetable in force. If it already is, to the letter, the current version is returned.

    Raises as `propose` does, and Overtaken if the new version would not get the expected `number`.
    """
    proposal = propose(term, sessions, revision)
    if proposal.current and proposal.is_repeat:
        return proposal.current
    version = proposal.version
    if number not in (None, version.number):
        raise Overtaken
    version.note, version.restores, version.published_by = note, restores, user
    version.save()
    Publication.objects.get_or_create(term=term)
    if notify:
        notify_lecturers(version, proposal.differences)
    return version
