"""Runs anneals on all cores, round by round, and gathers what they find in the run's archive."""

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
from optimizer.search.annealer import Anneal, Annealer, AnnealResult
from optimizer.search.budget import Budget
from optimizer.search.native.arena import Image
from optimizer.search.tables.blocks import Blocks
from optimizer.search.temperatures import Scale
from optimizer.settings import Bound

KEPT_POINTS = 200
"""The most points that are kept per bound. Beyond these, the archive forgets those that add least hypervolume."""


class AnnealerPool:
    """Holds an annealer per core, with what the planning needs: the budget, the fronts and the random numbers."""

    def __init__(self, run: Run, blocks: Blocks, clock: Clock, moves: int, executor: Executor) -> None:
        self.run = run
        self.units = len(blocks.all)
        self.random = random.Random(run.settings.seed)
        self._executor = executor
        self._blocks = blocks
        self._search = tables.build(blocks, run.bounds, run.settings.pins)
        self._image = Image(self._search)
        self._idle: SimpleQueue[Annealer] = SimpleQueue()
        self._annealers = 0
        self.budget = Budget(clock, moves)
        self._update_fronts()

    def anneal(self, anneals: Sequence[Anneal]) -> list[AnnealResult]:
        """Run one round of anneals, and archive what they find and what other threads have handed in."""
        results = self._in_parallel(anneals)
        found = [candidate for result in results for candidate in result.found]
        if found or self.run.inbox:
            self.run.archive.add(found)
            self.run.adopt(self.run.inbox.popleft() for _ in range(len(self.run.inbox)))
            self._update_fronts()
        return results

    def scales(self, samplings: Sequence[Anneal]) -> list[Scale]:
        """Run anneals made by `temperatures.sampling`, and return the scale of costs that each has measured."""
        return [Scale.of(result.rises) for result in self._in_parallel(samplings)]

    def _in_parallel(self, anneals: Sequence[Anneal]) -> list[AnnealResult]:
        """Run the anneals. Seeds are drawn beforehand, so the results do not depend on the threads or their order."""
        while self._annealers < min(len(anneals), self.run.settings.cores):
            self._idle.put(Annealer(self._blocks, self._search, self._image))
            self._annealers += 1
        results = list(self._executor.map(self._run_one, anneals, [self.random.getrandbits(63) for _ in anneals]))
        moves = sum(result.moves for result in results)
        self.budget.spend(moves, sum(result.busy_seconds for result in results) / self.run.settings.cores)
        self.run.moves += moves
        return results

    def _run_one(self, anneal: Anneal, seed: int) -> AnnealResult:
        annealer = self._idle.get()
        try:
            return annealer.run(anneal, seed, self._to_beat, self.budget.clock)
        finally:
            self._idle.put(annealer)

    def _update_fronts(self) -> None:
        """Trim the archive and read the fronts from it. End the search if a timetable costs nothing."""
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
