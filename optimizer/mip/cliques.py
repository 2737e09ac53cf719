"""Merges groups of courses that must not overlap into fewer and larger ones, which give a solver tighter rows."""

from collections import defaultdict
from collections.abc import Iterable, Sequence


def maximal_cliques(groups: Iterable[Sequence[str]]) -> list[list[str]]:
    """Cliques to which no course can be added, such that any two members of a group are together in one of them."""
    ordered = sorted(groups, key=len, reverse=True)
    rivals: dict[str, set[str]] = defaultdict(set)
    for group in ordered:
        for course in group:
            rivals[course].update(group)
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
