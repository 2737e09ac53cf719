"""The effort that a search may spend: seconds, or moves if the run is to be repeatable."""

from optimizer.clock import Clock


class Budget:
    def __init__(self, clock: Clock, moves: int | None, threads: int) -> None:
        self.clock = clock
        self.counts_moves = moves is not None
        self.total: float = clock.seconds if moves is None else moves / threads
        """Per thread."""
        self._threads = threads
        self.moves = 0

    @property
    def spent(self) -> float:
        """As a share."""
        if self.clock.expired or not self.total:
            return 1.0
        return min(1.0, (self.moves / self._threads if self.counts_moves else self.clock.elapsed) / self.total)

    def part(self, share: float) -> "Budget":
        """For one thread's next job."""
        amount = self.total * min(share, 1 - self.spent)
        if self.counts_moves:
            return Budget(self.clock, max(1, round(amount)), 1)
        return Budget(self.clock.part(amount), None, 1)
