"""Runs the stages of a solve in a thread of their own, so that the caller's stays free for progress and Ctrl-C."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait

from optimizer.errors import NothingFound
from optimizer.report import Progress, Reporter
from optimizer.result import Result
from optimizer.run import Run
from optimizer.text import say

PROGRESS_INTERVAL = 0.5


def steer(run: Run, stages: Callable[[Run], None], on_progress: Callable[[Progress], None] | None = None) -> Result:
    reporter = Reporter(run)
    with ThreadPoolExecutor(1) as pool:
        work = pool.submit(stages, run)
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
        raise NothingFound(say("The run was stopped before a timetable was found."))
    if run.archive:
        raise NothingFound(
            say("No timetable within the given limits was found in time. Allow more time or loosen them.")
        )
    raise NothingFound(say("No valid timetable was found in time. One may still exist: allow more time."))
