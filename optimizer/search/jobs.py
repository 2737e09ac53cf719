"""One anneal: from a known timetable, in one direction, under one bound."""

from dataclasses import dataclass

import numpy as np

from optimizer.archive import Candidate
from optimizer.fronts import Point
from optimizer.search.budget import Budget
from optimizer.search.tables import UNBOUNDED
from optimizer.search.walker import Walker
from optimizer.settings import Bound

STEP = 5_000
"""Moves between two looks at the clock."""


@dataclass(frozen=True)
class Job:
    start: Candidate
    weights: Point
    bound: Bound
    heat: float
    """From 0, which only polishes the start, to 1, which forgets it."""
    seed: int


def anneal(walker: Walker, job: Job, budget: Budget) -> None:
    bound = UNBOUNDED if job.bound is None else job.bound
    walker.load(job.start, job.seed)
    rises = np.zeros(1000)
    walker.walk(STEP, 0, job.weights, bound, rises=rises)
    budget.moves += STEP
    rises = rises[rises > 0]
    cold, hot = np.quantile(rises, [0.03, 0.5]) * [0.1, 0.5] if len(rises) else (1, 1)
    while (spent := budget.spent) < 1:
        walker.walk(STEP, cold * (hot / cold) ** (job.heat * (1 - spent)), job.weights, bound)
        budget.moves += STEP
