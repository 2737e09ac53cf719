"""A model with its costs, from which the model for any one goal is put together without building it again."""

import math

from optimizer.clock import Clock
from optimizer.fronts import TOLERANCE
from optimizer.mip.goals import OBJECTIVES, Goal
from optimizer.mip.model.costs import cost
from optimizer.mip.model.formulation import perturbations
from optimizer.mip.model.linear import Model, Row, Sum, total
from optimizer.mip.model.variables import Variables
from optimizer.run import Objective


class ObjectiveModel:
    def __init__(self, variables: Variables) -> None:
        self.variables = variables
        # Both objectives use these. They are exact, so they are made once, with their rows among those of the rules.
        for code in variables.problem.course:
            variables.busy(code)
            variables.days(code)
        self._costs: dict[Objective, tuple[Sum, list[Row]]] = {}

    def model_for(self, goal: Goal, clock: Clock) -> tuple[Model, Sum]:
        """Return the model and its objective. It has only the rows of the costs that the goal minimises or caps.

        The last row is the bound on perturbations, if there is one.
        """
        wanted = [
            (*self._cost(objective, clock), cap)
            for objective, weight, cap in zip(OBJECTIVES, goal.weights, goal.binding_caps, strict=True)
            if weight or cap is not None
        ]
        model = Model()
        model.upper, model.rows = self.variables.model.upper.copy(), self.variables.model.rows.copy()
        for amount, rows, cap in wanted:
            model.rows += rows
            if cap is not None:
                model.at_most(amount, cap + TOLERANCE / 2)
        if goal.bound is not None:
            moved = perturbations(self.variables)
            model.rows.append(Row(moved.terms, -math.inf, goal.bound - moved.constant))
        return model, self.objective(goal.weights, clock)

    def objective(self, weights: tuple[float, float], clock: Clock) -> Sum:
        pairs = zip(OBJECTIVES, weights, strict=True)
        return total(weight * self._cost(objective, clock)[0] for objective, weight in pairs if weight)

    def _cost(self, objective: Objective, clock: Clock) -> tuple[Sum, list[Row]]:
        if objective not in self._costs:
            own = self.variables.branch(clock)
            self._costs[objective] = cost(own, objective), own.model.rows
        return self._costs[objective]
