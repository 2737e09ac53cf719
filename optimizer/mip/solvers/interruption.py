"""Ends a solver's call from outside, so that a clock and a cancel button work alike for every solver."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

T = TypeVar("T")

POLL_SECONDS = 0.05


def wait_for(solve: Callable[[], T], interrupt: Callable[[], object], enough: Callable[[], bool]) -> T:
    """Run `solve` in another thread, and call `interrupt` once `enough` is true or the waiting thread fails."""
    with ThreadPoolExecutor(1) as pool:
        work = pool.submit(solve)
        try:
            while not wait([work], POLL_SECONDS).done:
                # The interrupt is repeated, because it has no effect before the solve has begun.
                if enough():
                    interrupt()
        except BaseException:
            interrupt()
            raise
        return work.result()
