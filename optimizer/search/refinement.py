"""Runs short, cool anneals from the points that would be reported, so that a gain at one reaches its neighbours."""

from typing import NamedTuple

from optimizer.archive import Candidate
from optimizer.fronts import Point, thin
from optimizer.search.annealer import Anneal, AnnealResult
from optimizer.search.population import Target
from optimizer.search.temperatures import Scale, sampling
from optimizer.search.thread_pool import AnnealerPool

MOVES_PER_UNIT = 150
HEATS = (0.02, 0.11)
"""The range of first temperatures, in typical costs of a move. Hotter anneals would undo what a long one has built."""
FROM_NEXT_BOUND = 0.35
FROM_ELSEWHERE_ON_THE_FRONT = 0.3
CONTINUATIONS = 3
"""How often an anneal may be continued if its start was not on its target's front."""
ANNEALS_PER_ROUND = 32
STAGES = 5
TIE_BREAK = 0.004
"""The weight of the other objective at an anchor, when both are scaled to the front's extent."""


def direction(front: list[Candidate], lecturers: float) -> Point:
    """Return weights that give lecturers this share, once both objectives are scaled to the front's extent."""
    width, height = front[-1].lecturers - front[0].lecturers, front[0].students - front[-1].students
    ratio = height / width if len(front) > 1 else 1
    return _normalised(lecturers * ratio, 1 - lecturers)


def _normalised(lecturers: float, students: float) -> Point:
    return lecturers / (lecturers + students), students / (lecturers + students)


class Attempt(NamedTuple):
    """A planned short anneal."""

    target: Target
    start: Candidate
    scale: Scale
    continuations: int
    """How many more times the anneal may be continued."""


def refine(pool: AnnealerPool, share: float) -> None:
    """Run rounds of short anneals, with this share of what is left of the budget."""
    left = pool.budget.part(share)
    attempts: list[Attempt] = []
    while (moves := int(min(MOVES_PER_UNIT * pool.units, left() / ANNEALS_PER_ROUND))) >= STAGES:
        attempts += _new_attempts(pool, ANNEALS_PER_ROUND - len(attempts), moves / 20)
        anneals = []
        for target, start, scale, _ in attempts:
            heat = HEATS[0] * (HEATS[1] / HEATS[0]) ** pool.random.random()
            anneals.append(Anneal(start, *target, scale.cooling(heat, STAGES), moves - moves // 20))
        attempts = _promising(pool, attempts, pool.anneal(anneals))
        if moves < MOVES_PER_UNIT * pool.units:
            return


def _new_attempts(pool: AnnealerPool, count: int, sampling_moves: float) -> list[Attempt]:
    targets = pool.random.choices(_targets(pool), k=count)
    scales = pool.scales([sampling(point, target.weights, sampling_moves) for target, point in targets])
    starts = [_start(pool, target, point) for target, point in targets]
    return [
        Attempt(target, start, scale, 0 if start in pool.fronts[target.bound] else CONTINUATIONS)
        for (target, _), start, scale in zip(targets, starts, scales, strict=True)
    ]


def _promising(pool: AnnealerPool, attempts: list[Attempt], results: list[AnnealResult]) -> list[Attempt]:
    """Pick the attempts to continue. A start from another bound seldom wins at once, so the closest ones go on."""
    continued = [
        Attempt(target, result.end, scale, continuations - 1)
        for (target, _, scale, continuations), result in zip(attempts, results, strict=True)
        if continuations and result.end.within(target.bound)
    ]
    continued.sort(
        key=lambda a: (a.target.cost(a.start.point) - a.target.cost(a.target.best(pool).point)) / a.scale.typical
    )
    return continued[: ANNEALS_PER_ROUND // 4]


def _targets(pool: AnnealerPool) -> list[tuple[Target, Candidate]]:
    """Pair each point to be reported with the weights along which improving it adds most hypervolume."""
    targets = []
    for bound, front in pool.fronts.items():
        points = [front[i] for i in thin([candidate.point for candidate in front], max(3, pool.run.settings.points))]
        targets.append((Target(direction(front, 1 - TIE_BREAK), bound), points[0]))
        targets.append((Target(direction(front, TIE_BREAK), bound), points[-1]))
        for left, point, right in zip(points, points[1:], points[2:], strict=False):
            weights = _normalised(left.students - point.students, right.lecturers - point.lecturers)
            targets.append((Target(weights, bound), point))
        if len(points) < 3:
            targets.append((Target(direction(front, pool.random.random()), bound), pool.random.choice(points)))
    return targets


def _start(pool: AnnealerPool, target: Target, point: Candidate) -> Candidate:
    """Draw a start: the point, another of its front, or the best for the same weights under a neighbouring bound."""
    bounds, draw = pool.run.bounds, pool.random.random()
    if draw < FROM_NEXT_BOUND:
        neighbour = bounds.index(target.bound) + pool.random.choice((-1, 1))
        if 0 <= neighbour < len(bounds):
            return Target(target.weights, bounds[neighbour]).best(pool)
    return pool.random.choice(pool.fronts[target.bound]) if draw > 1 - FROM_ELSEWHERE_ON_THE_FRONT else point
