"""Anneals many timetables side by side, each towards its own part of a front.

Where an anneal ends up is mostly decided while it is hot, and by luck. So after each stage, one that is doing badly
may take over the timetable of another that does better by its own weights.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from optimizer.archive import Candidate
from optimizer.fronts import Point
from optimizer.search.crew import Crew
from optimizer.search.temperatures import Scale, sampling
from optimizer.search.walker import Leg, Outcome
from optimizer.settings import Bound

HEAT = 0.6
MOST_STAGES = 30
LEAST_MOVES_PER_UNIT = 60
"""In one stage, for its mean cost to say something."""
TAKEOVER = 0.3
"""The chance, per stage, that one looks for a better timetable. More would soon make them all alike."""


class Goal(NamedTuple):
    weights: Point
    bound: Bound

    def cost(self, point: Point) -> float:
        return self.weights[0] * point[0] + self.weights[1] * point[1]

    def best(self, crew: Crew) -> Candidate:
        return min(crew.fronts[self.bound], key=lambda candidate: self.cost(candidate.point))


def anneal_together(crew: Crew, goals: Sequence[Goal], share: float) -> None:
    """Spend this share of what is left of the budget."""
    moves = crew.budget.left * share / len(goals)
    if moves < 1:
        return
    samples = crew.travel([sampling(goal.best(crew), goal.weights, moves / 10) for goal in goals])
    stages = int(max(3, min(MOST_STAGES, moves / (LEAST_MOVES_PER_UNIT * crew.units))))
    schedules = [Scale.of(sample.rises).cooling(HEAT, stages) for sample in samples]
    legs = [Leg(goal.best(crew), goal.weights, goal.bound, (), 0) for goal in goals]
    for stage in range(stages):
        # The speed changes with the temperature, so each stage divides anew what is left.
        part = share * (stages - stage) / stages / (1 - share * stage / stages)
        moves = crew.budget.left * part / (stages - stage) / len(goals)
        if moves < 1:
            return
        legs = [
            replace(leg, temperatures=schedule[stage : stage + 2], moves=int(moves))
            for leg, schedule in zip(legs, schedules, strict=True)
        ]
        outcomes = crew.travel(legs)
        legs = [
            replace(leg, start=_next_start(crew, goal, own, outcomes))
            for leg, goal, own in zip(legs, goals, outcomes, strict=True)
        ]


def _next_start(crew: Crew, goal: Goal, own: Outcome, outcomes: Sequence[Outcome]) -> Candidate:
    if crew.random.random() >= TAKEOVER:
        return own.end
    better = [o for o in outcomes if o.end.within(goal.bound) and goal.cost(o.mean) < goal.cost(own.mean)]
    return crew.random.choice(better).end if better else own.end
