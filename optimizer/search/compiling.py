"""Compiles the two kernels or loads them from the cache, so that this does not use up the time of a solve."""

import subprocess
import sys
from collections.abc import Callable
from contextlib import ExitStack, suppress

from optimizer.cores import usable_cores
from optimizer.search.native.cache import ROOT, cache_folder
from optimizer.search.native.compiler import CHECKED
from optimizer.search.placers import compile_placing


def _is_cached(package: str, function: str) -> bool:
    return any(cache_folder(CHECKED, f"optimizer.search.{package}").glob(f"*/{function}-*.nbc"))


def compile_kernels(on_compile: Callable[[], None] | None = None, placing_only: bool = False) -> None:
    """If both are missing, a second process compiles the placing meanwhile. Should that fail, this one does it."""
    placing = not _is_cached("placing", "steps.place")
    annealing = not placing_only and not _is_cached("kernel", "annealing.walk")
    if on_compile and (placing or annealing):
        on_compile()
    with ExitStack() as beside:
        if placing and annealing and usable_cores() > 1:
            code = "from optimizer.search.placers import compile_placing; compile_placing()"
            with suppress(OSError):
                command = [sys.executable, "-c", code]
                beside.enter_context(subprocess.Popen(command, cwd=ROOT, stderr=subprocess.DEVNULL))
        if not placing_only:
            from optimizer.search.annealer import compile_annealing

            compile_annealing()
    compile_placing()
