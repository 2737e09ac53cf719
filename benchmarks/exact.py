"""The exact methods on one term: the fewest perturbations, the size of the MIP, and the lower bounds.

python -m benchmarks.exact tests/data/campus-a.json [SECONDS FOR THE LOWER BOUNDS]
"""

import sys
from pathlib import Path

from optimizer import Settings, limits, read_problem
from optimizer.clock import Clock
from optimizer.fronts import default_bounds
from optimizer.mip.fewest_changes import find_minimum
from optimizer.mip.goals import OBJECTIVES, Goal
from optimizer.mip.lower_bounds import find_lower_bounds
from optimizer.mip.model.formulation import whole_model
from optimizer.mip.model.objective_model import ObjectiveModel
from optimizer.mip.model.options import Options
from optimizer.run import Run

MOST_PLACES = 1_000_000


def main(path: Path, seconds: float = 8) -> None:
    problem = read_problem(path.read_bytes(), path.name).problem
    run = Run(problem, Settings(), Clock(limits.SECONDS))
    find_minimum(run, run.clock)
    assert run.minimum
    print(f"{path.stem}: {run.minimum.value} perturbations, proven in {run.clock.elapsed:.1f} s")

    run.bounds = [*default_bounds(run.minimum.value)] if problem.has_previous else [None]
    find_lower_bounds(run, Clock(seconds))
    for bound in run.bounds:
        found = (f"{name} {run.lower_bounds.get((bound, name), float('nan')):.1f}" for name in OBJECTIVES)
        print(f"lower bounds at {bound} after {seconds:g} s:", *found)

    clock, options = Clock(limits.SECONDS), Options(problem)
    if options.place_count <= MOST_PLACES:
        model, _ = ObjectiveModel(whole_model(options, clock)).model_for(Goal((1, 1), run.bounds[-1]), clock)
        print(f"whole model: {len(model.upper)} variables and {len(model.rows)} rows, built in {clock.elapsed:.1f} s")


if __name__ == "__main__":
    main(Path(sys.argv[1]), *map(float, sys.argv[2:3]))
