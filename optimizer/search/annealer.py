"""Calls the compiled kernel: an annealer runs one anneal at a time, on its own copy of the search's state."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from numba import boolean, int32, int64

from optimizer.archive import Candidate
from optimizer.clock import Clock
from optimizer.fronts import Point
from optimizer.search import tables
from optimizer.search.kernel import annealing
from optimizer.search.kernel.moves import TURN
from optimizer.search.kernel.state import FREE, Search
from optimizer.search.native.arena import Arena, Image
from optimizer.search.tables.blocks import Blocks
from optimizer.settings import Bound

STEP = 100_000
"""The moves between two looks at the clock. Each look needs the GIL, and may have to wait for it."""
MEET_BOUND_STEP = 2_000
LEAST_PRICE = 3.5
"""The least price of a perturbation under a bound, as a multiple of the temperature.

Without it, changes that gain nothing use up the bound while it is hot, and leave none for a gain that takes several.
"""


@dataclass(frozen=True)
class Anneal:
    """The orders for one run of annealing. Its start may have more perturbations than the bound allows."""

    start: Candidate
    weights: Point
    bound: Bound
    temperatures: Sequence[float]
    """The anneal cools geometrically from each of these to the next, in equally many moves."""
    moves: int
    reserve: float | None = None
    """How much of the bound to keep free on average, by raising the price of a perturbation."""
    price: float = 0
    """The price of a perturbation to begin with, if there is a reserve."""


@dataclass(frozen=True)
class AnnealResult:
    end: Candidate
    mean: Point
    """The costs averaged over the anneal, which tell more about the region than its last timetable does."""
    price: float
    found: list[Candidate]
    """The timetables passed on the way that no known point dominates."""
    rises: np.ndarray
    """The cost increases of the first worsening moves that were tried."""
    moves: int
    busy_seconds: float


class Annealer:
    def __init__(self, blocks: Blocks, search: Search, image: Image) -> None:
        self._blocks = blocks
        self._arena = arena = Arena(image)
        self._fields = {name: arena.view(part, name) for part in (search.walk, search.aim) for name in vars(part)}
        self._stairs = [
            [arena.view(stairs, name) for name in ("count", "lecturers", "students", "shelf")]
            for stairs in search.staircases
        ]
        self._shelves = arena.view(search, "shelves").reshape(tables.SHELVES, -1)
        self._rises = arena.view(search, "rises")
        self._found: list[Candidate] = []
        self._moves = 0

    def run(self, anneal: Anneal, seed: int, fronts: Sequence[np.ndarray], clock: Clock) -> AnnealResult:
        """Run an anneal. `fronts` are the points to beat under each bound. No earlier anneal affects the result."""
        began = time.thread_time()
        self._load_fronts(fronts)
        self._load_start(anneal, seed)
        self._meet_bound(anneal)
        moves = max(1, (anneal.moves - self._moves) // (len(anneal.temperatures) - 1))
        self._set(perturbation_price=anneal.price)
        if anneal.bound is not None and anneal.reserve is not None:
            self._set(wanted_perturbations=anneal.bound - anneal.reserve)
        for hot, cold in zip(anneal.temperatures, anneal.temperatures[1:], strict=False):
            price = 0 if anneal.bound is None else LEAST_PRICE * hot
            self._set(temperature=hot, least_price=price, cooling=(cold / hot) ** (1 / moves))
            for done in range(0, moves, STEP):
                if self._moves and clock.expired:
                    break
                self._walk(min(STEP, moves - done))
        self._collect_found()
        placement = np.empty(len(self._blocks.all), np.int32)
        annealing.toggle(self._arena.address, placement, False)
        now = {name: value.item() for name, value in self._fields.items()}
        return AnnealResult(
            end=self._candidate(now["lecturers"], now["students"], now["perturbations"], placement),
            mean=(now["lecturers_sum"] / self._moves, now["students_sum"] / self._moves),
            price=now["perturbation_price"],
            found=self._found,
            rises=self._rises[: now["samples"]].copy(),
            moves=self._moves,
            busy_seconds=time.thread_time() - began,
        )

    def _set(self, **values: float) -> None:
        """Write to the fields of these names in the kernel's state."""
        for name, value in values.items():
            self._fields[name][0] = value

    def _load_fronts(self, fronts: Sequence[np.ndarray]) -> None:
        for (count, lecturers, students, _), front in zip(self._stairs, fronts, strict=True):
            count[0] = len(front)
            lecturers[: len(front)], students[: len(front)] = front.T

    def _load_start(self, anneal: Anneal, seed: int) -> None:
        start = anneal.start
        if start.placement is None:
            start.placement = self._blocks.placement(start.sessions())
        annealing.toggle(self._arena.address, start.placement, True)
        self._found, self._moves = [], 0
        self._set(lecturers=start.lecturers, students=start.students, perturbations=start.perturbations)
        self._set(lecturer_weight=anneal.weights[0], student_weight=anneal.weights[1])
        self._set(random=seed, samples=0, lecturers_sum=0, students_sum=0)
        self._set(turn=seed % len(self._blocks.all) * TURN, perturbation_price=0, wanted_perturbations=tables.UNBOUNDED)

    def _meet_bound(self, anneal: Anneal) -> None:
        """Raise the price of perturbations until the bound is met, so that those which gain least go first."""
        bound = tables.UNBOUNDED if anneal.bound is None else anneal.bound
        price = temperature = anneal.temperatures[0]
        while (perturbations := self._fields["perturbations"].item()) > bound and self._moves < anneal.moves / 2:
            price = min(price * 1.3, temperature * 1e6)
            self._set(temperature=temperature, cooling=1, least_price=price, most_perturbations=perturbations)
            self._walk(MEET_BOUND_STEP)
        self._set(most_perturbations=max(bound, perturbations))

    def _walk(self, moves: int) -> None:
        """Make this many moves. The kernel returns early whenever its store of found timetables is full."""
        self._moves += moves
        while moves := moves - annealing.walk(self._arena.address, moves):
            self._collect_found()

    def _collect_found(self) -> None:
        """Turn the timetables that the kernel has stored into candidates, and empty its store."""
        for count, lecturers, students, shelf in self._stairs:
            for i in np.flatnonzero(shelf[: count[0]] != FREE):
                stored = self._shelves[shelf[i]]
                self._found.append(self._candidate(lecturers[i], students[i], stored[0], stored[1:].astype(np.int32)))
            shelf[:] = FREE
            if count[0] > tables.KNOWN_POINTS:
                kept = np.linspace(0, count[0] - 1, tables.KNOWN_POINTS).round().astype(int)
                count[0], lecturers[: len(kept)], students[: len(kept)] = len(kept), lecturers[kept], students[kept]
        self._set(shelves=0)

    def _candidate(self, lecturers: float, students: float, perturbations: int, placement: np.ndarray) -> Candidate:
        sessions = partial(self._blocks.sessions, placement)
        return Candidate(float(lecturers), float(students), int(perturbations), sessions, placement)


def compile_annealing() -> None:
    annealing.toggle.compile((int64, int32[::1], boolean))  # type: ignore[attr-defined]
    annealing.walk.compile((int64, int64))  # type: ignore[attr-defined]
