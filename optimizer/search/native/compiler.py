"""The decorators that compile the search's functions, and the switch for the checked mode."""

import os
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import intrinsic

from optimizer.search.native.cache import cache_folder

F = TypeVar("F", bound=Callable[..., Any])

CHECKED = os.environ.get("FAIRWEEK_CHECK_INDEXES", "0") not in ("", "0")
"""Whether compiled code raises IndexError for an index out of range. The checks cost time, so only tests use them."""

_CONFIG: Any = numba.config
# `boundscheck` covers numpy's arrays. The lists and tuples of an arena are checked in `pointers`.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "boundscheck": CHECKED}
_INNER: dict[str, Any] = {**_OPTIONS, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}


def compiled(function: F) -> F:
    """Compile a function that only other compiled functions call."""
    return cast(F, numba.njit(function, **_INNER))


def inlined(function: F) -> F:
    """Compile a small, often called function into each of its callers."""
    return cast(F, numba.njit(function, forceinline=True, **_INNER))


def instruction(typer: Callable[..., Any]) -> Callable[..., int]:
    """Define a function by the LLVM code that it stands for. Callers leave out the typer's first argument."""
    return intrinsic(typer)


def entry_point(function: F) -> F:
    """Compile a function that Python calls. It releases the GIL, and its code is kept on disk for later processes."""
    package = function.__module__.rpartition(".")[0]
    usual, _CONFIG.CACHE_DIR = _CONFIG.CACHE_DIR, str(cache_folder(CHECKED, package))
    try:
        return cast(F, numba.njit(function, cache=True, nogil=True, **_OPTIONS))
    finally:
        _CONFIG.CACHE_DIR = usual
