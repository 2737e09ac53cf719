"""The stages of a solve, in order."""

import timeit
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cache

from optimizer import diagnosis
from optimizer.bounds import settle_bounds
from optimizer.errors import Impossible
from optimizer.mip.epsilon_constraint import run_mip
from optimizer.mip.lower_bounds import find_lower_bounds
from optimizer.mip.minimum import PROVEN_IMPOSSIBLE
from optimizer.result import Minimum
from optimizer.run import Run
from optimizer.scoring import score
from optimizer.search.engine import search

LOWER_BOUND_SHARE = 0.15
"""Of the time, on one thread beside the search."""
WARM_START_SHARE = 0.2
WARM_START_SECONDS = 30
SCORING_MARGIN = 1.4


def run_stages(run: Run) -> None:
    _check(run)
    _start(run)
    if not run.bounds:
        return
    _describe_minimum(run)
    _reserve_time_for_the_result(run)
    if run.settings.engine == "search":
        _search(run)
    else:
        if run.settings.warm_start:
            run.stage = "searching"
            search(run, run.clock.part(min(WARM_START_SECONDS, WARM_START_SHARE * run.settings.time)))
        run_mip(run)
    if run.minimum and run.archive.fewest_perturbations < run.minimum.value:
        run.minimum = Minimum(value=run.archive.fewest_perturbations, proven=not run.archive.fewest_perturbations)
        _describe_minimum(run)


def _check(run: Run) -> None:
    if errors := diagnosis.check(run.problem, run.settings.pins).errors:
        raise Impossible(PROVEN_IMPOSSIBLE, errors)


def _start(run: Run) -> None:
    run.stage = "fewest_changes"
    try:
        settle_bounds(run)
    except Impossible as error:
        run.stage = "explaining"
        causes = diagnosis.explain(run.problem, run.settings.pins, run.clock.part(run.settings.time))
        raise Impossible(error.headline, causes) from None


def _describe_minimum(run: Run) -> None:
    assert run.minimum
    if not run.minimum.moved:
        sessions = run.archive.front(run.minimum.value)[0].sessions()
        moved = diagnosis.moved_courses(run.problem, sessions, run.settings.pins)
        run.minimum = run.minimum.model_copy(update={"moved": moved})


def _reserve_time_for_the_result(run: Run) -> None:
    """Every timetable in it will be scored, which on a large term takes seconds."""
    sessions = run.archive.front(None)[0].sessions()
    timetables = 1 if run.settings.weighted else len(run.bounds) * run.settings.points
    # The quickest of a few, because one pause would otherwise count once for each timetable.
    each = min(timeit.repeat(lambda: score(run.problem, sessions), number=1, repeat=min(3, timetables)))
    run.clock.seconds -= min(run.settings.time / 2, SCORING_MARGIN * timetables * each)


def _search(run: Run) -> None:
    run.stage = "searching"
    if run.settings.weighted:
        search(run, run.clock, run.settings.moves)
        return
    with ThreadPoolExecutor(1) as pool:

        @cache
        def lower_bounds() -> Future[None]:
            return pool.submit(find_lower_bounds, run, run.clock.part(LOWER_BOUND_SHARE * run.clock.seconds))

        search(run, run.clock, run.settings.moves, on_long_pass=lower_bounds)
        run.stage = "lower_bounds"
        lower_bounds().result()
