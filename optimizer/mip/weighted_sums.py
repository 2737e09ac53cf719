"""Chooses the weighted sums whose lower bounds would narrow a run's gaps most."""

from collections.abc import Collection, Iterator

from optimizer.archive import Candidate
from optimizer.mip.goals import Goal
from optimizer.proofs import front_gap
from optimizer.run import Run, points_to_report
from optimizer.settings import Bound

WEIGHTS: list[tuple[float, float]] = [
    (1, 0),
    *((2**power, 1) for power in range(7, 0, -1)),
    *((1, 2**power) for power in range(8)),
    (0, 1),
]
"""The weights to choose from, from the lecturers' end of a front to the students'.

All limits share them, so that a proof can be carried from one limit to the next. CP-SAT needs them whole.
"""
FAR = 3
"""A bound for weights so many places away in WEIGHTS is taken to say nothing."""


def widest_gaps(run: Run) -> Iterator[tuple[float, Bound, Candidate]]:
    """Yield each point that the result would have and that is not proven yet, with its gap and its limit."""
    for bound in run.bounds:
        for candidate in points_to_report(run, bound):
            gap = front_gap(candidate.point, run.proofs.get(bound, ()))
            if gap != 0:
                yield gap or 1, bound, candidate


def facing_weights(candidate: Candidate, front: list[Candidate]) -> int:
    """Return the place in WEIGHTS at which the candidate comes nearest to being the best of the front."""
    shares = []
    for weights in WEIGHTS:
        value = Goal(weights, None).value
        shares.append(round(min(map(value, front)) / value(candidate), 9) if value(candidate) else 0)
    places = [place for place, share in enumerate(shares) if share == max(shares)]
    return places[len(places) // 2]


def next_weighted_sum(run: Run, tried: Collection[Goal]) -> Goal | None:
    """Return a goal for a point with a wide gap, and prefer one that is unlike those tried under the same limit."""
    promise: dict[Goal, float] = {}
    for gap, bound, candidate in widest_gaps(run):
        done = [WEIGHTS.index(goal.weights) for goal in tried if goal.bound == bound]
        facing = facing_weights(candidate, [candidate, *points_to_report(run, bound)])
        for place in range(max(0, facing - 1), min(len(WEIGHTS), facing + 2)):
            if distance := min([FAR, *(abs(place - other) for other in done)]):
                goal = Goal(WEIGHTS[place], bound)
                promise[goal] = promise.get(goal, 0) + gap * distance**2 / (1 + abs(place - facing))
    return max(promise, key=promise.__getitem__, default=None)
