"""The effort that a search may spend, in moves. A limit in seconds is converted at the speed measured so far."""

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
        return max(
            0, min(self.most_moves - self.spent, self.clock.remaining * self._recent_moves / self._recent_seconds)
        )

    def spend(self, moves: int) -> None:
        self.spent += moves
        now = self.clock.elapsed
        self._recent_moves = MEMORY * self._recent_moves + moves
        self._recent_seconds = MEMORY * self._recent_seconds + now - self._last_look
        self._last_look = now

    def end(self) -> None:
        self.most_moves = self.spent
