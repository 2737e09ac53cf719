"""Runs legs on all cores, round by round, and gathers what they find in the run's archive."""

import random
from collections.abc import Sequence
from concurrent.futures import Executor
from queue import SimpleQueue

import numpy as np

from optimizer.archive import Candidate
from optimizer.clock import Clock
from optimizer.fronts import TOLERANCE, prune
from optimizer.run import Run
from optimizer.search import tables
from optimizer.search.budget import Budget
from optimizer.search.native.arena import Image
from optimizer.search.tables.blocks import Blocks
from optimizer.search.temperatures import Scale
from optimizer.search.walker import Leg, Outcome, Walker
from optimizer.settings import Bound

KEPT_POINTS = 200
"""Per bound. The archive forgets the points that add least beyond these."""


class Crew:
    def __init__(self, run: Run, blocks: Blocks, clock: Clock, moves: int, pool: Executor) -> None:
        self.run = run
        self.units = len(blocks.all)
        self.random = random.Random(run.settings.seed)
        self._pool = pool
        self._blocks = blocks
        self._search = tables.build(blocks, run.bounds, run.settings.pins)
        self._image = Image(self._search)
        self._idle: SimpleQueue[Walker] = SimpleQueue()
        self._walkers = 0
        self.budget = Budget(clock, moves)
        self._review()

    def travel(self, legs: Sequence[Leg]) -> list[Outcome]:
        outcomes = self._in_parallel(legs)
        found = [candidate for outcome in outcomes for candidate in outcome.found]
        if found or self.run.inbox:
            self.run.archive.add(found)
            self.run.adopt(self.run.inbox.popleft() for _ in range(len(self.run.inbox)))
            self._review()
        return outcomes

    def scales(self, samplings: Sequence[Leg]) -> list[Scale]:
        return [Scale.of(outcome.rises) for outcome in self._in_parallel(samplings)]

    def _in_parallel(self, legs: Sequence[Leg]) -> list[Outcome]:
        """What comes back does not depend on the number of threads, or on which leg ends first."""
        while self._walkers < min(len(legs), self.run.settings.cores):
            self._idle.put(Walker(self._blocks, self._search, self._image))
            self._walkers += 1
        outcomes = list(self._pool.map(self._travel, legs, [self.random.getrandbits(63) for _ in legs]))
        moves = sum(outcome.moves for outcome in outcomes)
        self.budget.spend(moves, sum(outcome.busy_seconds for outcome in outcomes) / self.run.settings.cores)
        self.run.moves += moves
        return outcomes

    def _travel(self, leg: Leg, seed: int) -> Outcome:
        walker = self._idle.get()
        try:
            return walker.travel(leg, seed, self._to_beat, self.budget.clock)
        finally:
            self._idle.put(walker)

    def _review(self) -> None:
        run = self.run
        self.fronts: dict[Bound, list[Candidate]] = {bound: self._worth_keeping(bound) for bound in run.bounds}
        run.archive.keep(dict.fromkeys(candidate for front in self.fronts.values() for candidate in front))
        self._to_beat = [np.array([candidate.point for candidate in front]) for front in self.fronts.values()]
        a, b = run.settings.weighted or (1, 1)
        if any((a + TOLERANCE) * c.lecturers + (b + TOLERANCE) * c.students < 1e-9 for c in self.fronts[run.bounds[0]]):
            self.budget.end()

    def _worth_keeping(self, bound: Bound) -> list[Candidate]:
        front = self.run.front(bound) or self.run.archive.front(bound)
        if self.run.settings.weighted:
            a, b = self.run.settings.weighted
            costs = [a * candidate.lecturers + b * candidate.students for candidate in front]
            limit = sorted(costs)[:KEPT_POINTS][-1]
            return [candidate for candidate, cost in zip(front, costs, strict=True) if cost <= limit][:KEPT_POINTS]
        return [front[i] for i in prune([candidate.point for candidate in front], KEPT_POINTS)]
