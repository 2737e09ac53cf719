"""How the search's functions are compiled and where the result is kept."""

import hashlib
import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.extending import intrinsic

F = TypeVar("F", bound=Callable[..., Any])

_CONFIG: Any = numba.config
_INNER: dict[str, Any] = {"error_model": "numpy", "no_cpython_wrapper": True, "no_cfunc_wrapper": True}


def compiled(function: F) -> F:
    """A function that only other compiled functions call."""
    return cast(F, numba.njit(function, **_INNER))


def inlined(function: F) -> F:
    """The same, for a small one on the hot path."""
    return cast(F, numba.njit(function, forceinline=True, **_INNER))


def instruction(typer: Callable[..., Any]) -> Callable[..., int]:
    """A function written in LLVM's own terms. It is called without the typer's first argument."""
    return intrinsic(typer)


def entry_point(function: F) -> F:
    """A function that Python calls. It releases the GIL, and is compiled once per machine."""
    usual, _CONFIG.CACHE_DIR = _CONFIG.CACHE_DIR, str(cache_folder())
    try:
        return cast(F, numba.njit(function, cache=True, nogil=True, error_model="numpy"))
    finally:
        _CONFIG.CACHE_DIR = usual


@cache
def cache_folder() -> Path:
    """Named for the sources, because numba does not notice a change to a callee in another file."""
    search = Path(__file__).parent.parent
    sources = sorted([*search.glob("kernel/*.py"), *search.glob("native/*.py")])
    name = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:16]
    data = os.environ.get("FAIRWEEK_DATA")
    user = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111 (Path.home() can raise)
    for base in (os.environ.get("NUMBA_CACHE_DIR"), data and Path(data, "compiled"), Path(user, "fairweek")):
        if base and _writable(Path(base, name)):
            return Path(base, name)
    return Path(tempfile.mkdtemp(prefix="fairweek-"))


def _writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return False
    return os.access(folder, os.W_OK)
