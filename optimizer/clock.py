"""Measures the time that is left to a solve, and carries the user's request to stop it."""

import time
from threading import Event


class Clock:
    """A countdown that starts when it is made. It expires after `seconds`, or as soon as `stop` is set."""

    def __init__(self, seconds: float, stop: Event | None = None) -> None:
        """`seconds` may be infinite."""
        self.seconds = seconds
        self.stop = stop or Event()
        self._start = time.monotonic()

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._start

    @property
    def remaining(self) -> float:
        return 0.0 if self.stop.is_set() else max(0.0, self.seconds - self.elapsed)

    @property
    def expired(self) -> bool:
        return self.remaining <= 0

    def part(self, seconds: float) -> "Clock":
        """Return a clock for one step. It expires no later than this one, and shares its `stop`."""
        return Clock(min(seconds, self.remaining), self.stop)
