"""Anneals many timetables side by side, each towards its own part of a front.

Where an anneal ends up is mostly decided while it is hot, and by luck. So after each stage, one that is doing badly
may take over the timetable of another that does better by its own weights.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from optimizer.archive import Candidate
from optimizer.fronts import Point
from optimizer.search.temperatures import sampling
from optimizer.search.thread_pool import Crew
from optimizer.search.walker import Leg, Outcome
from optimizer.settings import Bound

HEAT = 0.4
MOST_STAGES = 30
LEAST_MOVES_PER_UNIT = 60
"""In one stage, for its mean cost to say something."""
WEIGHTED_TAKEOVER = 0.3
"""The chance, per stage, that one looks for a better timetable. More would soon make them all alike."""
FRONT_TAKEOVER = 0.08
"""A front needs more variety."""
RESERVE = 0.5
"""Times the square root of what a bound allows beyond the minimum."""
RESERVE_HEATS = (0.02, 0.15)
"""There is no reserve below the first, and all of it above the second."""


class Goal(NamedTuple):
    weights: Point
    bound: Bound

    def cost(self, point: Point) -> float:
        return self.weights[0] * point[0] + self.weights[1] * point[1]

    def best(self, crew: Crew) -> Candidate:
        return min(crew.fronts[self.bound], key=lambda candidate: self.cost(candidate.point))


def anneal_together(crew: Crew, goals: Sequence[Goal], share: float) -> None:
    """Spend this share of what is left of the budget."""
    left = crew.budget.part(share)
    moves = left() / len(goals)
    if moves < 1:
        return
    starts = [goal.best(crew) for goal in goals]
    scales = crew.scales([sampling(start, goal.weights, moves / 10) for start, goal in zip(starts, goals, strict=True)])
    stages = int(max(3, min(MOST_STAGES, moves / (LEAST_MOVES_PER_UNIT * crew.units))))
    schedules = [scale.melting_and_cooling(HEAT, stages) for scale in scales]
    prices = [0.0] * len(goals)
    for stage in range(stages):
        # The speed changes with the temperature, so each stage divides anew what is left.
        moves = left() / (stages - stage) / len(goals)
        if moves < 1:
            return
        legs = []
        for start, goal, scale, schedule, price in zip(starts, goals, scales, schedules, prices, strict=True):
            reserve = _reserve(crew, goal, schedule[stage] / scale.typical)
            legs.append(Leg(start, *goal, schedule[stage : stage + 2], int(moves), reserve, price))
        outcomes = crew.travel(legs)
        starts = [_next_start(crew, goal, own, outcomes) for goal, own in zip(goals, outcomes, strict=True)]
        prices = [outcome.price for outcome in outcomes]


def _reserve(crew: Crew, goal: Goal, heat: float) -> float | None:
    """While the bound is used up, a unit can leave its previous period only at the moment that another returns."""
    if goal.bound is None or heat < RESERVE_HEATS[0]:
        return None
    assert crew.run.minimum
    leeway = max(0, goal.bound - crew.run.minimum.value)
    return RESERVE * math.sqrt(leeway) * min(1, heat / RESERVE_HEATS[1])


def _next_start(crew: Crew, goal: Goal, own: Outcome, outcomes: Sequence[Outcome]) -> Candidate:
    if crew.random.random() >= (WEIGHTED_TAKEOVER if crew.run.settings.weighted else FRONT_TAKEOVER):
        return own.end
    better = [o for o in outcomes if o.end.within(goal.bound) and goal.cost(o.mean) < goal.cost(own.mean)]
    return crew.random.choice(better).end if better else own.end
