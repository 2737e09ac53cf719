"""Solves one goal on ever larger models, until the best timetable is within the gap of the lower bound."""

import random
from contextlib import suppress
from functools import cached_property

from optimizer.archive import Candidate
from optimizer.clock import Clock
from optimizer.mip.fewest_changes import QUICK
from optimizer.mip.goals import CLOSED, Goal, Proofs, gap_of
from optimizer.mip.model.formulation import period_model, room_model, whole_model
from optimizer.mip.model.linear import Outcome, OutOfTime
from optimizer.mip.model.neighbourhoods import neighbourhood, related_courses
from optimizer.mip.model.objective_model import ObjectiveModel
from optimizer.mip.model.options import SMALL_TERM, Options
from optimizer.mip.model.room_counts import enough_rooms
from optimizer.mip.model.variables import Starts, starts_of
from optimizer.mip.solvers import cpsat, gurobi
from optimizer.mip.solvers.relaxation import FINE, ROUGH, relax
from optimizer.run import Run
from optimizer.settings import Settings

CPSAT: cpsat.Parameters = {
    "add_lp_constraints_lazily": False,
    "root_lp_iterations": 100_000,
    "max_cut_rounds_at_level_zero": 20,
    "max_presolve_iterations": 1,
    "cp_model_probing_level": 0,
    "symmetry_level": 0,
}
FEW_CORES: cpsat.Parameters = {"num_full_subsolvers": 1, "subsolvers": ["max_lp"]}
"""These ask for the full linear relaxation, which proves most here. By itself CP-SAT runs it only on many cores."""
NEIGHBOURHOOD_SECONDS = 1.5
MOST_FAILURES = 30
LARGE_MODEL = 3000
"""Above this many variables, CP-SAT is slow to adopt a warm start that lacks the costs' variables, so it gets them."""
PLACES_PER_SECOND = 5000
"""The whole model is tried only with a second per this many places. In less, a solver does not get past reading it."""


def cpsat_parameters(settings: Settings) -> cpsat.Parameters:
    workers = {"num_workers": max(2, settings.cores), "random_seed": settings.seed, "relative_gap_limit": settings.gap}
    return {**CPSAT, **(FEW_CORES if settings.cores < 8 else {}), **workers}


class GoalSolver:
    """Solves the goals of one run. They share its models, its archive and the lower bounds that have been proven."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.options = Options(run.problem, run.settings.pins)
        self.proofs = Proofs(run)
        self._rng = random.Random(run.settings.seed)
        self._free_count = 12
        """The number of courses that the next neighbourhood frees. It adapts to what the solver can finish."""

    def best(self, goal: Goal) -> Candidate | None:
        return goal.best(self.run.archive.front(goal.bound))

    def gap(self, goal: Goal, candidate: Candidate) -> float:
        return gap_of(goal.value(candidate), self.proofs.lower(goal))

    def point_gap(self, goal: Goal, candidate: Candidate) -> float | None:
        """Return the gap in the objective minimised first or, once that is closed, in the other. None is unknown."""
        gap = self.gap(goal, candidate)
        if gap == 0 and goal.sole and not self.run.settings.weighted:
            gap = self.gap(goal.then(candidate), candidate)
        return gap if gap < 1 else None

    def settled(self, goal: Goal) -> bool:
        """Tell whether more time on the goal would be wasted, because it is within the gap or infeasible."""
        return self.proofs.status(goal) not in ("feasible", "nothing_found")

    def solve(self, goal: Goal, seconds: float) -> None:
        """Work on the goal for at most `seconds`, archive what is found, and add a line to `run.solves`."""
        clock, known = self.run.clock.part(seconds), self.settled(goal)
        steps = (self._linear_relaxation, self._neighbourhoods, self._periods_then_rooms, self._periods_with_rooms)
        with suppress(OutOfTime):
            for step in steps:
                if not self.settled(goal) and not clock.expired:
                    step(goal, clock)
        line = self.proofs.log_line(goal, clock.elapsed)
        self.run.solves.append(line.model_copy(update={"status": "skipped", "seconds": 0}) if known else line)
        self.proofs.store()

    @cached_property
    def _periods(self) -> ObjectiveModel:
        variables = period_model(self.options, self.run.clock)
        enough_rooms(variables)
        return ObjectiveModel(variables)

    @cached_property
    def _whole(self) -> ObjectiveModel:
        return ObjectiveModel(whole_model(self.options, self.run.clock))

    def _linear_relaxation(self, goal: Goal, clock: Clock) -> None:
        model, objective = self._periods.model_for(goal, self.run.clock)
        # Without the students' rows, a relaxation is small enough to solve finely.
        accuracy = FINE if goal.sole == "lecturers" and goal.caps[1] is None else ROUGH
        self.proofs.add(goal, relax(model, objective, clock.part(0.7 * clock.remaining), accuracy))

    def _neighbourhoods(self, goal: Goal, clock: Clock) -> None:
        """Improve the best timetable a few courses at a time. On a large term, that gains far sooner than the whole."""
        if self.options.start_count <= SMALL_TERM:
            return
        slack = clock.part(0.6 * clock.remaining) if self._affordable(clock.remaining / 10) else clock
        failures = 0
        while failures < MOST_FAILURES and not (slack.expired or self.settled(goal)) and (best := self.best(goal)):
            free = related_courses(self.run.problem, best.sessions(), self._free_count, self._rng)
            near = ObjectiveModel(neighbourhood(self.options, clock, best.sessions(), free))
            outcome = self._minimise(near, goal, clock.part(NEIGHBOURHOOD_SECONDS), gap=0)
            self._offer(near, outcome)
            self._free_count = max(5, self._free_count + (1 if outcome.finished else -2))
            failures = failures + 1 if self.best(goal) is best else 0

    def _periods_then_rooms(self, goal: Goal, clock: Clock) -> None:
        share = 0.5 if self._affordable(clock.remaining / 2) else 0.8
        outcome = self._minimise(self._periods, goal, clock.part(share * clock.remaining))
        self.proofs.add(goal, outcome.bound)
        if outcome.values is not None and not self.settled(goal):
            self._rooms(self._periods.variables.starts_in(outcome.values), goal, clock)

    def _rooms(self, starts: Starts, goal: Goal, clock: Clock) -> None:
        rooms = ObjectiveModel(room_model(self.options, clock, starts, self.options.rooms_at))
        share = 0.3 if self._affordable(0.7 * clock.remaining) else 1
        self._offer(rooms, self._minimise(rooms, goal, clock.part(share * clock.remaining)))

    def _periods_with_rooms(self, goal: Goal, clock: Clock) -> None:
        if self._affordable(clock.remaining):
            outcome = self._minimise(self._whole, goal, clock)
            self.proofs.add(goal, outcome.bound)
            self._offer(self._whole, outcome)

    def _affordable(self, seconds: float) -> bool:
        """Tell whether this time is enough to try the whole model."""
        return self.options.place_count <= PLACES_PER_SECOND * seconds

    def _offer(self, objectives: ObjectiveModel, outcome: Outcome) -> None:
        if outcome.values is not None:
            self.run.offer(objectives.variables.sessions_in(outcome.values))

    def _minimise(self, objectives: ObjectiveModel, goal: Goal, clock: Clock, gap: float | None = None) -> Outcome:
        """Call the engine. As in the paper's Section 5.2, its warm start is the best timetable within the limits."""
        settings = self.run.settings if gap is None else self.run.settings.model_copy(update={"gap": gap})
        model, objective = objectives.model_for(goal, self.run.clock)
        hint = None
        if best := self.best(goal):
            hint = objectives.variables.hint(starts_of(self.options, best.sessions()), best.sessions())
        if settings.engine == "gurobi":
            limits = {"MIPGap": settings.gap, "MIPGapAbs": CLOSED / 10, "IntFeasTol": 1e-9, "FeasibilityTol": 1e-9}
            how = {"Threads": settings.cores, "Seed": settings.seed % 2_000_000_000, **limits}
            return gurobi.solve(model, objective, clock, how, hint)
        if hint and gap is None and len(model.upper) > LARGE_MODEL:
            fixed = {**QUICK, "fix_variables_to_their_hinted_value": True}
            hint = dict(enumerate(cpsat.solve(model, objective, clock, fixed, hint).values or ())) or hint
        return cpsat.solve(model, objective, clock, cpsat_parameters(settings), hint)
