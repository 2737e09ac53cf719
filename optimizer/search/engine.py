"""Runs anneals on all cores, round after round, and gathers what they find."""

import random
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from optimizer.clock import Clock
from optimizer.fronts import thin
from optimizer.run import Run
from optimizer.search import tables
from optimizer.search.budget import Budget
from optimizer.search.jobs import Job, anneal
from optimizer.search.native.arena import Image
from optimizer.search.tables.blocks import Blocks
from optimizer.search.walker import Walker


def search(run: Run, clock: Clock) -> None:
    """Improve the archive, which must hold a timetable within each of the run's bounds."""
    if not run.problem.courses:
        return
    blocks = Blocks(run.problem)
    state = tables.build(blocks, run.bounds, run.settings.pins)
    if not state.movable:
        return
    image = Image(state)
    walkers = [Walker(blocks, state, image) for _ in range(run.settings.cores)]
    budget = Budget(clock.part(clock.remaining), run.settings.moves, len(walkers))
    rng = random.Random(run.settings.seed)
    with ThreadPoolExecutor(len(walkers)) as pool:
        while budget.spent < 1:
            fronts = [run.archive.front(bound) for bound in run.bounds]
            fronts = [[f[i] for i in thin([c.point for c in f], 100)] for f in fronts]
            run.archive.keep(c for f in fronts for c in f)
            jobs = []
            for walker in walkers:
                walker.set_mix([3, 3, 1, 1, 1, 0.2, 0.5])
                walker.learn([np.array([c.point for c in front]) for front in fronts])
                i, share = rng.randrange(len(fronts)), rng.choice([0.01, 0.3, 0.5, 0.7, 0.85, 0.99])
                a, b = run.settings.weighted or (share, 1 - share)
                start = min(fronts[i], key=lambda c: a * c.lecturers + b * c.students)
                jobs.append(Job(start, (a, b), run.bounds[i], 0.8, rng.getrandbits(62)))
            parts = [budget.part(0.02) for _ in walkers]
            list(pool.map(anneal, walkers, jobs, parts))
            for walker, part in zip(walkers, parts, strict=True):
                run.archive.add(walker.harvest())
                budget.moves += part.moves
            run.moves = budget.moves
