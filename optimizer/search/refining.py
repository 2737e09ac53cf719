"""Short, mild anneals from the points that would be reported, to carry what was found at one to its neighbours."""

from typing import NamedTuple

from optimizer.archive import Candidate
from optimizer.fronts import Point, thin
from optimizer.search.population import Goal
from optimizer.search.temperatures import Scale, sampling
from optimizer.search.thread_pool import Crew
from optimizer.search.walker import Leg, Outcome

MOVES_PER_UNIT = 150
HEATS = (0.02, 0.11)
"""The range of their first temperatures, in typical costs of a move. Hotter ones lose what a long anneal has built."""
FROM_NEXT_BOUND = 0.35
FROM_ELSEWHERE_ON_THE_FRONT = 0.3
NEWCOMERS_CHANCES = 3
LEGS_PER_ROUND = 32
STAGES = 5
TIE_BREAK = 0.004
"""How much the other objective counts at an anchor, when both are scaled to the front's extent."""


def direction(front: list[Candidate], lecturers: float) -> Point:
    """Weights that give lecturers this share, once both objectives are scaled to the front's extent."""
    width, height = front[-1].lecturers - front[0].lecturers, front[0].students - front[-1].students
    ratio = height / width if len(front) > 1 else 1
    return _normalised(lecturers * ratio, 1 - lecturers)


def _normalised(lecturers: float, students: float) -> Point:
    return lecturers / (lecturers + students), students / (lecturers + students)


class Attempt(NamedTuple):
    goal: Goal
    start: Candidate
    scale: Scale
    chances: int
    """How often it may be continued."""


def refine(crew: Crew, share: float) -> None:
    """Spend this share of what is left of the budget."""
    left = crew.budget.part(share)
    attempts: list[Attempt] = []
    while (moves := int(min(MOVES_PER_UNIT * crew.units, left() / LEGS_PER_ROUND))) >= STAGES:
        attempts += _new_attempts(crew, LEGS_PER_ROUND - len(attempts), moves / 20)
        legs = []
        for goal, start, scale, _ in attempts:
            heat = HEATS[0] * (HEATS[1] / HEATS[0]) ** crew.random.random()
            legs.append(Leg(start, *goal, scale.cooling(heat, STAGES), moves - moves // 20))
        attempts = _promising(crew, attempts, crew.travel(legs))
        if moves < MOVES_PER_UNIT * crew.units:
            return


def _new_attempts(crew: Crew, count: int, sampling_moves: float) -> list[Attempt]:
    goals = crew.random.choices(_goals(crew), k=count)
    scales = crew.scales([sampling(point, goal.weights, sampling_moves) for goal, point in goals])
    starts = [_start(crew, goal, point) for goal, point in goals]
    return [
        Attempt(goal, start, scale, 0 if start in crew.fronts[goal.bound] else NEWCOMERS_CHANCES)
        for (goal, _), start, scale in zip(goals, starts, scales, strict=True)
    ]


def _promising(crew: Crew, attempts: list[Attempt], outcomes: list[Outcome]) -> list[Attempt]:
    """A start from another bound seldom beats a polished point at once, so those that came closest go on."""
    continued = [
        Attempt(goal, outcome.end, scale, chances - 1)
        for (goal, _, scale, chances), outcome in zip(attempts, outcomes, strict=True)
        if chances and outcome.end.within(goal.bound)
    ]
    continued.sort(key=lambda a: (a.goal.cost(a.start.point) - a.goal.cost(a.goal.best(crew).point)) / a.scale.typical)
    return continued[: LEGS_PER_ROUND // 4]


def _goals(crew: Crew) -> list[tuple[Goal, Candidate]]:
    """For each point, the direction in which moving it adds most hypervolume."""
    goals = []
    for bound, front in crew.fronts.items():
        points = [front[i] for i in thin([candidate.point for candidate in front], max(3, crew.run.settings.points))]
        goals.append((Goal(direction(front, 1 - TIE_BREAK), bound), points[0]))
        goals.append((Goal(direction(front, TIE_BREAK), bound), points[-1]))
        for left, point, right in zip(points, points[1:], points[2:], strict=False):
            weights = _normalised(left.students - point.students, right.lecturers - point.lecturers)
            goals.append((Goal(weights, bound), point))
        if len(points) < 3:
            goals.append((Goal(direction(front, crew.random.random()), bound), crew.random.choice(points)))
    return goals


def _start(crew: Crew, goal: Goal, point: Candidate) -> Candidate:
    """The point itself, another of its front, or the best for the same weights under the next bound either way."""
    bounds, draw = crew.run.bounds, crew.random.random()
    if draw < FROM_NEXT_BOUND:
        neighbour = bounds.index(goal.bound) + crew.random.choice((-1, 1))
        if 0 <= neighbour < len(bounds):
            return Goal(goal.weights, bounds[neighbour]).best(crew)
    return crew.random.choice(crew.fronts[goal.bound]) if draw > 1 - FROM_ELSEWHERE_ON_THE_FRONT else point
