"""Merges groups whose members exclude each other into fewer and larger ones, which give a solver tighter rows."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import TypeVar

Member = TypeVar("Member", str, int)


def rivals_in(groups: Iterable[Sequence[Member]]) -> dict[Member, set[Member]]:
    """Return, per member, those with which it shares a group, and itself."""
    rivals: dict[Member, set[Member]] = defaultdict(set)
    for group in groups:
        for member in group:
            rivals[member].update(group)
    return rivals


def maximal_cliques(groups: Iterable[Sequence[Member]]) -> list[list[Member]]:
    """Return cliques that cannot grow, such that any two members of a group are together in one of them."""
    ordered = sorted(groups, key=len, reverse=True)
    rivals = rivals_in(ordered)
    covered: dict[Member, set[Member]] = defaultdict(set)
    cliques = []
    for group in ordered:
        if all(covered[member].issuperset(group) for member in group):
            continue
        clique = list(group)
        candidates = set.intersection(*(rivals[member] for member in group)).difference(group)
        for member in sorted(candidates, key=lambda member: (-len(rivals[member] & candidates), member)):
            if member in candidates:
                clique.append(member)
                candidates &= rivals[member]
        for member in clique:
            covered[member].update(clique)
        cliques.append(clique)
    return cliques


def partition(courses: Iterable[str], rivals: Mapping[str, Set[str]]) -> list[list[str]]:
    """Return few cliques that hold each course once."""
    members = set(courses)
    cliques: list[list[str]] = []
    for course in sorted(members, key=lambda course: (-len(members & rivals[course]), course)):
        home = next((clique for clique in cliques if all(other in rivals[course] for other in clique)), None)
        if home is None:
            cliques.append([course])
        else:
            home.append(course)
    return cliques
