"""Counts the moves that a search may still make. A limit in seconds is converted at the speed measured so far."""

import math
from collections.abc import Callable

from optimizer.clock import Clock

GUESSED_SPEED = 2e6
"""The moves per second that are assumed before any have been measured."""
GUESS_SECONDS = 0.001
"""The guess counts like a measurement of this length."""
MEMORY = 0.6
"""The weight of the earlier rounds in the estimate of speed, where the latest round has weight 1."""


class Budget:
    def __init__(self, clock: Clock, most_moves: int) -> None:
        self.clock = clock
        self.most_moves = most_moves
        self.spent = 0
        self._recent_moves, self._recent_seconds = GUESSED_SPEED * GUESS_SECONDS, GUESS_SECONDS
        self._last_look = clock.elapsed
        self._busy_seconds = 0.0

    @property
    def left(self) -> float:
        """The moves left for planning. They go by processor time, so a wait for the GIL does not shrink the plan."""
        speed = (self.spent + GUESSED_SPEED * GUESS_SECONDS) / (self._busy_seconds + GUESS_SECONDS)
        return max(0, min(self.most_moves - self.spent, self.clock.remaining * speed))

    def part(self, share: float) -> Callable[[], float]:
        """Set aside this share of what is left, and return a function that says how many moves remain of it.

        The share ends at a fixed time, because the real speed may differ much from the estimate.
        """
        last_move = self.spent + (self.most_moves - self.spent) * share
        seconds_after = 0 if math.isinf(self.clock.seconds) else self.clock.remaining * (1 - share)

        def moves() -> float:
            in_time = (self.clock.remaining - seconds_after) * self._recent_moves / self._recent_seconds
            return max(0, min(min(last_move, self.most_moves) - self.spent, in_time))

        return moves

    def spend(self, moves: int, busy_seconds: float) -> None:
        """Count moves that were made. `busy_seconds` is the processor time that they took, per core."""
        self.spent += moves
        self._busy_seconds += busy_seconds
        now = self.clock.elapsed
        self._recent_moves = MEMORY * self._recent_moves + moves
        self._recent_seconds = MEMORY * self._recent_seconds + now - self._last_look
        self._last_look = now

    def end(self) -> None:
        self.most_moves = self.spent
