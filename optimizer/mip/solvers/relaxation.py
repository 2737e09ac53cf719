"""Solves one goal's linear relaxation with PDLP, for an exact engine, which needs no compiled code.

PDLP is called through MathOpt, the one interface to it that can be interrupted and then still returns its prices.
"""

import math
from typing import TYPE_CHECKING

import numpy as np

from optimizer.clock import Clock
from optimizer.mip.model.linear import Model, Sum
from optimizer.mip.solvers.interruption import wait_for

if TYPE_CHECKING:
    from ortools.math_opt.model_pb2 import ModelProto

MOST_ITERATIONS = 20_000
ROUGH = 1.5e-3
FINE = 4e-4


def relax(model: Model, objective: Sum, clock: Clock, accuracy: float = ROUGH) -> float:
    """Solve the relaxation. If the clock expires first, the bound is the one reached by then."""
    from ortools.math_opt import callback_pb2, model_parameters_pb2, parameters_pb2
    from ortools.math_opt.core.python import solver
    from ortools.util.python.solve_interrupter import SolveInterrupter

    parameters = parameters_pb2.SolveParametersProto(threads=1, iteration_limit=MOST_ITERATIONS)
    # Without this setting, PDLP stops at prices that are much worse than the bound it reports.
    parameters.pdlp.handle_some_primal_gradients_on_finite_bounds_as_residuals = False
    criteria = parameters.pdlp.termination_criteria.simple_optimality_criteria
    criteria.eps_optimal_relative = criteria.eps_optimal_absolute = accuracy
    program, interrupter = _program(model, objective), SolveInterrupter()
    result = wait_for(
        lambda: solver.solve(
            program,
            parameters_pb2.SOLVER_TYPE_PDLP,
            parameters_pb2.SolverInitializerProto(),
            parameters,
            model_parameters_pb2.ModelSolveParametersProto(),
            None,
            callback_pb2.CallbackRegistrationProto(),
            None,
            interrupter.pybind_interrupter,
        ),
        interrupter.interrupt,
        lambda: clock.expired,
    )
    prices = list(result.solutions[0].dual_solution.dual_values.values) if result.solutions else []
    if not result.solutions or len(prices) != len(model.rows) or not all(map(math.isfinite, prices)):
        return -math.inf
    return priced_bound(model, objective, prices)


def _program(model: Model, objective: Sum) -> "ModelProto":
    from ortools.math_opt.model_pb2 import ModelProto

    program, count = ModelProto(), len(model.upper)
    program.variables.ids.extend(range(count))
    program.variables.lower_bounds.extend([0] * count)
    program.variables.upper_bounds.extend(model.upper)
    program.variables.integers.extend([False] * count)
    costs = program.objective.linear_coefficients
    costs.ids.extend(sorted(objective.terms))
    costs.values.extend(objective.terms[variable] for variable in costs.ids)
    program.linear_constraints.ids.extend(range(len(model.rows)))
    program.linear_constraints.lower_bounds.extend(row.low for row in model.rows)
    program.linear_constraints.upper_bounds.extend(row.high for row in model.rows)
    matrix = program.linear_constraint_matrix
    for i, row in enumerate(model.rows):
        columns = sorted(row.terms)
        matrix.row_ids.extend([i] * len(columns))
        matrix.column_ids.extend(columns)
        matrix.coefficients.extend([row.terms[variable] for variable in columns])
    return program


def priced_bound(model: Model, objective: Sum, prices: list[float]) -> float:
    """Return the Lagrangian bound. It holds for any prices of the rows, so an inexact solver cannot make it wrong."""
    reduced = [0.0] * len(model.upper)
    for variable, factor in objective.terms.items():
        reduced[variable] = factor
    bound = objective.constant
    for row, price in zip(model.rows, prices, strict=True):
        side = row.low if price > 0 else row.high
        if price and math.isfinite(side):
            bound += price * side
            for variable, factor in row.terms.items():
                reduced[variable] -= price * factor
    return bound + float(np.minimum(reduced, 0) @ np.array(model.upper))
