"""Solves a linear model with CP-SAT.

The model goes in as protobuf text, which is several times quicker than a Python call per row, and spares the import of
`cp_model` with pandas.
"""

import math
from collections.abc import Iterator, Mapping
from fractions import Fraction
from threading import Event
from typing import TYPE_CHECKING

from optimizer.clock import Clock
from optimizer.mip.model.linear import Hint, Model, Outcome, OutOfTime, Row, Sum
from optimizer.mip.solvers.interruption import wait_for

if TYPE_CHECKING:
    from ortools.sat.python.cp_model_helper import CpModelProto, CpSolverResponse, SatParameters

Parameters = Mapping[str, bool | int | float | str | list[str]]

FINEST_SCALE = 10**9
LARGEST_SUM = 2**58


def solve(
    model: Model, objective: Sum, clock: Clock, parameters: Parameters, hint: Hint | None = None, patience: float = 1
) -> Outcome:
    """Minimise the objective. Once the share `patience` of the remaining time has passed, stop at any solution."""
    from ortools.sat.python import cp_model_helper as sat

    factors, scale = _whole(model, objective.terms)
    proto = sat.CpModelProto()
    try:
        for text in _model_text(model, factors, objective.constant * scale, hint or {}, clock):
            _merge(proto, text)
    except OutOfTime:
        return Outcome()
    response = _run(proto, parameters, clock, patience)
    status = response.status
    if status == sat.CpSolverStatus.MODEL_INVALID:
        raise RuntimeError(f"CP-SAT refused the model: {response.solution_info}")
    if status == sat.CpSolverStatus.INFEASIBLE:
        return Outcome(bound=math.inf, finished=True)
    solved = status in (sat.CpSolverStatus.OPTIMAL, sat.CpSolverStatus.FEASIBLE)
    # A solve that is stopped early reports a bound of 0 without having proven it.
    bound = response.inner_objective_lower_bound
    return Outcome(
        values=list(response.solution) if solved else None,
        bound=objective.constant + bound / scale if solved or bound else model.span(objective)[0],
        finished=status == sat.CpSolverStatus.OPTIMAL,
    )


def _run(proto: "CpModelProto", parameters: Parameters, clock: Clock, patience: float) -> "CpSolverResponse":
    from ortools.sat.python import cp_model_helper as sat

    found = Event()

    class OnSolution(sat.SolutionCallback):
        def OnSolutionCallback(self) -> None:
            found.set()

    settings = sat.SatParameters()
    _merge(settings, " ".join(f"{key}: {value}" for key, value in {"catch_sigint_signal": False, **parameters}.items()))
    solver, callback = sat.SolveWrapper(), OnSolution()
    solver.set_parameters(settings)
    if patience < 1:
        solver.add_solution_callback(callback)
    patient = clock.part(patience * clock.remaining)
    return wait_for(
        lambda: solver.solve(proto),
        solver.stop_search,
        lambda: clock.expired or (patient.expired and found.is_set()),
    )


def _merge(message: "CpModelProto | SatParameters", text: str) -> None:
    if not message.merge_text_format(text):
        raise RuntimeError(f"CP-SAT cannot read {text[:200]}")


def _model_text(model: Model, objective: dict[int, int], offset: float, hint: Hint, clock: Clock) -> Iterator[str]:
    yield "".join(f"variables{{domain:[0,{upper}]}}" for upper in model.upper)
    for first in range(0, len(model.rows), 1000):
        if clock.expired:
            raise OutOfTime
        yield "".join(_row_text(model, row) for row in model.rows[first : first + 1000])
    if objective:
        yield f"objective{{vars:{list(objective)} coeffs:{list(objective.values())} offset:{offset}}}"
    if hint:
        yield f"solution_hint{{vars:{list(hint)} values:{list(hint.values())}}}"


def _row_text(model: Model, row: Row) -> str:
    factors, scale = _whole(model, row.terms)
    low = math.ceil(max(row.low * scale, -2 * LARGEST_SUM))
    high = math.floor(min(row.high * scale, 2 * LARGEST_SUM))
    if low > high:
        return "constraints{bool_or{}}"
    plain_count = all(factor == 1 and model.upper[variable] == 1 for variable, factor in factors.items())
    if plain_count and low <= high == 1:
        return f"constraints{{{'exactly_one' if low == 1 else 'at_most_one'}{{literals:{list(factors)}}}}}"
    return f"constraints{{linear{{vars:{list(factors)} coeffs:{list(factors.values())} domain:[{low},{high}]}}}}"


def _whole(model: Model, terms: dict[int, float]) -> tuple[dict[int, int], float]:
    """Scale the factors to whole numbers, as CP-SAT needs them, and return them with the scale.

    Where no scale is exact they are rounded down, so that a cap cuts off no solution and a lower bound stays valid.
    """
    if all(isinstance(factor, int) for factor in terms.values()):
        return {variable: int(factor) for variable, factor in terms.items() if factor}, 1
    largest = sum(abs(factor) * model.upper[variable] for variable, factor in terms.items())
    finest = min(FINEST_SCALE, LARGEST_SUM / (1 + largest))
    scale = 1
    for factor in set(terms.values()):
        fraction = Fraction(factor).limit_denominator(10**6)
        scale = math.lcm(scale, fraction.denominator)
        if scale > finest or not math.isclose(fraction, factor, rel_tol=1e-13, abs_tol=1e-13):
            rounded = {variable: math.floor(factor * finest) for variable, factor in terms.items()}
            return {variable: whole for variable, whole in rounded.items() if whole}, finest
    return {variable: whole for variable, factor in terms.items() if (whole := round(factor * scale))}, scale
