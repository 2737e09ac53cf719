"""Compiles the search ahead of a solve, so that the solve's time goes into searching."""

from collections.abc import Callable

from numba import boolean, int32, int64

from optimizer.search.kernel.annealing import toggle, walk
from optimizer.search.native.compiler import cache_folder


def compile_kernel(on_compile: Callable[[], None] | None = None) -> None:
    if on_compile and not any(cache_folder().glob("*/annealing.walk-*.nbc")):
        on_compile()
    toggle.compile((int64, int32[::1], boolean))  # type: ignore[attr-defined]
    walk.compile((int64, int64))  # type: ignore[attr-defined]
