"""Proves lower bounds per objective and limit on perturbations, which show how much could still be gained."""

import math
from contextlib import suppress

from optimizer.clock import Clock
from optimizer.mip.goals import ALONE, OBJECTIVES, Goal, Proofs, gap_of
from optimizer.mip.model.formulation import period_model
from optimizer.mip.model.linear import OutOfTime
from optimizer.mip.model.objective_model import ObjectiveModel
from optimizer.mip.model.options import Options
from optimizer.mip.model.room_counts import enough_rooms
from optimizer.mip.solvers import cpsat
from optimizer.mip.solvers.relaxation import FINE, ROUGH, relax
from optimizer.run import Run

STARTS_PER_SECOND = 2500
"""A term with more possible starts of sessions than this per second allowed would not reach its first bound."""
CUTTING: cpsat.Parameters = {
    "num_workers": 1,
    "linearization_level": 2,
    "add_lp_constraints_lazily": False,
    "root_lp_iterations": 100_000,
    "max_cut_rounds_at_level_zero": 20,
    "cp_model_presolve": False,
    "cp_model_probing_level": 0,
    "symmetry_level": 0,
}
SMALL_TERM = 1500
"""A term with more possible starts than this is large: cuts then do little for the students' bound in time."""
SHORTEST_SECONDS = 0.9
REPEATABLE_SECONDS = 8
REPEATABLE_WORK = 0.1


def find_lower_bounds(run: Run, clock: Clock) -> None:
    """Fill `run.lower_bounds` as far as time allows. With an endless clock, the effort is fixed and repeatable."""
    options = Options(run.problem, run.settings.pins)
    endless = math.isinf(clock.seconds)
    if options.start_count > STARTS_PER_SECOND * (REPEATABLE_SECONDS if endless else clock.remaining):
        return
    proofs = Proofs()
    # The loosest bound comes first, because a lower bound for it also holds for all tighter ones.
    goals = [Goal(ALONE[name], bound) for bound in run.bounds[-1:] + run.bounds[:-1] for name in OBJECTIVES]
    with suppress(OutOfTime):
        # Students' favourite periods can run short of rooms. For lecturers, those rows only cost time.
        counted = period_model(options, clock)
        enough_rooms(counted)
        relaxed = {
            ALONE["lecturers"]: ObjectiveModel(period_model(options, clock)),
            ALONE["students"]: ObjectiveModel(counted),
        }
        for goal in goals:
            lower, slope = relax(*relaxed[goal.weights].model_for(goal, clock), clock, accuracy_for(goal))
            proofs.add(goal, lower)
            for other in run.bounds:
                if other is not None and goal.bound is not None:
                    proofs.add(goal._replace(bound=other), lower + slope * (other - goal.bound))
            store_lower_bounds(run, proofs)
            if clock.expired:
                return
        goals = [goal for goal in goals if goal.sole == "lecturers" or options.start_count <= SMALL_TERM]
        how = {**CUTTING, "max_deterministic_time": REPEATABLE_WORK} if endless else CUTTING
        for done, goal in enumerate(goals):
            best = goal.best(run.archive.front(goal.bound))
            if not clock.expired and (endless or not best or gap_of(goal.value(best), proofs.lower(goal))):
                share = clock.part(max(SHORTEST_SECONDS, clock.remaining / (len(goals) - done)))
                proofs.add(goal, cpsat.solve(*relaxed[goal.weights].model_for(goal, clock), share, how).bound)
                store_lower_bounds(run, proofs)


def accuracy_for(goal: Goal) -> float:
    """Choose PDLP's accuracy. Without the students' rows, a relaxation is small enough to solve finely."""
    return FINE if goal.sole == "lecturers" and goal.caps[1] is None else ROUGH


def store_lower_bounds(run: Run, proofs: Proofs) -> None:
    """Copy what is proven about each objective alone into `run.lower_bounds`, from which the result reports it."""
    for bound in run.bounds:
        for objective in OBJECTIVES:
            goal = Goal(ALONE[objective], bound)
            if proofs.knows(goal) and (lower := proofs.lower(goal)) < math.inf:
                # The bound is rounded down, so that the last digits of a float never lift it above the optimum.
                lower = max(0, math.floor(lower * 1e6 - 0.01) / 1e6) if lower % 1 else lower
                run.lower_bounds[bound, objective] = max(lower, run.lower_bounds.get((bound, objective), 0))
