"""The stages of a solve, in order.

They follow Algorithm 1 in the paper's Section 5.2: find ω (Step 1), derive the bounds Θ (Step 2), and then find a front
for each bound, by the search or by the ε-constraint method (Steps 3 and 4).
"""

import math
import sys
import time
import timeit
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cache

from optimizer import diagnosis
from optimizer.clock import Clock
from optimizer.errors import BoundsTooTight, NothingFound
from optimizer.first_timetable import find_first_timetable, settle_minimum
from optimizer.fronts import default_bounds
from optimizer.mip.closing_gaps import close_gaps
from optimizer.mip.epsilon_constraint import run_mip
from optimizer.mip.goals import Proofs
from optimizer.mip.lower_bounds import find_lower_bounds, update_log
from optimizer.mip.model.options import SMALL_TERM, Options
from optimizer.result import Minimum, Solve
from optimizer.run import Run
from optimizer.scoring import score
from optimizer.search.passes import search
from optimizer.settings import Bound
from optimizer.text import Text, say

LOWER_BOUND_SHARE, SHORT_RUN_SHARE = 0.2, 0.15
"""The share of the time for which one thread looks for lower bounds beside the search, and the same in a short run."""
SHORT_RUN_SECONDS = 30
FINISHING_SHARE = 0.03
"""Where finishing the timetables would take more of the time than this, their rooms are not fitted to their size."""
WARM_START_SHARE = 0.2
"""The share of the time in which the search finds warm starts for a MIP engine, up to WARM_START_SECONDS."""
WARM_START_SECONDS = 30
SCORING_MARGIN = 1.4


def run_stages(run: Run) -> None:
    """Fill the run's archive, as far as its clock allows."""
    _set_bounds(run)
    if not run.bounds:
        return
    Proofs(run).store()
    _describe_minimum(run)
    _reserve_time_for_the_result(run)
    if run.settings.engine == "search" and run.settings.prove:
        _prove(run)
    elif run.settings.engine == "search":
        _search(run, run.clock, SHORT_RUN_SHARE if run.settings.time < SHORT_RUN_SECONDS else LOWER_BOUND_SHARE)
    else:
        if run.settings.warm_start:
            run.stage = "searching"
            search(run, run.clock.part(min(WARM_START_SECONDS, WARM_START_SHARE * run.settings.time)))
        run_mip(run)
    if run.minimum and run.archive.fewest_perturbations < run.minimum.value:
        settle_minimum(run)
        _describe_minimum(run)


def _describe_minimum(run: Run) -> None:
    """Add to `run.minimum` the courses that had to leave their previous period."""
    assert run.minimum
    if not run.minimum.moved:
        sessions = run.archive.front(run.minimum.value)[0].sessions()
        moved = diagnosis.moved_courses(run.problem, sessions, run.settings.pins)
        run.minimum = run.minimum.model_copy(update={"moved": moved})


def _reserve_time_for_the_result(run: Run) -> None:
    """Shorten the clock by the time needed to finish and score the result's timetables."""
    sessions = run.archive.front(None)[0].sessions()
    timetables = run.most_timetables
    # The quickest of a few timings counts, because one pause would otherwise be multiplied by all the timetables.
    each = min(timeit.repeat(lambda: score(run.problem, sessions), number=1, repeat=min(3, timetables)))

    def time_to_finish() -> float:
        # The first call fills the keeper's tables, which the later ones share.
        return min(timeit.repeat(lambda: run.keeper.finished(sessions), timer=time.thread_time, number=1, repeat=2))

    finishing = time_to_finish()
    if timetables > 1 and timetables * finishing > FINISHING_SHARE * run.clock.seconds:
        run.keeper.fits_rooms = False
        finishing = time_to_finish()
    run.clock.seconds -= min(run.settings.time / 2, timetables * (SCORING_MARGIN * each + finishing))


def _prove(run: Run) -> None:
    """Work on lower bounds all the while. On a small term, leave half of the time to the exact method."""
    if Options(run.problem, run.settings.pins).start_count > SMALL_TERM or math.isinf(run.clock.seconds):
        _search(run, run.clock, 1)
    else:
        _search(run, run.clock.part(run.clock.remaining / 2), 1)
        close_gaps(run)


def _search(run: Run, clock: Clock, share: float) -> None:
    """Run the search, and look for lower bounds beside its last pass, for this share of the time."""
    run.stage = "searching"
    with ThreadPoolExecutor(1) as pool:

        @cache
        def lower_bounds() -> Future[None]:
            return pool.submit(find_lower_bounds, run, clock.part(share * clock.seconds))

        # The bounds follow the fronts, so a repeatable run looks for them only once those are final.
        search(run, clock, run.settings.moves, on_long_pass=None if run.settings.moves else lower_bounds)
        run.stage = "lower_bounds"
        lower_bounds().result()
    update_log(run)


def _set_bounds(run: Run) -> None:
    """Set `run.minimum` (ω) and `run.bounds` (Θ), unless time runs out before there is any timetable."""
    asked = sorted(set(run.settings.bounds or ()), key=lambda bound: math.inf if bound is None else bound)
    if run.settings.weighted:
        asked = asked[-1:] or [None]
    known = run.minimum
    find_first_timetable(run, sys.maxsize if not asked or asked[-1] is None else asked[-1])
    if run.minimum and run.archive:
        if run.problem.has_previous and run.minimum is not known:
            _log_minimum(run, run.minimum)
        run.bounds = _bounds(run, run.minimum, asked) if run.problem.has_previous else [None]


def _log_minimum(run: Run, minimum: Minimum) -> None:
    found = run.archive.front(minimum.value)[0]
    run.solves.append(
        Solve(
            objective="perturbations",
            status="optimal" if minimum.proven else "feasible",
            seconds=run.clock.elapsed,
            lecturers=found.lecturers,
            students=found.students,
            value=minimum.value,
            lower_bound=minimum.value if minimum.proven else None,
            gap=0 if minimum.proven else None,
        )
    )


def _bounds(run: Run, minimum: Minimum, asked: list[Bound]) -> list[Bound]:
    """Return the bounds asked for that ω allows, with a warning for each other one. The default is the paper's Θ."""
    if not asked:
        return [*(small_bounds if run.settings.small_steps else default_bounds)(minimum.value)]
    too_tight = [bound for bound in asked if bound is not None and bound < minimum.value]
    if too_tight == asked:
        raise (BoundsTooTight if minimum.proven else NothingFound)(_why_not(too_tight[-1], minimum))
    run.warnings += [say("%(reason)s That limit is left out.", reason=_why_not(b, minimum)) for b in too_tight]
    return asked[len(too_tight) :]


def small_bounds(minimum: int) -> list[int]:
    """Return the limits ω, 5, 10 and 20. One that ω reaches counts as so many further perturbations."""
    return sorted({minimum, *(step if step > minimum else minimum + step for step in (5, 10, 20))})


def _why_not(bound: int, minimum: Minimum) -> Text:
    if minimum.proven:
        return say(
            "A limit of %(limit)s changes is too tight: timetables exist, but each has at least %(fewest)s.",
            limit=bound,
            fewest=minimum.value,
        )
    return say(
        "No timetable within a limit of %(limit)s changes was found in time. The fewest found is %(fewest)s.",
        limit=bound,
        fewest=minimum.value,
    )
