"""Solves a linear model with Gurobi."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from threading import RLock
from typing import Any

from optimizer.clock import Clock
from optimizer.errors import EngineUnavailable
from optimizer.mip.model.linear import Hint, Model, Outcome, Sum
from optimizer.mip.solvers.interruption import wait_for
from optimizer.text import Text, say

_current: ContextVar[Any] = ContextVar("gurobi_environment", default=None)
_open: list[Any] = []
"""The environments of all threads. Each takes a seat of the licence."""
_starting = RLock()


def starts() -> bool:
    """Tell whether Gurobi starts. The check never competes for a seat with a run of this process."""
    with _starting:
        if _open:
            return True
        try:
            with environment():
                return True
        except EngineUnavailable:
            return False


@contextmanager
def environment() -> Iterator[Any]:
    """Yield a silent Gurobi environment: that of the enclosing block, if there is one.

    A licence fault, now or while it is in use, becomes EngineUnavailable.
    """
    other = say("Choose the engine “search” or “cpsat” instead: they need no licence.")
    try:
        import gurobipy
    except ImportError as error:
        raise EngineUnavailable(say("Gurobi is not installed here."), other) from error
    started = False
    try:
        with nullcontext(_current.get()) if _current.get() else _new_environment() as env:
            started = True
            yield env
    except gurobipy.GurobiError as error:
        if started and error.errno not in (gurobipy.GRB.Error.SIZE_LIMIT_EXCEEDED, gurobipy.GRB.Error.NO_LICENSE):
            raise
        raise EngineUnavailable(_reason(error), other) from error


@contextmanager
def _new_environment() -> Iterator[Any]:
    import gurobipy

    with _starting:
        env = gurobipy.Env(params={"OutputFlag": 0})
        _open.append(env)
    token = _current.set(env)
    try:
        yield env
    finally:
        _current.reset(token)
        env.dispose()
        _open.remove(env)


def _reason(error: Any) -> Text:
    from gurobipy import GRB

    if error.errno == GRB.Error.SIZE_LIMIT_EXCEEDED:
        return say("This term is too large for the size-limited Gurobi licence that is installed here.")
    if "expired" in str(error).lower():
        return say("The Gurobi licence has expired.")
    return say("No valid Gurobi licence was found. Gurobi says: %(message)s", message=str(error).strip())


def try_size(env: Any, variables: int) -> None:
    """Solve an empty model of this size, because a licence reveals its limit only by refusing a model."""
    import gurobipy

    with gurobipy.Model(env=env) as mip:
        mip.addVars(variables)
        mip.optimize()


def solve(
    model: Model, objective: Sum, clock: Clock, parameters: Mapping[str, float], hint: Hint | None = None
) -> Outcome:
    """Minimise the objective, with `hint` as the warm start."""
    with environment() as env:
        import gurobipy
        from gurobipy import GRB

        with gurobipy.Model(env=env) as mip:
            variables = [mip.addVar(ub=upper, vtype=GRB.BINARY if upper == 1 else GRB.INTEGER) for upper in model.upper]

            def expression(terms: dict[int, float]) -> gurobipy.LinExpr:
                return gurobipy.LinExpr(list(terms.values()), [variables[number] for number in terms])

            for terms, low, high in model.rows:
                if clock.expired:
                    return Outcome()
                sides = {GRB.EQUAL: low} if low == high else {GRB.GREATER_EQUAL: low, GRB.LESS_EQUAL: high}
                for sense, limit in sides.items():
                    if math.isfinite(limit):
                        mip.addLConstr(expression(terms), sense, limit)
            mip.setObjective(expression(objective.terms) + objective.constant, GRB.MINIMIZE)
            for number, value in (hint or {}).items():
                variables[number].Start = value
            for name, setting in parameters.items():
                mip.setParam(name, setting)
            wait_for(mip.optimize, mip.terminate, lambda: clock.expired)
            # Every variable is bounded, so the model is never unbounded.
            if mip.Status in (GRB.INFEASIBLE, GRB.INF_OR_UNBD):
                return Outcome(bound=math.inf, finished=True)
            return Outcome(
                values=[round(value) for value in mip.getAttr("X", variables)] if mip.SolCount else None,
                bound=getattr(mip, "ObjBound", -math.inf) if variables else objective.constant,
                finished=mip.Status == GRB.OPTIMAL,
            )
