"""Fairweek's optimizer. It knows nothing of the web application."""

from optimizer.errors import BoundsTooTight, EngineUnavailable, Impossible, InputError, NothingFound, OptimizerError
from optimizer.formats import read_problem
from optimizer.problem import Problem
from optimizer.result import Result
from optimizer.run import Progress
from optimizer.scoring import score
from optimizer.settings import Settings
from optimizer.solving import prepare, solve
from optimizer.timetable import Pin, Session

__all__ = [
    "BoundsTooTight",
    "EngineUnavailable",
    "Impossible",
    "InputError",
    "NothingFound",
    "OptimizerError",
    "Pin",
    "Problem",
    "Progress",
    "Result",
    "Session",
    "Settings",
    "prepare",
    "read_problem",
    "score",
    "solve",
]
