"""What improves and what worsens in going from one timetable to another, counted in cases."""

from collections.abc import Mapping
from dataclasses import dataclass

from optimizer import Problem
from planning.runs.costs import Cost
from planning.runs.models import Timetable

NOTICEABLE = 0.05
"""Counts are shown to one decimal, so a smaller change would read as zero."""


def gains_and_losses(problem: Problem, changes: Mapping[str, float]) -> tuple[list[Cost], list[Cost]]:
    """Return the counts that fall and those that rise, each as a positive amount, the costliest first."""
    weighty = [(name, change) for name, change in changes.items() if problem.weight[name] and abs(change) >= NOTICEABLE]
    weighty.sort(key=lambda item: -abs(item[1]) * problem.weight[item[0]])
    costs = [(change < 0, Cost(name, abs(change), problem.weight[name])) for name, change in weighty]
    return [cost for falls, cost in costs if falls], [cost for falls, cost in costs if not falls]


@dataclass(frozen=True)
class TradeOff:
    start: Timetable
    end: Timetable
    gains: list[Cost]
    losses: list[Cost]

    @property
    def lecturers(self) -> float:
        return self.end.lecturers - self.start.lecturers

    @property
    def students(self) -> float:
        return self.end.students - self.start.students

    @property
    def perturbations(self) -> int:
        return self.end.perturbations - self.start.perturbations


def trade_off(problem: Problem, start: Timetable, end: Timetable) -> TradeOff:
    changes = {name: end.criteria.get(name, 0) - start.criteria.get(name, 0) for name in problem.weight}
    return TradeOff(start, end, *gains_and_losses(problem, changes))
