"""The stage that finds a run's first timetable, and the fewest perturbations (ω) where last year's periods matter.

Compiled placing finds timetables quickly, but proves nothing. CP-SAT finds ω and proves a term impossible, but is slow
on large or tightly ruled terms. So they work side by side, and whichever the term calls for goes first.
"""

import math
import sys
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import count
from threading import Event

from optimizer import diagnosis
from optimizer.clock import Clock
from optimizer.errors import PROVEN_IMPOSSIBLE, Impossible
from optimizer.partial import partial_timetable
from optimizer.result import Minimum
from optimizer.run import Run
from optimizer.search.placers import Placers

PROOF_SHARE = 1 / 3
"""Finding and proving ω may take this share of the time."""
SMALL_PROOF_SHARE = 1 / 20
"""The share is smaller for one weighted timetable, which hardly depends on ω."""
IMPOSSIBILITY_SHARE = 1 / 6
"""Without last year's periods, CP-SAT tries for this share of the time to prove that placing cannot succeed."""
HEAD_START = 300
"""Placing takes so many steps per session before CP-SAT is started."""
LEAST_PARTIAL_SECONDS = 2
"""Placing gets this long for a part of an impossible term, however short the run is."""
PLACING_DELAY = 1.0
"""Where ω matters, placing begins after so many seconds, in which CP-SAT settles most terms."""


class _ProofClock(Clock):
    """It shows the time of its share. Past that, it runs on with the whole clock until `enough` says otherwise."""

    def __init__(self, whole: Clock, seconds: float, enough: Callable[[bool], bool]) -> None:
        super().__init__(min(seconds, whole.remaining), whole.stop)
        self._whole, self._enough = whole, enough

    @property
    def remaining(self) -> float:
        own = super().remaining
        return 0.0 if self._enough(own <= 0) else own or self._whole.remaining


def find_first_timetable(run: Run, loosest: int = sys.maxsize) -> None:
    """Archive a timetable and set `run.minimum`, unless time runs out. If there is none, raise Impossible with causes.

    The search for ω goes on past its share of the time while no timetable has at most `loosest` perturbations.
    """
    placers = Placers(run.problem, run.settings)
    try:
        if errors := diagnosis.check(run.problem, run.settings.pins).errors:
            raise Impossible(PROVEN_IMPOSSIBLE, errors)
        if not (run.minimum and run.archive and run.archive.fewest_perturbations <= run.minimum.value):
            run.minimum = None
            _find(run, placers, loosest)
    except Impossible as error:
        if not error.causes:
            run.stage = "explaining"
            causes = diagnosis.explain(run.problem, run.settings.pins, run.clock.part(run.settings.time))
            error = Impossible(error.headline, causes)
        if run.settings.partial and run.problem.courses:
            placers.build_tables()
            seconds = max(LEAST_PARTIAL_SECONDS, run.settings.time * PROOF_SHARE)
            placers.work(0, Clock(seconds, run.clock.stop), HEAD_START)
            error.partial = partial_timetable(run, placers)
        raise error from None
    if not run.archive and (run.settings.partial or placers.sessions()):
        run.partial = partial_timetable(run, placers)


def _find(run: Run, placers: Placers, loosest: int) -> None:
    settings = run.settings
    wants_minimum = run.problem.has_previous and not settings.first
    run.stage = "fewest_changes" if wants_minimum else "first_timetable"
    # A repeatable run cannot race. An exact engine without warm starts is asked not to use compiled code.
    racing = not (settings.moves and wants_minimum) and (settings.engine == "search" or settings.warm_start)
    placing = racing and bool(run.problem.courses) and not run.archive
    others = settings.cores - 1 if placing and not settings.moves else 0

    def enough(share_is_over: bool) -> bool:
        if run.archive or placers.complete:
            within = loosest == sys.maxsize or (bool(run.archive) and run.archive.fewest_perturbations <= loosest)
            return not wants_minimum or (share_is_over and within)
        return share_is_over and placing and not placers.ended and not (wants_minimum and others)

    with _placing_beside(placers, run.clock, others, PLACING_DELAY if wants_minimum else 0):
        if wants_minimum:
            share = SMALL_PROOF_SHARE if settings.weighted else PROOF_SHARE
            _ask_cpsat(run, _ProofClock(run.clock, share * run.clock.seconds, enough), None, None)
        else:
            for effort in _efforts(run.clock):
                if placing:
                    placers.work(0, run.clock.part(run.clock.seconds * PROOF_SHARE), effort * HEAD_START)
                if enough(False) or run.clock.expired:
                    break
                clock = _ProofClock(run.clock, effort * IMPOSSIBILITY_SHARE * settings.time, enough)
                _ask_cpsat(run, clock, sys.maxsize, 1 if others else None)
        if placing and not run.archive:
            placers.work(0, run.clock)
    # A timetable that placing has found meanwhile must not change what follows from a proven minimum.
    if placers.complete and not (run.minimum and run.minimum.proven):
        run.adopt([placers.sessions()])
    settle_minimum(run)
    if not run.minimum or (wants_minimum and run.minimum.value > loosest and not run.minimum.proven):
        _ask_cpsat(run, run.clock, loosest, None)


def _efforts(clock: Clock) -> Iterable[int]:
    """A run that counts moves has no time limit, so placing and CP-SAT take ever longer turns until one succeeds."""
    return (4**turn for turn in count()) if math.isinf(clock.seconds) else [1]


def settle_minimum(run: Run) -> None:
    """Lower `run.minimum` to the fewest perturbations in the archive, if those are fewer or it is not set."""
    if run.archive and not (run.minimum and run.minimum.value <= run.archive.fewest_perturbations):
        run.minimum = Minimum(value=run.archive.fewest_perturbations, proven=not run.archive.fewest_perturbations)


def _ask_cpsat(run: Run, clock: Clock, enough: int | None, threads: int | None) -> None:
    """The MIP is imported only here, because placing often needs less time than that takes."""
    if not clock.expired:
        from optimizer.mip.fewest_changes import find_minimum

        find_minimum(run, clock, enough, threads or run.settings.threads)


@contextmanager
def _placing_beside(placers: Placers, clock: Clock, threads: int, delay: float) -> Iterator[None]:
    over = Event()

    def work(thread: int) -> None:
        if not over.wait(delay):
            placers.work(thread, _ProofClock(clock, clock.seconds, lambda _: over.is_set()))

    with ThreadPoolExecutor(max(1, threads)) as pool:
        working = [pool.submit(work, 1 + thread) for thread in range(threads)]
        try:
            yield
        finally:
            over.set()
    for thread in working:
        thread.result()


def stop_at_first_timetable(run: Run) -> None:
    """These are all the stages of a run with the setting `first`."""
    find_first_timetable(run)
    if run.archive:
        run.bounds = [None]
