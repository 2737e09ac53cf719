"""Anneals many timetables side by side, each towards its own part of a front.

Where an anneal ends up is mostly decided while it is hot, and by luck. So after each stage, one that is doing badly
may take over the timetable of another that does better by its own weights.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from optimizer.archive import Candidate
from optimizer.fronts import Point
from optimizer.search.annealer import Anneal, AnnealResult
from optimizer.search.temperatures import sampling
from optimizer.search.thread_pool import AnnealerPool
from optimizer.settings import Bound

HEAT = 0.4
"""The temperature at which the main cooling begins, as a share of the typical cost of a move."""
MOST_STAGES = 30
LEAST_MOVES_PER_UNIT = 60
"""A stage needs at least this many moves per unit, or its mean cost says too little to compare members by."""
WEIGHTED_TAKEOVER = 0.3
"""The chance, per stage, that a member looks for a better timetable. A higher one would soon make them all alike."""
FRONT_TAKEOVER = 0.08
"""The chance is lower for fronts, which need more variety."""
RESERVE = 0.5
"""The part of a bound that is kept free is this factor times the square root of what the bound allows beyond ω."""
RESERVE_HEATS = (0.02, 0.15)
"""Below the first of these heats nothing is kept free, and above the second the whole reserve is."""


class Target(NamedTuple):
    """The weights and the bound that an anneal works towards."""

    weights: Point
    bound: Bound

    def cost(self, point: Point) -> float:
        return self.weights[0] * point[0] + self.weights[1] * point[1]

    def best(self, pool: AnnealerPool) -> Candidate:
        return min(pool.fronts[self.bound], key=lambda candidate: self.cost(candidate.point))


def anneal_together(pool: AnnealerPool, targets: Sequence[Target], share: float) -> None:
    """Anneal one timetable per target, in stages, with this share of what is left of the budget."""
    left = pool.budget.part(share)
    moves = left() / len(targets)
    if moves < 1:
        return
    starts = [target.best(pool) for target in targets]
    scales = pool.scales(
        [sampling(start, target.weights, moves / 10) for start, target in zip(starts, targets, strict=True)]
    )
    stages = int(max(3, min(MOST_STAGES, moves / (LEAST_MOVES_PER_UNIT * pool.units))))
    schedules = [scale.melting_and_cooling(HEAT, stages) for scale in scales]
    prices = [0.0] * len(targets)
    for stage in range(stages):
        # The speed changes with the temperature, so each stage divides anew what is left.
        moves = left() / (stages - stage) / len(targets)
        if moves < 1:
            return
        anneals = []
        for start, target, scale, schedule, price in zip(starts, targets, scales, schedules, prices, strict=True):
            reserve = _reserve(pool, target, schedule[stage] / scale.typical)
            anneals.append(Anneal(start, *target, schedule[stage : stage + 2], int(moves), reserve, price))
        results = pool.anneal(anneals)
        starts = [_next_start(pool, target, own, results) for target, own in zip(targets, results, strict=True)]
        prices = [result.price for result in results]


def _reserve(pool: AnnealerPool, target: Target, heat: float) -> float | None:
    """Return how much of the bound to keep free at this heat, or None.

    While the bound is used up, a unit can leave its previous period only at the moment that another returns.
    """
    if target.bound is None or heat < RESERVE_HEATS[0]:
        return None
    assert pool.run.minimum
    leeway = max(0, target.bound - pool.run.minimum.value)
    return RESERVE * math.sqrt(leeway) * min(1, heat / RESERVE_HEATS[1])


def _next_start(pool: AnnealerPool, target: Target, own: AnnealResult, results: Sequence[AnnealResult]) -> Candidate:
    """Return a member's own last timetable or, now and then, that of a member who does better by its weights."""
    if pool.random.random() >= (WEIGHTED_TAKEOVER if pool.run.settings.weighted else FRONT_TAKEOVER):
        return own.end
    better = [o for o in results if o.end.within(target.bound) and target.cost(o.mean) < target.cost(own.mean)]
    return pool.random.choice(better).end if better else own.end
