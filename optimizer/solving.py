"""The way into the optimizer.

Solvers are imported only when they are needed, so that a process that only reads and scores loads none of them.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from threading import Event

from optimizer.clock import Clock
from optimizer.formats import check_sessions
from optimizer.problem import Problem
from optimizer.report import Progress
from optimizer.result import Minimum, Result
from optimizer.run import Run
from optimizer.settings import Settings
from optimizer.steering import steer
from optimizer.timetable import Session


def prepare(on_compile: Callable[[], None] | None = None) -> None:
    """Load the compiled search. The first time, call `on_compile` and compile it, which takes a while."""
    from optimizer.search.compiling import compile_kernel

    compile_kernel(on_compile)


def solve(
    problem: Problem,
    settings: Settings | None = None,
    *,
    starts: Iterable[Sequence[Session]] = (),
    minimum: Minimum | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    stop: Event | None = None,
) -> Result:
    """Find the fronts, or the one weighted timetable. Raises an OptimizerError if there is none to return.

    `starts` are earlier timetables to continue from; those that are no longer valid are passed over. If one of them
    reaches `minimum`, an earlier solve's for the same problem and pins, that is not looked for again. `on_progress` is
    called twice a second, in the caller's thread. Setting `stop`, or Ctrl-C, ends the solve with the best so far.
    """
    from optimizer.mip.solvers.availability import require_engine
    from optimizer.stages import run_stages

    settings = settings or Settings()
    check_sessions(problem, settings.pins, "pins")
    require_engine(settings.engine, problem)
    if settings.engine == "search" or settings.warm_start:
        prepare()
    counts_moves = settings.moves and settings.engine == "search"
    run = Run(problem, settings, Clock(math.inf if counts_moves else settings.time, stop), minimum=minimum)
    run.adopt(starts)
    return steer(run, run_stages, on_progress)
