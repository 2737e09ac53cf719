"""A lower bound from the linear relaxation, by PDLP. On these models it is several times quicker than the simplex."""

import math

import numpy as np
from ortools.linear_solver.python import model_builder_helper as lp

from optimizer.clock import Clock
from optimizer.mip.linear import Model, Sum
from optimizer.mip.waiting import wait_for

MOST_ITERATIONS = 20_000


def relaxed_bound(model: Model, objective: Sum, clock: Clock, accuracy: float = 5e-4) -> float:
    """Minus infinity if there is none in time."""
    program = lp.ModelBuilderHelper()
    for v, upper in enumerate(model.upper):
        program.add_var()
        program.set_var_lower_bound(v, 0)
        program.set_var_upper_bound(v, upper)
    for v, a in objective.terms.items():
        program.set_var_objective_coefficient(v, a)
    for i, row in enumerate(model.rows):
        if i % 1024 == 0 and clock.expired:
            return -math.inf
        program.add_linear_constraint()
        program.set_constraint_lower_bound(i, row.low)
        program.set_constraint_upper_bound(i, row.high)
        for v, a in row.terms.items():
            program.add_term_to_constraint(i, v, a)
    solver = lp.ModelSolverHelper("pdlp")
    solver.set_solver_specific_parameters(
        "handle_some_primal_gradients_on_finite_bounds_as_residuals: false "
        f"num_threads: 1 termination_criteria {{ iteration_limit: {MOST_ITERATIONS} "
        f"simple_optimality_criteria {{ eps_optimal_relative: {accuracy} eps_optimal_absolute: {accuracy} }} }}"
    )
    wait_for(lambda: solver.solve(program), solver.interrupt_solve, lambda: clock.expired)
    if solver.status() != lp.SolveStatus.OPTIMAL:
        return -math.inf
    return priced_bound(model, objective, solver.dual_values().tolist())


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
