"""States what one solve minimises under which limits, and keeps the lower bounds proven for such goals."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from optimizer.archive import Candidate
from optimizer.fronts import TOLERANCE
from optimizer.run import Objective
from optimizer.settings import Bound

OBJECTIVES: tuple[Objective, Objective] = ("lecturers", "students")
ALONE: dict[Objective, tuple[float, float]] = {"lecturers": (1, 0), "students": (0, 1)}
"""The weights that minimise one objective alone."""
Caps = tuple[float | None, float | None]

CLOSED = 1e-4
"""A cost this near to its lower bound is optimal: solvers round, and work to tolerances of their own."""


class Goal(NamedTuple):
    """What one solve minimises, with its bound on perturbations and its caps on the two objectives.

    The paper writes this as the tuple (objective, θ, lecturers' cap, students' cap) in Section 5.2.
    """

    weights: tuple[float, float]
    bound: Bound
    caps: Caps = (None, None)

    @property
    def sole(self) -> Objective | None:
        """The objective that is minimised alone, or None for a weighted sum."""
        return next((objective for objective in OBJECTIVES if ALONE[objective] == self.weights), None)

    @property
    def binding_caps(self) -> Caps:
        """The caps without that on the minimised objective, since such a cap does not change the optimum."""
        lecturers, students = self.caps
        return None if self.sole == "lecturers" else lecturers, None if self.sole == "students" else students

    def value(self, candidate: Candidate) -> float:
        return self.weights[0] * candidate.lecturers + self.weights[1] * candidate.students

    def best(self, candidates: Iterable[Candidate]) -> Candidate | None:
        """Return the best candidate that meets the limits. A tie goes to the one better in the other objective."""
        allowed = (own for own in candidates if own.within(self.bound) and _within(own.point, self.caps))
        return min(allowed, key=lambda own: (round(self.value(own), 6), sum(own.point)), default=None)

    def capped(self, objective: Objective, cap: float) -> "Goal":
        """Return this goal with a cap on the objective, unless it has a tighter one already."""
        caps = list(self.caps)
        index = OBJECTIVES.index(objective)
        caps[index] = cap if _within([cap], [caps[index]]) else caps[index]
        return self._replace(caps=(caps[0], caps[1]))

    def then(self, candidate: Candidate) -> "Goal":
        """Return the second goal of a lexicographic pair: cap this objective at its value, and minimise the other."""
        assert self.sole
        return self.capped(self.sole, self.value(candidate))._replace(weights=self.weights[::-1])


def _within(values: Iterable[float | None], limits: Iterable[float | None]) -> bool:
    return all(
        limit is None or (value is not None and value <= limit + TOLERANCE)
        for value, limit in zip(values, limits, strict=True)
    )


def gap_of(value: float, lower: float) -> float:
    """Return the share of `value` by which it may exceed the optimum."""
    return 0.0 if value - lower <= CLOSED else (value - lower) / value


class Proofs:
    """Keeps proven lower bounds per goal. One that holds under looser limits holds under tighter ones too."""

    def __init__(self) -> None:
        self._lower: dict[Goal, float] = {}

    def add(self, goal: Goal, lower: float) -> None:
        goal = goal._replace(caps=goal.binding_caps)
        if lower > -math.inf:
            self._lower[goal] = max(lower, self._lower.get(goal, 0))

    def knows(self, goal: Goal) -> bool:
        return bool(self._holding(goal))

    def lower(self, goal: Goal) -> float:
        """Return the best lower bound that holds for the goal. It is infinite if no timetable meets the limits."""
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
