"""A timetable's costs, criterion by criterion."""

from collections.abc import Mapping
from dataclasses import dataclass

from optimizer import Problem
from optimizer.criteria import LECTURER_WEIGHTS, RULE_CRITERIA, STUDENT_WEIGHTS
from planning.runs.wording import OBJECTIVES
from planning.terms.wording import CRITERIA


@dataclass(frozen=True)
class Cost:
    criterion: str
    amount: float
    weight: float

    @property
    def value(self) -> float:
        return self.amount * self.weight

    @property
    def text(self) -> str:
        return CRITERIA[self.criterion].count(self.amount)

    @property
    def label(self) -> str:
        return str(CRITERIA[self.criterion].label)

    @property
    def explanation(self) -> str:
        return str(CRITERIA[self.criterion].explanation)


@dataclass(frozen=True)
class CostBreakdown:
    """One group's costs, the largest first. Criteria without weight are left out."""

    title: str
    costs: list[Cost]
    avoided: list[Cost]

    @property
    def total(self) -> float:
        return sum(cost.value for cost in self.costs)


def cost_breakdowns(problem: Problem, criteria: Mapping[str, float]) -> list[CostBreakdown]:
    """Return the lecturers' costs and the students' costs, given the count of each criterion.

    A timetable that an earlier release stored has no count for the criteria that were added since.
    """
    found = []
    unused = () if any(not rule.hard for rule in problem.rules) else RULE_CRITERIA.values()
    for objective, names in (("lecturers", LECTURER_WEIGHTS), ("students", STUDENT_WEIGHTS)):
        counted = (name for name in names if problem.weight[name] and name not in unused)
        costs = [Cost(name, criteria.get(name, 0), problem.weight[name]) for name in counted]
        costs.sort(key=lambda cost: -cost.value)
        found.append(
            CostBreakdown(
                str(OBJECTIVES[objective]), [c for c in costs if c.amount], [c for c in costs if not c.amount]
            )
        )
    return found
