"""The weights and penalties that a term's surveys give, beside its current ones."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass

from django.db import transaction

from optimizer.criteria import DEFAULT_WEIGHTS
from planning.terms import change_sources
from planning.terms.data import read_settings
from planning.terms.models import Term
from planning.terms.revising import lock
from planning.terms.saving import save_term
from planning.terms.schema import Record
from preferences.models import Response
from preferences.surveys.calibrating import sizes_of, surveyed_penalties
from preferences.surveys.topics import TOPICS
from preferences.surveys.weighting import Weighting, weightings
from timetable_site.accounts.models import User

SOURCE = change_sources.SURVEYS


@dataclass(frozen=True)
class Proposal:
    settings: Record
    groups: dict[str, list[Weighting]]
    penalties: dict[str, float] | None

    @property
    def changes(self) -> Record:
        """The term's values that would change."""
        weights = {row.criterion: row.new for rows in self.groups.values() for row in rows if row.new != row.current}
        new = {"weights": self.settings["weights"] | weights, "period_penalties": self.penalties}
        return {key: value for key, value in new.items() if value not in (None, self.settings[key])}

    @property
    def key(self) -> str:
        """A hash of the proposal and the current values. With it, only what was previewed can be applied."""
        shown = [self.changes, self.settings["weights"], self.settings["period_penalties"]]
        return hashlib.sha256(json.dumps(shown, sort_keys=True).encode()).hexdigest()


def propose(term: Term, sizes: Mapping[str, float]) -> Proposal:
    settings = read_settings(term)
    groups = {
        audience: weightings(
            [topic.name for topic in topics],
            list(Response.objects.filter(survey__term=term, survey__audience=audience)),
            sizes,
            DEFAULT_WEIGHTS | settings["weights"],
        )
        for audience, topics in TOPICS.items()
    }
    return Proposal(settings, groups, surveyed_penalties(term))


@transaction.atomic
def apply_proposal(term: Term, key: str, user: User) -> bool:
    """Save the proposed weights and penalties.

    Change nothing and return False if the proposal is no longer the one with this key.
    """
    lock(term)
    proposal = propose(term, sizes_of(term).typical)
    if proposal.key != key:
        return False
    save_term(term, proposal.changes, user, source=SOURCE)
    return True
