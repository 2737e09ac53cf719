"""Which timetable to suggest. A point is (lecturers, students), and lower is better."""

import math
import statistics
from collections.abc import Sequence

from optimizer.fronts import TOLERANCE, Point

ENOUGH = 0.75
"""The suggested limit on changes is the lowest that brings this share of what the highest brings."""


def usual_maximum(values: Sequence[float]) -> float:
    """The largest value that is no outlier, by Tukey's rule with two interquartile ranges."""
    if len(values) < 4:
        return max(values)
    low, _, high = statistics.quantiles(values, n=4, method="inclusive")
    return max(value for value in values if high == low or value <= high + 2 * (high - low))


def balanced(front: Sequence[Point]) -> int:
    """The position of the point nearest to the best of both, with each group's range of costs counting the same."""
    scales = [(min(values), (usual_maximum(values) - min(values)) or 1) for values in zip(*front, strict=True)]

    def distance(point: Point) -> tuple[float, float]:
        shares = ((value - best) / spread for value, (best, spread) in zip(point, scales, strict=True))
        # The two ends of a front are equally far. Then the one that gives up the smaller part of its cost wins.
        return round(math.hypot(*shares), 9), math.prod(value + 1 for value in point)

    return min(range(len(front)), key=lambda position: distance(front[position]))


def saving(before: float, after: float) -> float:
    """In percent."""
    return 100 * (before - after) / before if before > TOLERANCE else 0


def best_saving(base: Point, points: Sequence[Point]) -> float:
    """The most that one of the points saves on `base`, as the mean of both groups' percentages."""
    return max((saving(base[0], lecturers) + saving(base[1], students)) / 2 for lecturers, students in points)


def enough(savings: Sequence[float]) -> int:
    """The position of the first limit that is worth its changes."""
    return next(i for i, value in enumerate(savings) if value >= ENOUGH * max(savings) - TOLERANCE)
