"""The optimizer's entry points: `solve` and `prepare`.

The steps of a solve are in `stages`, and what they share is in `run`. `stages` and the search are imported only when
they are needed, so that a process that only reads and scores loads no solver.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextvars import copy_context
from threading import Event

from optimizer.clock import Clock
from optimizer.errors import NothingFound
from optimizer.formats import check_sessions
from optimizer.mip.solvers.availability import load_solvers, reserved_engine
from optimizer.problem import Problem
from optimizer.result import Front, Minimum, Result
from optimizer.run import Progress, Reporter, Run
from optimizer.settings import Settings
from optimizer.text import say
from optimizer.timetable import Session

PROGRESS_INTERVAL = 0.5


def prepare(on_compile: Callable[[], None] | None = None) -> None:
    """Load the solvers and the compiled search. If the search must be compiled first, call `on_compile` before."""
    prepare_stages(Settings(), on_compile)


def solve(
    problem: Problem,
    settings: Settings | None = None,
    *,
    starts: Iterable[Sequence[Session]] = (),
    minimum: Minimum | None = None,
    proven: Iterable[Front] = (),
    on_progress: Callable[[Progress], None] | None = None,
    stop: Event | None = None,
) -> Result:
    """Find the fronts, or the one weighted timetable. Raises an OptimizerError if there is none to return.

    `starts` are earlier timetables to continue from; those that are no longer valid are passed over. If one of them
    reaches `minimum`, an earlier solve's for the same problem and pins, that is not looked for again. `proven` are
    such a solve's fronts, whose proofs are taken over. `on_progress` is called twice a second, in the caller's thread.
    Setting `stop`, or Ctrl-C, ends the solve with the best so far.
    """
    settings = settings or Settings()
    check_sessions(problem, settings.pins, "pins")
    with reserved_engine(settings.engine, problem):
        stages = prepare_stages(settings)
        counts_moves = settings.moves and settings.engine == "search"
        run = Run(problem, settings, Clock(math.inf if counts_moves else settings.time, stop), minimum=minimum)
        run.earlier_fronts = tuple(proven)
        starts = list(starts)
        run.current = starts[0] if settings.keep_start and starts else ()
        run.adopt(starts)
        return run_with_progress(run, stages, on_progress)


def prepare_stages(settings: Settings, on_compile: Callable[[], None] | None = None) -> Callable[[Run], None]:
    """Load what a solve with these settings needs, and no more, and return its stages."""
    from optimizer.search.compiling import compile_kernels

    if settings.first:
        from optimizer.first_timetable import stop_at_first_timetable

        compile_kernels(on_compile, placing_only=True)
        return stop_at_first_timetable
    from optimizer.mip.solvers.primal_dual import compile_iteration
    from optimizer.stages import run_stages

    load_solvers()
    if settings.engine == "search" or settings.warm_start:
        compile_kernels(on_compile)
    if settings.engine == "search":
        compile_iteration()
    return run_stages


def run_with_progress(
    run: Run, stages: Callable[[Run], None], on_progress: Callable[[Progress], None] | None = None
) -> Result:
    """Call `stages`, and return the run's result or raise NothingFound with the reason.

    The stages run in a thread of their own, so that the caller's thread stays free to report progress and to receive
    Ctrl-C.
    """
    reporter = Reporter(run)
    with ThreadPoolExecutor(1) as pool:
        work = pool.submit(copy_context().run, stages, run)  # the context holds the reserved engine
        while not work.done():
            try:
                if not wait([work], PROGRESS_INTERVAL).done and on_progress:
                    on_progress(reporter.progress())
            except KeyboardInterrupt:
                run.clock.stop.set()
            except BaseException:
                run.clock.stop.set()
                raise
        work.result()
    if result := reporter.result():
        return result
    if run.clock.stop.is_set():
        raise NothingFound(say("The run was stopped before a timetable was found."), partial=run.partial)
    if run.archive:
        raise NothingFound(
            say("No timetable within the given limits was found in time. Allow more time or loosen them.")
        )
    raise NothingFound(
        say("No valid timetable was found in time. One may still exist: allow more time."), partial=run.partial
    )
