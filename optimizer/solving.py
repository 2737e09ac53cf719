"""The stages of a solve, in order.

Solvers are imported where they are used, so that a process that only reads and scores loads none of them.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from threading import Event

from optimizer.clock import Clock
from optimizer.errors import BoundsTooTight
from optimizer.formats import check_sessions
from optimizer.fronts import default_bounds
from optimizer.problem import Problem
from optimizer.report import Progress
from optimizer.result import Result
from optimizer.run import Run
from optimizer.scoring import score
from optimizer.settings import Bound, Settings
from optimizer.steering import steer
from optimizer.text import say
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
    on_progress: Callable[[Progress], None] | None = None,
    stop: Event | None = None,
) -> Result:
    """Find the fronts, or the one weighted timetable. Raises an OptimizerError if there is none to return.

    `starts` are earlier timetables to continue from; those that are no longer valid are passed over. `on_progress` is
    called twice a second, in the caller's thread. Setting `stop`, or Ctrl-C, ends the solve with the best so far.
    """
    settings = settings or Settings()
    check_sessions(problem, settings.pins, "pins")
    prepare()
    run = Run(problem, settings, Clock(math.inf if settings.moves else settings.time, stop))
    for sessions in starts:
        known = all(
            s.course in problem.course and s.period in problem.grid.number and s.room in problem.room for s in sessions
        )
        if known and not score(problem, sessions, settings.pins).violations:
            run.offer(tuple(sessions))
    return steer(run, _stages, on_progress)


def _stages(run: Run) -> None:
    from optimizer.mip.minimum import find_minimum

    run.stage = "fewest_changes"
    find_minimum(run, run.clock.part(run.clock.seconds / 3))
    if not run.archive:
        find_minimum(run, run.clock, enough=10**9)
    if run.archive:
        from optimizer.search.engine import search

        run.bounds = _bounds(run)
        run.stage = "searching"
        search(run, run.clock)


def _bounds(run: Run) -> list[Bound]:
    assert run.minimum
    fewest = run.minimum.value
    if run.settings.bounds is None:
        return [*default_bounds(fewest)] if run.problem.has_previous and not run.settings.weighted else [None]
    asked = sorted(set(run.settings.bounds), key=lambda bound: math.inf if bound is None else bound)
    bounds = [bound for bound in asked if bound is None or bound >= fewest]
    if not bounds:
        raise BoundsTooTight(say("At least %(fewest)s sessions must move.", fewest=fewest))
    return bounds[-1:] if run.settings.weighted else bounds
