"""A lower bound from the linear relaxation, by PDLP. On these models it is several times quicker than the simplex."""

import math
from typing import NamedTuple

import numpy as np
from ortools.linear_solver.python import model_builder_helper as lp

from optimizer.clock import Clock
from optimizer.mip.linear import Model, Sum
from optimizer.mip.waiting import wait_for

# Without the first setting, PDLP stops at prices that are much worse than the bound it reports.
PDLP = """
    handle_some_primal_gradients_on_finite_bounds_as_residuals: false
    num_threads: 1
    termination_criteria {
        iteration_limit: 20000
        simple_optimality_criteria { eps_optimal_relative: %(accuracy)s eps_optimal_absolute: %(accuracy)s }
    }
"""
ROUGH = 1.5e-3
FINE = 4e-4


class Relaxed(NamedTuple):
    bound: float = -math.inf
    slope: float = 0
    """If the last row's upper limit changes, the bound still holds after changing by this much per unit."""


def relax(model: Model, objective: Sum, clock: Clock, accuracy: float = ROUGH) -> Relaxed:
    program = lp.ModelBuilderHelper()
    for v, upper in enumerate(model.upper):
        program.add_var()
        program.set_var_lower_bound(v, 0)
        program.set_var_upper_bound(v, upper)
    for v, a in objective.terms.items():
        program.set_var_objective_coefficient(v, a)
    for i, row in enumerate(model.rows):
        if i % 1024 == 0 and clock.expired:
            return Relaxed()
        program.add_linear_constraint()
        program.set_constraint_lower_bound(i, row.low)
        program.set_constraint_upper_bound(i, row.high)
        for v, a in row.terms.items():
            program.add_term_to_constraint(i, v, a)
    solver = lp.ModelSolverHelper("pdlp")
    solver.set_solver_specific_parameters(PDLP % {"accuracy": accuracy})
    wait_for(lambda: solver.solve(program), solver.interrupt_solve, lambda: clock.expired)
    if solver.status() != lp.SolveStatus.OPTIMAL:
        return Relaxed()
    prices = solver.dual_values().tolist()
    return Relaxed(priced_bound(model, objective, prices), min(0, prices[-1]) if prices else 0)


def priced_bound(model: Model, objective: Sum, prices: list[float]) -> float:
    """The Lagrangian bound. It is valid for any prices of the rows, so the solver's inaccuracy cannot make it wrong."""
    reduced = [0.0] * len(model.upper)
    for v, a in objective.terms.items():
        reduced[v] = a
    bound = objective.constant
    for row, price in zip(model.rows, prices, strict=True):
        side = row.low if price > 0 else row.high
        if price and math.isfinite(side):
            bound += price * side
            for v, a in row.terms.items():
                reduced[v] -= price * a
    return bound + float(np.minimum(reduced, 0) @ np.array(model.upper))
