"""Tells which engines can run here, and holds an engine's licence for the length of a run."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module

from optimizer.mip.model.options import Options
from optimizer.mip.solvers import gurobi
from optimizer.problem import Problem
from optimizer.settings import Engine


def load_solvers() -> None:
    """Import CP-SAT and PDLP now, so that importing them does not use up the time of a solve."""
    for module in ("sat.python.cp_model_helper", "math_opt.core.python.solver", "math_opt.parameters_pb2"):
        import_module(f"ortools.{module}")


def available_engines() -> tuple[Engine, ...]:
    """List the engines that start. Whether a licence is too small for a term shows only when its model is solved."""
    return ("search", "cpsat", "gurobi") if gurobi.starts() else ("search", "cpsat")


@contextmanager
def reserved_engine(engine: Engine, problem: Problem) -> Iterator[None]:
    """Take one seat of the engine's licence, which all solves in the block share.

    Raises EngineUnavailable, with the reason and an alternative, if the engine cannot start or if its licence is
    plainly too small for the problem.
    """
    if engine != "gurobi":
        yield
        return
    with gurobi.environment() as env:
        gurobi.try_size(env, Options(problem).start_count)
        yield
