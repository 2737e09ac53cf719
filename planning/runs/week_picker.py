"""Choosing whose week to look at, for `runs/week_picker.html`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from optimizer import Problem
from planning.runs.grids import OWNER_KINDS, Owner, name_of, owners


@dataclass(frozen=True)
class OwnerChoice:
    kinds: dict[str, str]
    """The kinds of owner of which the term has any, with their labels."""
    kind: str
    options: Sequence[Owner]
    owner: Owner | None
    """The selected owner. It is None only if the term has no curriculum, lecturer or room."""

    @property
    def previous(self) -> Owner | None:
        return self.owner and self.options[self.options.index(self.owner) - 1]

    @property
    def next(self) -> Owner | None:
        return self.owner and self.options[(self.options.index(self.owner) + 1) % len(self.options)]


def choose_owner(problem: Problem, query: Mapping[str, object]) -> OwnerChoice:
    """Select the owner that a query string names with `by` (the kind) and `of` (the code), or else the first."""
    kinds = {kind: str(label) for kind, label in OWNER_KINDS.items() if owners(problem, kind)}
    kind = str(query.get("by")) if query.get("by") in kinds else next(iter(kinds), "room")
    options = sorted(owners(problem, kind), key=lambda owner: name_of(owner).casefold())
    named = [owner for owner in options if owner.id == query.get("of")]
    return OwnerChoice(kinds, kind, options, next(iter(named or options), None))
