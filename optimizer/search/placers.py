"""Places a first timetable, in several threads that each have their own random numbers."""

import math
from collections import defaultdict
from functools import cached_property
from threading import Lock

import numpy as np
from numba import int64

from optimizer.clock import Clock
from optimizer.problem import Problem
from optimizer.rules import Rule
from optimizer.search.kernel.state import ABSENT
from optimizer.search.native.arena import Arena, Image
from optimizer.search.placing import steps
from optimizer.search.placing.state import Placing
from optimizer.search.tables.blocks import Blocks
from optimizer.search.tables.jobs import build_placing
from optimizer.settings import Settings
from optimizer.timetable import Sessions

STEPS = 2_000
"""A thread takes so many steps between two looks at the clock."""
FIRST_ATTEMPT = 150
"""A thread starts afresh after so many steps per unit, and each attempt is twice as long as the one before.

Most attempts succeed quickly, but a few settle into a corner that takes far longer to leave.
"""


class _Attempt:
    """One thread's timetable in the making."""

    def __init__(self, placing: Placing, image: Image, seed: list[int], number: int) -> None:
        self.arena, self.number = Arena(image), number
        self.steps_left = FIRST_ATTEMPT * len(placing.jobs) << number
        self.arena.view(placing.search.walk, "random")[0] = np.random.default_rng([*seed, number]).integers(1 << 63)


class Placers:
    def __init__(self, problem: Problem, settings: Settings) -> None:
        self._problem, self._settings = problem, settings
        self._lock = Lock()
        self._attempts: dict[int, _Attempt] = {}
        self._best: np.ndarray | None = None
        self._fewest_defects = np.inf
        self._job_weights: np.ndarray | float = 0
        self._guard_weights: np.ndarray | float = 0
        self.ended = False
        """It is set once a thread has nothing left to do: all is placed, or the rest can go nowhere."""

    @cached_property
    def _tables(self) -> tuple[Blocks, Placing, Image]:
        blocks = Blocks(self._problem)
        placing = build_placing(blocks, self._settings.pins)
        return blocks, placing, Image(placing)

    def build_tables(self) -> None:
        """Take this step ahead of `work`, so that it does not count against that one's clock."""
        with self._lock:
            _ = self._tables

    @property
    def complete(self) -> bool:
        return self._fewest_defects == 0

    def work(self, thread: int, clock: Clock, steps_per_unit: float = np.inf) -> None:
        """Go on with this thread's timetable, until some thread has ended or the clock or the steps have run out."""
        with self._lock:
            _, placing, image = self._tables
        left = steps_per_unit * len(placing.jobs)
        while left > 0 and not self.ended and not clock.expired:
            attempt = self._attempts.get(thread)
            if not attempt or attempt.steps_left <= 0:
                number = attempt.number + 1 if attempt else 0
                attempt = self._attempts[thread] = _Attempt(placing, image, [self._settings.seed, thread], number)
            going = steps.place(attempt.arena.address, math.ceil(min(STEPS, left)))
            left -= STEPS
            attempt.steps_left -= STEPS
            with self._lock:
                self._note(attempt.arena, placing)
                self.ended = self.ended or not going

    def _note(self, arena: Arena, placing: Placing) -> None:
        defects = arena.view(placing.counts, "fewest_defects").item()
        if defects < self._fewest_defects:
            self._fewest_defects, self._best = defects, arena.view(placing, "best").copy()
        self._job_weights = self._job_weights + arena.view(placing, "job_weights") - 1
        self._guard_weights = self._guard_weights + arena.view(placing, "guard_weights") - 1

    def sessions(self) -> Sessions:
        """Return the timetable with the fewest defects. Unless it is `complete`, it lacks sessions or breaks limits."""
        if self._best is None or (self._best == ABSENT).all():
            return ()
        return self._tables[0].sessions(self._best)

    def trouble_by_course(self) -> dict[str, float]:
        """Return how much weight each course has gained on the way. The more it has, the harder it was to place."""
        trouble: dict[str, float] = defaultdict(float)
        if isinstance(self._job_weights, np.ndarray):
            for block, weight in zip(self._tables[0].all, self._job_weights.tolist(), strict=True):
                trouble[block.parts[0][0].id] += weight
        return trouble

    def courses_without_a_place(self) -> list[str]:
        """Return the courses that have no start or no room at all. They gain no weight, because they eject nothing."""
        blocks = self._tables[0].all if self._attempts else ()
        return [block.parts[0][0].id for block in blocks if not (block.unit.starts and block.unit.rooms)]

    def trouble_by_limit(self) -> list[tuple[float, Rule, str, str]]:
        """Return the weight that each hard limit has gained, with the limit and its subject's kind and id."""
        if not isinstance(self._guard_weights, np.ndarray):
            return []
        blocks, placing, _ = self._tables
        names = (blocks.limit_names[guard.limit] for guard in placing.guards)
        weights = self._guard_weights.tolist()
        return [(weight, rule, who.kind, who.id) for weight, (rule, who) in zip(weights, names, strict=True)]


def compile_placing() -> None:
    steps.place.compile((int64, int64))  # type: ignore[attr-defined]
