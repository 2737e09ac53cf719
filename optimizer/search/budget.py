"""The effort that a search may spend, in moves. A limit in seconds is converted at the speed measured so far."""

import math
from collections.abc import Callable

from optimizer.clock import Clock

GUESSED_SPEED = 2e6
MEMORY = 0.6
"""How much the earlier rounds count in the estimate of speed, against the latest."""


class Budget:
    def __init__(self, clock: Clock, most_moves: int) -> None:
        self.clock = clock
        self.most_moves = most_moves
        self.spent = 0
        self._recent_moves, self._recent_seconds = GUESSED_SPEED / 1000, 1 / 1000
        self._last_look = clock.elapsed

    @property
    def left(self) -> float:
        return self._until(self.most_moves, 0)

    def part(self, share: float) -> Callable[[], float]:
        """Set aside this share of what is left, and return a function that says how many moves remain of it.

        Its end is fixed in seconds, since the speed may turn out to be quite another.
        """
        last_move = self.spent + (self.most_moves - self.spent) * share
        seconds_after = 0 if math.isinf(self.clock.seconds) else self.clock.remaining * (1 - share)
        return lambda: self._until(last_move, seconds_after)

    def _until(self, last_move: float, seconds_after: float) -> float:
        in_time = (self.clock.remaining - seconds_after) * self._recent_moves / self._recent_seconds
        return max(0, min(min(last_move, self.most_moves) - self.spent, in_time))

    def spend(self, moves: int) -> None:
        self.spent += moves
        now = self.clock.elapsed
        self._recent_moves = MEMORY * self._recent_moves + moves
        self._recent_seconds = MEMORY * self._recent_seconds + now - self._last_look
        self._last_look = now

    def end(self) -> None:
        self.most_moves = self.spent
