"""The geometry of fronts: dominance, the nadir and the hypervolume, as in the paper's Section 5.1.

A point is (lecturers, students), and both are minimised.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

import numpy as np

Point = tuple[float, float]
T = TypeVar("T")

# Costs are sums of floats, so equal ones can differ in their last digits.
TOLERANCE = 1e-6


def default_bounds(minimum: int) -> list[int]:
    """Return the limits on perturbations to offer, given the fewest (ω) that any timetable has.

    This is the paper's Θ = {ω, ω + 2, ω + 4, 20, 25, 30} (Algorithm 1, Step 2). That set assumes a small ω, so from 17
    on the bounds are multiples of ω.
    """
    if minimum + 4 > 20:
        return sorted({math.ceil(minimum * percent / 100) for percent in (100, 110, 125, 150, 200, 250)})
    return sorted({minimum, minimum + 2, minimum + 4, 20, 25, 30})


def non_dominated(items: Iterable[T], point: Callable[[T], Point]) -> list[T]:
    """Return the items that no other beats, by rising cost to lecturers. Of equal ones, the first is kept."""
    front: list[T] = []
    for item in sorted(items, key=lambda item: _rounded(*point(item))):
        lecturers, students = point(item)
        if not front or students < point(front[-1])[1] - TOLERANCE:
            if front and lecturers <= point(front[-1])[0] + TOLERANCE:
                front.pop()
            front.append(item)
    return front


def _rounded(lecturers: float, students: float) -> tuple[int, int]:
    return round(lecturers / TOLERANCE), round(students / TOLERANCE)


def nadir_of(points: Iterable[Point]) -> Point:
    """Return the worst value of each objective, which is the reference point for hypervolumes."""
    lecturers, students = zip(*points, strict=True)
    return max(lecturers), max(students)


def hypervolume(points: Iterable[Point], nadir: Point) -> float:
    """Return the area that the points dominate, up to the nadir."""
    front = non_dominated((p for p in points if p[0] < nadir[0] and p[1] < nadir[1]), lambda p: p)
    right_edges = [p[0] for p in front[1:]] + [nadir[0]]
    return sum((right - p[0]) * (nadir[1] - p[1]) for p, right in zip(front, right_edges, strict=False))


def prune(front: Sequence[Point], count: int) -> list[int]:
    """Choose positions like `thin`, but quickly and roughly: drop the point that adds least until `count` are left."""
    x, y = np.array(front, float).T
    kept = np.arange(len(front))
    while len(kept) > max(2, count):
        added = np.diff(x[kept])[1:] * -np.diff(y[kept])[:-1]
        kept = np.delete(kept, 1 + added.argmin())
    return kept.tolist()


def thin(front: Sequence[Point], count: int) -> list[int]:
    """Return the positions of both anchors and of the points between them that together add most hypervolume.

    With both anchors kept, the best choice is the same for every nadir, and dynamic programming finds it. If `count` is
    1, the point is the one that dominates most of the box between the anchors.
    """
    if len(front) <= count:
        return list(range(len(front)))
    x, y = np.array(front, float).T
    if count == 1:
        return [int(np.argmax((x[-1] - x) * (y[0] - y)))]
    # added[i, j]: the area that point j adds when point i is the one kept before it.
    added = (x[-1] - x)[None, :] * (y[:, None] - y[None, :])
    added[np.tril_indices(len(x))] = -np.inf
    area = np.full(len(x), -np.inf)
    area[0] = 0
    predecessors = []
    for _ in range(count - 1):
        totals = area[:, None] + added
        predecessors.append(totals.argmax(axis=0))
        area = totals.max(axis=0)
    kept = [len(x) - 1]
    for before in reversed(predecessors):
        kept.append(int(before[kept[-1]]))
    return kept[::-1]
