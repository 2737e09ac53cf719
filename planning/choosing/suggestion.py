"""Which timetable to suggest. A point is (lecturers, students), and lower is better."""

import math
from collections.abc import Sequence

from optimizer.fronts import TOLERANCE, Point

WORTHWHILE_SHARE = 0.75
"""The suggested limit on changes is the lowest one that saves this share of what the highest one saves."""


def usual_maximum(values: Sequence[float]) -> float:
    """Return the largest value that is not an outlier.

    Up to a quarter of the values count as outliers, if they lie beyond a gap twice as wide as the range of the rest.
    """
    ordered = sorted(values)
    for last in range(len(ordered) - len(ordered) // 4 - 1, len(ordered) - 1):
        if ordered[last + 1] - ordered[last] > 2 * (ordered[last] - ordered[0]) > 0:
            return ordered[last]
    return ordered[-1]


def _spread(values: Sequence[float]) -> float:
    """Return the range of the values, capped so that one outlier cannot make the rest look alike."""
    return min(max(values) - min(values), 3 * (usual_maximum(values) - min(values))) or 1


def most_balanced(front: Sequence[Point]) -> int:
    """Return the position of the point nearest to both groups' lowest costs.

    Each group's costs are scaled by their range, so that both groups count the same.
    """
    scales = [(min(values), _spread(values)) for values in zip(*front, strict=True)]

    def distance(point: Point) -> tuple[float, float]:
        shares = ((value - best) / spread for value, (best, spread) in zip(point, scales, strict=True))
        # The two ends of a front are equally far. Then the one that gives up the smaller part of its cost wins.
        return round(math.hypot(*shares), 9), math.prod(value + 1 for value in point)

    return min(range(len(front)), key=lambda position: distance(front[position]))


def saving(before: float, after: float) -> float:
    """Return by how many percent a cost has fallen."""
    return 100 * (before - after) / before if before > TOLERANCE else 0


def joint_cost(points: Sequence[Point]) -> float:
    """Return the lowest geometric mean of both costs. In that mean, a percent of either cost counts the same.

    One is added to each, or a group that bears no cost would hide the other.
    """
    return min(math.sqrt((lecturers + 1) * (students + 1)) for lecturers, students in points)


def first_worthwhile_limit(savings: Sequence[float]) -> int:
    """Return the position of the lowest limit on changes that brings most of the possible saving."""
    return next(i for i, value in enumerate(savings) if value >= WORTHWHILE_SHARE * max(savings) - TOLERANCE)
