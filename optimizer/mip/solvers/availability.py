"""Tells which engines can run here. `available_engines` solves nothing, so a web page may ask it."""

from functools import lru_cache
from importlib import import_module
from time import monotonic

from optimizer.errors import EngineUnavailable
from optimizer.mip.model.options import Options
from optimizer.problem import Problem
from optimizer.settings import Engine

RECHECK_SECONDS = 300


def load_solvers() -> None:
    """Import CP-SAT and PDLP now, so that importing them does not use up the time of a solve."""
    for module in ("sat.python.cp_model_helper", "math_opt.core.python.solver", "math_opt.parameters_pb2"):
        import_module(f"ortools.{module}")


def available_engines() -> tuple[Engine, ...]:
    """List the engines that start. Whether a licence is too small for a term shows only when its model is solved."""
    return ("search", "cpsat", "gurobi") if _gurobi_starts(monotonic() // RECHECK_SECONDS) else ("search", "cpsat")


def require_engine(engine: Engine, problem: Problem | None = None) -> None:
    """Raise EngineUnavailable, with the reason and an alternative, if the engine cannot start.

    Given a problem, it also refuses at once a licence that is plainly too small for it. That calls the solver.
    """
    if engine == "gurobi":
        from optimizer.mip.solvers import gurobi

        with gurobi.environment() as env:
            if problem:
                gurobi.try_size(env, Options(problem).start_count)


@lru_cache(maxsize=1)
def _gurobi_starts(_interval: float) -> bool:
    """Try to start Gurobi. The answer is cached per interval, because checking a licence may mean asking a server."""
    try:
        require_engine("gurobi")
    except EngineUnavailable:
        return False
    return True
