"""Merges groups of courses that must not overlap into fewer and larger ones, which give a solver tighter rows."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence, Set


def rivals_in(groups: Iterable[Sequence[str]]) -> dict[str, set[str]]:
    """Per course, those with which it shares a group, and itself."""
    rivals: dict[str, set[str]] = defaultdict(set)
    for group in groups:
        for course in group:
            rivals[course].update(group)
    return rivals


def maximal_cliques(groups: Iterable[Sequence[str]]) -> list[list[str]]:
    """Cliques to which no course can be added, such that any two members of a group are together in one of them."""
    ordered = sorted(groups, key=len, reverse=True)
    rivals = rivals_in(ordered)
    covered: dict[str, set[str]] = defaultdict(set)
    cliques = []
    for group in ordered:
        if all(covered[course].issuperset(group) for course in group):
            continue
        clique = list(group)
        candidates = set.intersection(*(rivals[course] for course in group)).difference(group)
        for course in sorted(candidates, key=lambda course: (-len(rivals[course] & candidates), course)):
            if course in candidates:
                clique.append(course)
                candidates &= rivals[course]
        for course in clique:
            covered[course].update(clique)
        cliques.append(clique)
    return cliques


def partition(courses: Iterable[str], rivals: Mapping[str, Set[str]]) -> list[list[str]]:
    """Few cliques that hold each course once."""
    members = set(courses)
    cliques: list[list[str]] = []
    for course in sorted(members, key=lambda course: (-len(members & rivals[course]), course)):
        home = next((clique for clique in cliques if all(other in rivals[course] for other in clique)), None)
        if home is None:
            cliques.append([course])
        else:
            home.append(course)
    return cliques
