"""Plans a search as passes of growing length. Each anneals a population, and then refines the fronts."""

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

FIRST_PASS = 3_000
"""The moves per unit in the first pass. Each later pass is GROWTH times as long."""
GROWTH = 14
FRONT_ANNEAL = 200
"""Each member of a population gets this many moves per unit, times the size of the population.

So more time buys both more and longer anneals. WEIGHTED_ANNEAL is the same for one weighted timetable.
"""
WEIGHTED_ANNEAL = 10_000
REFINING_SHARE = 0.45
"""The share of each pass that goes into refinement."""
AMPLE = 50_000
"""A search makes at most this many moves times the units squared, so a small term ends before its time is up."""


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
    """Yield each pass's share of the budget that is left. The short passes give the user early results to stop at."""
    moves = FIRST_PASS * pool.units
    yield min(1 / GROWTH, moves / max(1, pool.budget.left))
    while (moves := moves * GROWTH) * GROWTH < pool.budget.left:
        yield moves / pool.budget.left
    yield 1


def _population_size(pool: AnnealerPool, share: float, effort: float) -> int:
    return round(math.sqrt(pool.budget.left * share / (effort * pool.units)))


def _weighted_targets(pool: AnnealerPool, weights: tuple[float, float], share: float) -> list[Target]:
    """Return a population whose members all aim at the user's weights."""
    # Among equally good timetables, prefer the one that is better for those who were given no weight.
    floor = 1e-5 * sum(weights) or 1
    target = Target((weights[0] or floor, weights[1] or floor), pool.run.bounds[0])
    # Each core gets equally many members. A repeatable run assumes two, so that it does not depend on the machine.
    cores = 2 if pool.run.settings.moves else pool.run.settings.cores
    return [target] * (cores * max(1, round(_population_size(pool, share, WEIGHTED_ANNEAL) / cores)))


def _anchor_targets(pool: AnnealerPool) -> list[Target]:
    """Aim at both anchors of the tightest and loosest bound. Later weights are scaled to the extent that they give."""
    bounds = dict.fromkeys((pool.run.bounds[0], pool.run.bounds[-1]))
    return [Target(direction(pool.fronts[b], share), b) for b in bounds for share in (TIE_BREAK, 1 - TIE_BREAK)]


def _scattered_targets(pool: AnnealerPool, share: float) -> list[Target]:
    """Spread a population over weights and bounds. Steps of the golden ratio cover the bounds evenly at any size."""
    bounds = pool.run.bounds
    count = max(4, _population_size(pool, share, FRONT_ANNEAL))
    shares = np.linspace(TIE_BREAK, 1 - TIE_BREAK, count).tolist()
    chosen = (bounds[int((0.8 + i * 0.618034) % 1 * len(bounds))] for i in range(count))
    return [Target(direction(pool.fronts[bound], share), bound) for share, bound in zip(shares, chosen, strict=True)]
