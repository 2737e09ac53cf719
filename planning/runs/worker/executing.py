"""Carrying out one part of a run. The built-in worker and the Celery task both call `execute`."""

import logging
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from threading import Event

from django.db import InterfaceError, OperationalError, connection

import optimizer
from optimizer.errors import Finding
from optimizer.text import say
from planning.runs.models import Run
from planning.runs.worker.claims import Claim, ClaimLost
from planning.runs.worker.job import Job
from planning.runs.worker.splitting import RunSplitter

log = logging.getLogger(__name__)

BEAT_SECONDS = 0.5
PATIENCE_SECONDS = 600
"""How long a finished result waits for a database that is down."""
OUTAGE = (OperationalError, InterfaceError)
FAILURES: dict[type[BaseException], Run.Failure] = {
    optimizer.Impossible: Run.Failure.IMPOSSIBLE,
    optimizer.BoundsTooTight: Run.Failure.BOUNDS_TOO_TIGHT,
    optimizer.NothingFound: Run.Failure.NOTHING_FOUND,
    optimizer.EngineUnavailable: Run.Failure.ENGINE_UNAVAILABLE,
    optimizer.InputError: Run.Failure.BAD_INPUT,
}


def execute(part_id: int, worker: str = "", leaving: Event | None = None) -> None:
    """Do a waiting part of a run; do nothing if it is not waiting. Setting `leaving` hands it back with its results."""
    if not (claim := Claim.take(part_id, worker)):
        return
    try:
        try:
            Execution(claim, leaving or Event()).carry_out()
        except (ClaimLost, *OUTAGE):
            raise
        except Exception:
            log.exception("%s has crashed.", claim.part)
            claim.finish(Run.Failure.CRASHED)
    except ClaimLost:
        log.info("%s was deleted or taken over.", claim.part)


class Execution:
    """Keeps the database up to date with a part's progress, while the optimizer works in another thread."""

    def __init__(self, claim: Claim, leaving: Event) -> None:
        self.claim = claim
        self.leaving = leaving
        self.job = Job(claim.part)
        self.splitter = RunSplitter(claim.part, self.job)
        self._stored: optimizer.Result | None = None

    def carry_out(self) -> None:
        with ThreadPoolExecutor(1) as pool:
            work = pool.submit(self.job)
            try:
                while not wait([work], BEAT_SECONDS).done:
                    _attempt(self._report)
                interrupted = self.job.stop.is_set()
            finally:
                self.job.stop.set()
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not _attempt(lambda: self._conclude(work, interrupted)) and time.monotonic() < deadline:
            time.sleep(BEAT_SECONDS)

    def _report(self) -> None:
        wanted = self.claim.beat(self.job.stage, self.job.progress)
        if self._store():
            self.splitter.exchange()
        if not wanted or self.leaving.is_set() or self.splitter.plan_shares():
            self.job.stop.set()

    def _store(self) -> bool:
        best = self.job.best
        if best is None or best is self._stored:
            return False
        self.claim.store(best)
        self._stored = best
        return True

    def _conclude(self, work: Future[None], interrupted: bool) -> None:
        self._store()
        error = work.exception()
        partial = error.partial if isinstance(error, optimizer.Impossible | optimizer.NothingFound) else None
        # If nothing was placed, as when time ran out before placing began, nothing is known about what is hardest.
        if partial and partial.sessions:
            self.claim.store_partial(partial)
        # An interrupted part has not failed if it merely found nothing yet, or if a leaving worker cut short the
        # explanation of its failure.
        if error and not (interrupted and (isinstance(error, optimizer.NothingFound) or self.leaving.is_set())):
            if type(error) not in FAILURES:
                log.error("%s has crashed.", self.claim.part, exc_info=error)
            self.claim.finish(FAILURES.get(type(error), Run.Failure.CRASHED), _findings(error))
        elif not interrupted:
            self.claim.finish()
        elif self.splitter.shares:
            self.claim.split(self.splitter.shares)
        else:
            self.claim.hand_back()  # this ends the part if the run has been cancelled


def _attempt(write: Callable[[], None]) -> bool:
    try:
        write()
    except OUTAGE as error:
        log.warning("The database cannot be reached: %s", error)
        connection.close()
        return False
    return True


def _findings(error: BaseException) -> list[Finding]:
    if isinstance(error, optimizer.Impossible):
        return [Finding(text=error.headline), *error.causes]
    if isinstance(error, optimizer.NothingFound):
        return [Finding(text=error.args[0])]  # what was hardest is stored with the partial timetable
    if isinstance(error, optimizer.InputError):
        return [Finding(text=fault.cause) for fault in error.faults]
    if isinstance(error, MemoryError):
        return [Finding(text=say("The worker ran out of memory."))]
    return [Finding(text=text) for text in error.args] if isinstance(error, optimizer.OptimizerError) else []
