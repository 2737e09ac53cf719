"""The plan of a search: passes of growing length, each a long anneal of a population and then refinement."""

import math
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from optimizer.clock import Clock
from optimizer.run import Run
from optimizer.search.population import Target, anneal_together
from optimizer.search.refinement import TIE_BREAK, direction, refine
from optimizer.search.tables.blocks import Blocks
from optimizer.search.thread_pool import AnnealerPool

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
    with ThreadPoolExecutor(run.settings.cores) as executor:
        pool = AnnealerPool(run, blocks, clock, moves or AMPLE * len(blocks.all) ** 2, executor)
        for number, share in enumerate(_passes(pool)):
            if share == 1 and on_long_pass:
                on_long_pass()
            if run.settings.weighted:
                anneal_together(pool, _weighted_targets(pool, run.settings.weighted, share), share)
            else:
                first = share * (1 - REFINING_SHARE)
                anneal_together(pool, _scattered_targets(pool, first) if number else _anchor_targets(pool), first)
                refine(pool, (share - first) / (1 - first))


def _passes(pool: AnnealerPool) -> Iterator[float]:
    """Each as a share of what is left. The short ones give the user something to see, or to stop at."""
    moves = FIRST_PASS * pool.units
    yield min(1 / GROWTH, moves / max(1, pool.budget.left))
    while (moves := moves * GROWTH) * GROWTH < pool.budget.left:
        yield moves / pool.budget.left
    yield 1


def _population(pool: AnnealerPool, share: float, effort: float) -> int:
    return round(math.sqrt(pool.budget.left * share / (effort * pool.units)))


def _weighted_targets(pool: AnnealerPool, weights: tuple[float, float], share: float) -> list[Target]:
    # Among equally good timetables, prefer the one that is better for those who were given no weight.
    floor = 1e-5 * sum(weights) or 1
    target = Target((weights[0] or floor, weights[1] or floor), pool.run.bounds[0])
    # Equally many for each core. A run that is to be repeatable must not depend on the cores.
    cores = 2 if pool.run.settings.moves else pool.run.settings.cores
    return [target] * (cores * max(1, round(_population(pool, share, WEIGHTED_ANNEAL) / cores)))


def _anchor_targets(pool: AnnealerPool) -> list[Target]:
    """These give the fronts an extent, which all later directions are scaled to."""
    bounds = dict.fromkeys((pool.run.bounds[0], pool.run.bounds[-1]))
    return [Target(direction(pool.fronts[b], share), b) for b in bounds for share in (TIE_BREAK, 1 - TIE_BREAK)]


def _scattered_targets(pool: AnnealerPool, share: float) -> list[Target]:
    """They cover directions and bounds evenly, however few they are, by steps of the golden ratio."""
    bounds = pool.run.bounds
    count = max(4, _population(pool, share, FRONT_ANNEAL))
    shares = np.linspace(TIE_BREAK, 1 - TIE_BREAK, count).tolist()
    chosen = (bounds[int((0.8 + i * 0.618034) % 1 * len(bounds))] for i in range(count))
    return [Target(direction(pool.fronts[bound], share), bound) for share, bound in zip(shares, chosen, strict=True)]
