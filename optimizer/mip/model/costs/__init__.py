"""The two objectives as linear expressions.

Each criterion is a function named for it. What it yields can never be less than the true count, and equals it when
minimised. So a cap on an objective is exact, but a solution's own value may be too high: ask the scorer for it.
In a model without rooms, what depends on rooms is counted at its least, which keeps that model a relaxation.
"""

from optimizer.criteria import LECTURER_WEIGHTS, RULE_CRITERIA, STUDENT_WEIGHTS
from optimizer.mip.model.costs import compact_days, courses, curricula, lecturers
from optimizer.mip.model.limit_rules import limit_costs
from optimizer.mip.model.linear import Sum, total
from optimizer.mip.model.relations import relation_costs
from optimizer.mip.model.variables import Variables
from optimizer.run import Objective

CRITERIA_OF = {"lecturers": LECTURER_WEIGHTS, "students": STUDENT_WEIGHTS}


def cost(variables: Variables, objective: Objective) -> Sum:
    """Return the objective, and add the variables and rows that it needs to the model."""
    weights = {name: weight for name in CRITERIA_OF[objective] if (weight := variables.problem.weight[name])}
    parts: list[Sum] = []
    for area in (courses, lecturers, curricula, compact_days):
        parts += area.costs(variables, weights)
    if factor := weights.get(RULE_CRITERIA[objective]):
        parts.append(factor * total((*limit_costs(variables, objective), *relation_costs(variables, objective))))
    return total(parts)
