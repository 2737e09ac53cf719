"""The plan of a search: a quick first look, one long anneal of a population, and then refinement."""

from concurrent.futures import ThreadPoolExecutor

from optimizer.clock import Clock
from optimizer.run import Run
from optimizer.search.budget import Budget
from optimizer.search.crew import Crew
from optimizer.search.population import Goal, anneal_together
from optimizer.search.refining import TIE_BREAK, direction, refine
from optimizer.search.tables.blocks import Blocks

FIRST_LOOK = 0.04
FIRST_LOOK_MOVES_PER_UNIT = 200
MOVES_PER_UNIT = 4000
"""An anneal with fewer is so poor that fewer, longer ones do better."""
WEIGHTED_MOVES_PER_UNIT = 60_000
POPULATION = 0.6
AMPLE_MOVES = 200_000
"""Times the square of the units. A small term is done long before its time is up."""


def search(run: Run, clock: Clock, moves: int | None = None) -> None:
    """Improve the archive, which must hold a timetable within each of the run's bounds."""
    blocks = Blocks(run.problem)
    if not blocks.all or clock.expired:
        return
    with ThreadPoolExecutor(run.settings.cores) as pool:
        crew = Crew(run, blocks, Budget(clock, moves or AMPLE_MOVES * len(blocks.all) ** 2), pool)
        if run.settings.weighted:
            _find_one(crew, run.settings.weighted)
        else:
            _find_fronts(crew)


def _find_one(crew: Crew, weights: tuple[float, float]) -> None:
    # Among equally good timetables, prefer the one that is better for those who were given no weight.
    floor = 1e-5 * sum(weights) or 1
    goal = Goal((weights[0] or floor, weights[1] or floor), crew.run.bounds[0])
    _first_look(crew, [goal] * 2)
    size = max(
        _affordable(crew, WEIGHTED_MOVES_PER_UNIT, 16), 0 if crew.run.settings.moves else crew.run.settings.cores
    )
    anneal_together(crew, [goal] * (size + size % 2), 1)


def _find_fronts(crew: Crew) -> None:
    _first_look(crew, _spread(crew, 3))
    anneal_together(crew, _scatter(crew, max(2, _affordable(crew, MOVES_PER_UNIT / POPULATION, 64))), POPULATION)
    refine(crew, 1)


def _first_look(crew: Crew, goals: list[Goal]) -> None:
    """Gives the user something to see, and the scales of the costs and of the fronts."""
    share = FIRST_LOOK_MOVES_PER_UNIT * crew.units * len(goals) / max(1, crew.budget.left)
    anneal_together(crew, goals, min(FIRST_LOOK, share))


def _affordable(crew: Crew, moves_per_unit: float, most: int) -> int:
    return max(1, min(most, int(crew.budget.left / (moves_per_unit * crew.units))))


def _spread(crew: Crew, directions: int) -> list[Goal]:
    shares = [TIE_BREAK + (1 - 2 * TIE_BREAK) * i / (directions - 1) for i in range(directions)]
    return [Goal(direction(front, share), bound) for share in shares for bound, front in crew.fronts.items()]


def _scatter(crew: Crew, count: int) -> list[Goal]:
    """Goals that cover directions and bounds evenly, however few there are."""
    bounds = crew.run.bounds
    goals = []
    for i in range(count):
        bound = bounds[int((0.8 + i * 0.618034) % 1 * len(bounds))]
        goals.append(Goal(direction(crew.fronts[bound], (i + 0.5) / count), bound))
    return goals
