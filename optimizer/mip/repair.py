"""Makes a timetable valid again after the term's data has changed, and changes as little as it can."""

from collections.abc import Callable, Sequence
from threading import Event

from optimizer.clock import Clock
from optimizer.formats import check_sessions
from optimizer.mip.polish import as_compromise
from optimizer.problem import Problem
from optimizer.report import Progress
from optimizer.result import Result
from optimizer.run import Run
from optimizer.settings import Settings
from optimizer.steering import steer
from optimizer.timetable import Session


def repair(
    problem: Problem,
    current_sessions: Sequence[Session],
    settings: Settings,
    on_progress: Callable[[Progress], None] | None = None,
    stop: Event | None = None,
) -> Result:
    """One valid timetable that holds the pins: fewest changes of period, then of room, then their least cost.

    The sessions may name courses, periods or rooms that are gone. The cost is weighted by `settings.weighted`, or
    equally. The result has a warning unless it is proven that no fewer changes would do.
    """
    from optimizer.mip.mending import Mending

    check_sessions(problem, settings.pins, "pins")
    settings = settings.model_copy(update={"engine": "cpsat", "caps": (None, None), "moves": None})
    run = Run(problem, settings, Clock(settings.time, stop), stage="fewest_changes", bounds=[None])
    return as_compromise(steer(run, lambda run: Mending(run, current_sessions).mend(), on_progress))
