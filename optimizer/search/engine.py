"""The plan of a search: passes of growing length, each a long anneal of a population and then refinement."""

import math
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from optimizer.clock import Clock
from optimizer.run import Run
from optimizer.search.population import Goal, anneal_together
from optimizer.search.refining import TIE_BREAK, direction, refine
from optimizer.search.tables.blocks import Blocks
from optimizer.search.thread_pool import Crew

# Efforts are in moves per unit.
FIRST_PASS = 3_000
GROWTH = 14
FRONT_ANNEAL = 200
"""Times the size of the population, the effort of each member: more effort buys both more and longer anneals."""
WEIGHTED_ANNEAL = 10_000
REFINING_SHARE = 0.45
AMPLE = 50_000
"""Times the number of units. A small term is done long before its time is up."""


def search(run: Run, clock: Clock, moves: int | None = None, on_long_pass: Callable[[], object] | None = None) -> None:
    """Improve the archive, which must hold a timetable within each of the run's bounds.

    Other Python code slows the short passes badly, so `on_long_pass` is the moment to start any.
    """
    blocks = Blocks(run.problem)
    if not blocks.all or clock.expired:
        return
    with ThreadPoolExecutor(run.settings.cores) as pool:
        crew = Crew(run, blocks, clock, moves or AMPLE * len(blocks.all) ** 2, pool)
        for number, share in enumerate(_passes(crew)):
            if share == 1 and on_long_pass:
                on_long_pass()
            if run.settings.weighted:
                anneal_together(crew, _weighted_goals(crew, run.settings.weighted, share), share)
            else:
                first = share * (1 - REFINING_SHARE)
                anneal_together(crew, _scattered_goals(crew, first) if number else _anchor_goals(crew), first)
                refine(crew, (share - first) / (1 - first))


def _passes(crew: Crew) -> Iterator[float]:
    """Each as a share of what is left. The short ones give the user something to see, or to stop at."""
    moves = FIRST_PASS * crew.units
    yield min(1 / GROWTH, moves / max(1, crew.budget.left))
    while (moves := moves * GROWTH) * GROWTH < crew.budget.left:
        yield moves / crew.budget.left
    yield 1


def _population(crew: Crew, share: float, effort: float) -> int:
    return round(math.sqrt(crew.budget.left * share / (effort * crew.units)))


def _weighted_goals(crew: Crew, weights: tuple[float, float], share: float) -> list[Goal]:
    # Among equally good timetables, prefer the one that is better for those who were given no weight.
    floor = 1e-5 * sum(weights) or 1
    goal = Goal((weights[0] or floor, weights[1] or floor), crew.run.bounds[0])
    # Equally many for each core. A run that is to be repeatable must not depend on the cores.
    cores = 2 if crew.run.settings.moves else crew.run.settings.cores
    return [goal] * (cores * max(1, round(_population(crew, share, WEIGHTED_ANNEAL) / cores)))


def _anchor_goals(crew: Crew) -> list[Goal]:
    """These give the fronts an extent, which all later directions are scaled to."""
    bounds = dict.fromkeys((crew.run.bounds[0], crew.run.bounds[-1]))
    return [Goal(direction(crew.fronts[b], share), b) for b in bounds for share in (TIE_BREAK, 1 - TIE_BREAK)]


def _scattered_goals(crew: Crew, share: float) -> list[Goal]:
    """They cover directions and bounds evenly, however few they are, by steps of the golden ratio."""
    bounds = crew.run.bounds
    count = max(4, _population(crew, share, FRONT_ANNEAL))
    shares = np.linspace(TIE_BREAK, 1 - TIE_BREAK, count).tolist()
    chosen = (bounds[int((0.8 + i * 0.618034) % 1 * len(bounds))] for i in range(count))
    return [Goal(direction(crew.fronts[bound], share), bound) for share, bound in zip(shares, chosen, strict=True)]
