"""Choosing whose week to look at, for `runs/week_picker.html`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from optimizer import Problem
from optimizer.records import Curriculum
from planning.runs.grids import OWNER_KINDS, Owner, name_of, owners, title_of
from planning.runs.session_wording import name_in_cohort


@dataclass(frozen=True)
class OwnerChoice:
    kinds: dict[str, str]
    """The kinds of owner of which the term has any, with their labels."""
    kind: str
    options: Sequence[Owner]
    owner: Owner | None
    """The selected owner. It is None only if the term has no curriculum, lecturer or room."""
    labels: Mapping[str, str] = field(default_factory=dict)
    """What the list shows for each group, by its code."""
    family: Sequence[tuple[Curriculum, str]] = ()
    """The selected cohort with its groups, or the selected group with its cohort and the other groups, with labels."""

    @property
    def entries(self) -> list[tuple[Owner, str]]:
        return [(option, self.labels.get(option.id) or name_of(option)) for option in self.options]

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
    paths = {owner.id: _path(problem, owner) for owner in owners(problem, kind)}
    options = sorted(owners(problem, kind), key=lambda owner: paths[owner.id])
    named = [owner for owner in options if owner.id == query.get("of")]
    owner = next(iter(named or options), None)
    groups = [option for option in options if isinstance(option, Curriculum) and option.part_of]
    labels = {group.id: "\N{EM SPACE}" * (len(paths[group.id]) - 1) + title_of(problem, group) for group in groups}
    family = _family(problem, owner, groups) if isinstance(owner, Curriculum) else []
    named_family = [(own, name_in_cohort(problem, own) if i else name_of(own)) for i, own in enumerate(family)]
    return OwnerChoice(kinds, kind, options, owner, labels, named_family)


def _path(problem: Problem, owner: Owner) -> list[tuple[str, str]]:
    """Return a key that sorts by name, and puts each group under the first cohort that it is part of."""
    line = [owner]
    while isinstance(line[0], Curriculum) and line[0].part_of:
        line.insert(0, problem.curriculum[line[0].part_of[0]])
    return [(name_of(member).casefold(), member.id) for member in line]


def _family(problem: Problem, owner: Curriculum, groups: Sequence[Curriculum]) -> list[Curriculum]:
    wholes = [problem.curriculum[code] for code in owner.part_of]
    if parts := [group for group in groups if owner.id in group.part_of]:
        return [*wholes, owner, *parts]
    return [*wholes, *(group for group in groups if set(group.part_of) & set(owner.part_of))]
