"""One thread's copy of the search, as Python steers it."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from optimizer.archive import Candidate
from optimizer.fronts import Point
from optimizer.search import tables
from optimizer.search.kernel import annealing
from optimizer.search.kernel.state import FREE, Search
from optimizer.search.native.arena import Arena, Image
from optimizer.search.tables.blocks import Blocks

_NO_SAMPLES = np.zeros(0)


class Walker:
    def __init__(self, blocks: Blocks, search: Search, image: Image) -> None:
        self._blocks = blocks
        self._search = search
        self._arena = Arena(image)
        self._now = {name: self._arena.view(search.walk, name) for name in vars(search.walk)}
        self._stairs = [
            [self._arena.view(stairs, name) for name in ("count", "lecturers", "students", "shelf")]
            for stairs in search.staircases
        ]
        self._shelves = self._arena.view(search, "shelves").reshape(tables.SHELVES, -1)
        self._loaded = False
        self._found: list[Candidate] = []

    @property
    def perturbations(self) -> int:
        return int(self._now["perturbations"][0])

    @property
    def accepted(self) -> int:
        """The moves made so far that changed the cost."""
        return int(self._now["accepted"][0])

    def set_mix(self, shares: Sequence[float]) -> None:
        """How often to try each kind of move."""
        edges = np.cumsum(shares) / sum(shares) * tables.MIX_SIZE
        self._arena.view(self._search, "mix")[:] = np.searchsorted(edges, np.arange(tables.MIX_SIZE) + 0.5)

    def load(self, start: Candidate, seed: int) -> None:
        if self._loaded:
            annealing.toggle(self._arena.address, np.empty(len(self._search.units), np.int32), False)
        if start.placement is None:
            start.placement = self._blocks.placement(start.sessions())
        annealing.toggle(self._arena.address, start.placement, True)
        self._loaded = True
        self._now["lecturers"][0], self._now["students"][0] = start.point
        self._now["perturbations"][0] = start.perturbations
        self._now["random"][0] = seed

    def current(self) -> Candidate:
        placement = np.empty(len(self._search.units), np.int32)
        annealing.toggle(self._arena.address, placement, False)
        annealing.toggle(self._arena.address, placement, True)
        return self._candidate(self._now["lecturers"][0], self._now["students"][0], self.perturbations, placement)

    def learn(self, fronts: Sequence[np.ndarray]) -> None:
        """The points to beat, as an array of (lecturers, students) for each bound."""
        for (count, lecturers, students, shelf), front in zip(self._stairs, fronts, strict=True):
            count[0] = len(front)
            lecturers[: len(front)], students[: len(front)] = front.T
            shelf[:] = FREE

    def walk(
        self,
        moves: int,
        temperature: float,
        weights: Point,
        most_perturbations: int,
        perturbation_price: float = 0.0,
        rises: np.ndarray = _NO_SAMPLES,
    ) -> None:
        self._now["most_perturbations"][0] = most_perturbations
        aim = (float(temperature), float(weights[0]), float(weights[1]), float(perturbation_price))
        while moves:
            moves -= annealing.walk(self._arena.address, moves, *aim, rises)
            if self._now["shelves"][0] == tables.SHELVES:
                self._clear_shelves()

    def harvest(self) -> list[Candidate]:
        """The timetables found since the last call that nothing known beat."""
        self._clear_shelves()
        found, self._found = self._found, []
        return found

    def _clear_shelves(self) -> None:
        for count, lecturers, students, shelf in self._stairs:
            for i in np.flatnonzero(shelf[: count[0]] != FREE):
                stored = self._shelves[shelf[i]]
                self._found.append(self._candidate(lecturers[i], students[i], stored[0], stored[1:].astype(np.int32)))
            shelf[:] = FREE
            if count[0] > tables.KNOWN_POINTS:
                kept = np.linspace(0, count[0] - 1, tables.KNOWN_POINTS).round().astype(int)
                count[0], lecturers[: len(kept)], students[: len(kept)] = len(kept), lecturers[kept], students[kept]
        self._now["shelves"][0] = 0

    def _candidate(self, lecturers: float, students: float, perturbations: int, placement: np.ndarray) -> Candidate:
        sessions = partial(self._blocks.sessions, placement)
        return Candidate(float(lecturers), float(students), int(perturbations), sessions, placement)
