"""Derives temperatures from the term's own scale of costs, so that nothing needs tuning to an instance."""

from typing import NamedTuple

import numpy as np

from optimizer.archive import Candidate
from optimizer.fronts import Point
from optimizer.search.annealer import Anneal

SAMPLING_MOVES = 2_000
MELTING_HEAT = 5
MELTING_SHARE = 0.13


class Scale(NamedTuple):
    """The cost increase of a typical worsening move, and that of one of the cheapest."""

    typical: float
    small: float

    @classmethod
    def of(cls, rises: np.ndarray) -> "Scale":
        return cls(*np.quantile(rises, [0.5, 0.03]).tolist()) if len(rises) else cls(1, 1)

    @property
    def frozen(self) -> float:
        """The last temperature, at which even the cheapest worsening moves are taken about once in 100,000 times."""
        return self.small / 12

    @property
    def cold(self) -> float:
        """The temperature at which the main part of an anneal ends. Below it, little but ties is left to settle."""
        return max(self.small / 9, self.typical / 250)

    def cooling(self, heat: float, steps: int) -> list[float]:
        """Return temperatures that fall from `heat` times the typical cost. The last tenth of them is below `cold`."""
        tail = max(1, steps // 10)
        main = np.geomspace(max(heat * self.typical, self.cold), self.cold, steps - tail + 1)
        return [*main.tolist(), *np.geomspace(self.cold, self.frozen, tail + 1)[1:].tolist()]

    def melting_and_cooling(self, heat: float, steps: int) -> list[float]:
        """Return temperatures like those of `cooling`, after a quick descent from far above them.

        The sampled moves are the easy ones. Where a term also has a few that cost many times as much, an anneal that
        begins at `heat` never undoes the big decisions of its start.
        """
        first = round(steps * MELTING_SHARE)
        rest = self.cooling(heat, steps - first)
        return [*np.geomspace(MELTING_HEAT * self.typical, rest[0], first + 1)[:-1].tolist(), *rest]


def sampling(start: Candidate, weights: Point, moves: float) -> Anneal:
    """Return an anneal that accepts no worsening move. The cost increases that it rejects give the scale."""
    return Anneal(start, weights, start.perturbations, (1e-12, 1e-12), max(1, int(min(SAMPLING_MOVES, moves))))
