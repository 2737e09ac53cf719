"""States what one solve minimises under which limits, and keeps the lower bounds proven for such goals."""

import math
from collections.abc import Iterable
from typing import Literal, NamedTuple

from optimizer.archive import Candidate
from optimizer.fronts import TOLERANCE
from optimizer.proofs import strongest
from optimizer.result import Proof, Solve
from optimizer.run import Objective, Run
from optimizer.settings import Bound

OBJECTIVES: tuple[Objective, Objective] = ("lecturers", "students")
ALONE: dict[Objective, tuple[float, float]] = {"lecturers": (1, 0), "students": (0, 1)}
"""The weights that minimise one objective alone."""
Caps = tuple[float | None, float | None]
Status = Literal["optimal", "within_gap", "feasible", "infeasible", "nothing_found"]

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


def _rounded_down(lower: float) -> float:
    """Round a bound down, so that the last digits of a float never lift it above the optimum."""
    return max(0, math.floor(lower * 1e7 - 0.1) / 1e7) if lower % 1 else lower


class Proofs:
    """Keeps proven lower bounds per goal. One that holds under looser limits holds under tighter ones too."""

    def __init__(self, run: Run) -> None:
        """Begin with what the run knows already."""
        self.run = run
        self._lower: dict[Goal, float] = {}
        for (bound, objective), lower in run.lower_bounds.items():
            self.add(Goal(ALONE[objective], bound), lower)
        for bound, proofs in [*run.proofs.items(), *((f.perturbation_bound, f.proofs) for f in run.earlier_fronts)]:
            for proof in proofs:
                self.add(Goal(proof.weights, bound, proof.caps), proof.lower_bound)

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

    def store(self) -> None:
        """Copy what is proven into the run, from which the result reports it."""
        run = self.run
        for bound in run.bounds:
            run.proofs[bound] = strongest(
                Proof(weights=goal.weights, lower_bound=_rounded_down(lower), caps=goal.caps)
                for goal, lower in self._lower.items()
                if lower < math.inf and any(goal.weights) and _within([bound], [goal.bound])
            )
            for objective in OBJECTIVES:
                goal = Goal(ALONE[objective], bound)
                if self.knows(goal) and (lower := self.lower(goal)) < math.inf:
                    known = run.lower_bounds.get((bound, objective), 0)
                    run.lower_bounds[bound, objective] = max(known, _rounded_down(lower))

    def log_line(self, goal: Goal, seconds: float) -> Solve:
        """Describe the goal's best timetable and lower bound, after a solve that took so long."""
        best, lower = goal.best(self.run.archive.front(goal.bound)), self.lower(goal)
        return Solve(
            objective=goal.sole or "weighted",
            weights=None if goal.sole else goal.weights,
            perturbation_bound=goal.bound,
            lecturers_cap=goal.caps[0],
            students_cap=goal.caps[1],
            status=self.status(goal),
            seconds=seconds,
            lecturers=best.lecturers if best else None,
            students=best.students if best else None,
            value=goal.value(best) if best else None,
            lower_bound=min(lower, goal.value(best)) if best else lower if lower < math.inf else None,
            gap=gap_of(goal.value(best), lower) if best else None,
        )

    def status(self, goal: Goal) -> Status:
        best = goal.best(self.run.archive.front(goal.bound))
        if best is None:
            return "infeasible" if self.lower(goal) == math.inf else "nothing_found"
        gap = gap_of(goal.value(best), self.lower(goal))
        return "optimal" if gap == 0 else "within_gap" if gap <= self.run.settings.gap else "feasible"

    def _holding(self, goal: Goal) -> list[float]:
        return [
            lower
            for known, lower in self._lower.items()
            if (known.weights == goal.weights or lower == math.inf)
            and _within((goal.bound, *goal.caps), (known.bound, *known.caps))
        ]
