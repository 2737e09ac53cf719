"""What one solve minimises and under which limits, and what has been proven about such goals."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from optimizer.archive import Candidate
from optimizer.fronts import TOLERANCE
from optimizer.run import Objective
from optimizer.settings import Bound

OBJECTIVES: tuple[Objective, Objective] = ("lecturers", "students")
ALONE: dict[Objective, tuple[float, float]] = {"lecturers": (1, 0), "students": (0, 1)}
Caps = tuple[float | None, float | None]

CLOSED = 1e-4
"""A cost this near to its lower bound is optimal: solvers round, and work to tolerances of their own."""


class Goal(NamedTuple):
    weights: tuple[float, float]
    bound: Bound
    caps: Caps = (None, None)

    @property
    def sole(self) -> Objective | None:
        """The objective, if only one is minimised."""
        return next((objective for objective in OBJECTIVES if ALONE[objective] == self.weights), None)

    @property
    def binding_caps(self) -> Caps:
        """A cap on the very objective that is minimised does not change the optimum."""
        lecturers, students = self.caps
        return None if self.sole == "lecturers" else lecturers, None if self.sole == "students" else students

    def value(self, candidate: Candidate) -> float:
        return self.weights[0] * candidate.lecturers + self.weights[1] * candidate.students

    def best(self, candidates: Iterable[Candidate]) -> Candidate | None:
        """Of those that meet the limits. A tie goes to the one that is better in the other objective."""
        allowed = (c for c in candidates if c.within(self.bound) and _within(c.point, self.caps))
        return min(allowed, key=lambda c: (round(self.value(c), 6), sum(c.point)), default=None)

    def capped(self, objective: Objective, cap: float) -> "Goal":
        caps = list(self.caps)
        index = OBJECTIVES.index(objective)
        caps[index] = cap if _within([cap], [caps[index]]) else caps[index]
        return self._replace(caps=(caps[0], caps[1]))

    def then(self, candidate: Candidate) -> "Goal":
        """The second step of a lexicographic pair: the other objective, without giving up what the first reached."""
        assert self.sole
        return self.capped(self.sole, self.value(candidate))._replace(weights=self.weights[::-1])


def _within(values: Iterable[float | None], limits: Iterable[float | None]) -> bool:
    return all(
        limit is None or (value is not None and value <= limit + TOLERANCE)
        for value, limit in zip(values, limits, strict=True)
    )


def gap_of(value: float, lower: float) -> float:
    return 0.0 if value - lower <= CLOSED else (value - lower) / value


class Proofs:
    """Lower bounds. One that holds under looser limits holds under tighter ones too."""

    def __init__(self) -> None:
        self._lower: dict[Goal, float] = {}

    def add(self, goal: Goal, lower: float) -> None:
        goal = goal._replace(caps=goal.binding_caps)
        if lower > -math.inf:
            self._lower[goal] = max(lower, self._lower.get(goal, 0))

    def knows(self, goal: Goal) -> bool:
        return bool(self._holding(goal))

    def lower(self, goal: Goal) -> float:
        """Infinite if no timetable meets the goal's limits."""
        lower = max(self._holding(goal), default=0.0)
        own_cap = goal.caps[OBJECTIVES.index(goal.sole)] if goal.sole else None
        return math.inf if own_cap is not None and lower > own_cap + CLOSED else lower

    def _holding(self, goal: Goal) -> list[float]:
        return [
            lower
            for known, lower in self._lower.items()
            if (known.weights == goal.weights or lower == math.inf)
            and _within((goal.bound, *goal.caps), (known.bound, *known.caps))
        ]
