"""Proves lower bounds beside the search, on each objective and on weighted sums, for each limit on perturbations."""

import math
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from optimizer.clock import Clock
from optimizer.mip.goals import ALONE, OBJECTIVES, Goal, Proofs
from optimizer.mip.model.formulation import period_model, perturbations
from optimizer.mip.model.linear import OutOfTime
from optimizer.mip.model.objective_model import ObjectiveModel
from optimizer.mip.model.options import SMALL_TERM, Options
from optimizer.mip.model.room_counts import enough_rooms
from optimizer.mip.solvers import cpsat
from optimizer.mip.solvers.primal_dual import Answer, Program
from optimizer.mip.weighted_sums import WEIGHTS, next_weighted_sum
from optimizer.run import Run
from optimizer.settings import Bound

STARTS_PER_SECOND = 2500
"""A term with more possible starts of sessions than this per second allowed would not reach its first bound."""
ACCURACY = 3e-3
FINE_ACCURACY = 2e-4
SUMS_PER_LIMIT = 3
"""So many weighted sums per limit come before the tighter limits' floors and before cuts."""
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
SHORTEST_SECONDS = 0.9
FIRST_CUT_SECONDS = 4
"""However long the run, the first cuts for a goal get about this long, so that all goals have an early turn."""
REPEATABLE_SECONDS = 8
REPEATABLE_WORK = 0.1


def find_lower_bounds(run: Run, clock: Clock) -> None:
    """Fill `run.proofs` and `run.lower_bounds` as far as time allows. An endless clock fixes the effort."""
    options = Options(run.problem, run.settings.pins)
    seconds = REPEATABLE_SECONDS if math.isinf(clock.seconds) else clock.remaining
    if options.start_count > STARTS_PER_SECOND * seconds:
        return
    with suppress(OutOfTime):
        prover = Prover(run, options, clock)
        if run.settings.weighted:
            prover.relax(Goal(run.settings.weighted, run.bounds[-1]))
        else:
            prover.prove_fronts()
            if run.settings.prove and math.isfinite(clock.seconds) and options.start_count > SMALL_TERM:
                prover.prove_further()


def update_log(run: Run) -> None:
    """Compare each lower bound in the log with the search's last timetables, in place of those that it had then."""
    unproven = replace(run, lower_bounds={}, proofs={}, earlier_fronts=())
    for position, line in enumerate(run.solves):
        if line.relaxed:
            goal = Goal(
                line.weights or ALONE["lecturers" if line.objective == "lecturers" else "students"],
                line.perturbation_bound,
            )
            proofs = Proofs(unproven)
            proofs.add(goal, line.lower_bound or 0)
            run.solves[position] = proofs.log_line(goal, line.seconds).model_copy(update={"relaxed": True})


class Prover:
    """Holds one relaxation of the period model with both objectives, and the answers that it has given so far."""

    def __init__(self, run: Run, options: Options, clock: Clock) -> None:
        self.run, self.options, self.clock = run, options, clock
        self.proofs = Proofs(run)
        self.answers: dict[Goal, Answer] = {}
        self._finished: set[Goal] = set()
        """CP-SAT has solved the period model for these goals, so more time would not raise their bounds."""
        variables = period_model(options, clock)
        enough_rooms(variables)
        self.periods = ObjectiveModel(variables)
        self.program = Program(self.periods.model_for(Goal((1, 1), 0), clock)[0])
        self._most_moved = perturbations(variables).constant

    def prove_fronts(self) -> None:
        bounds, clock = self.run.bounds, self.clock
        # The loosest bound comes first, because a lower bound for it also holds for all tighter ones.
        floors = [Goal(ALONE[name], bound) for bound in reversed(bounds) for name in OBJECTIVES]
        for goal in floors[:2]:
            self.relax(goal)
        self._relax_sums(SUMS_PER_LIMIT * len(bounds), clock.part(0.5 * clock.remaining))
        small = self.options.start_count <= SMALL_TERM
        worth_cutting = [goal for goal in floors if goal.sole == "lecturers" or small]
        # Without cuts, the widest gap of all is that of the lecturers' anchor under the loosest bound.
        self._cut_each(worth_cutting[:1], clock.part(min(clock.remaining / len(floors), FIRST_CUT_SECONDS)))
        for goal in floors[2:]:
            self.relax(goal)
        self._cut_each(worth_cutting[1:], clock.part(min(0.6 * clock.remaining, FIRST_CUT_SECONDS * len(floors))))
        if math.isfinite(clock.seconds):
            self._relax_sums(len(WEIGHTS) * len(bounds), clock)
            if small:
                self._cut_each([goal for goal in self.answers if not goal.sole], clock)

    def prove_further(self) -> None:
        """Solve the relaxations finely, and then give CP-SAT each of their goals, round after round for longer."""
        for goal in list(self.answers):
            self.relax(goal, FINE_ACCURACY)
        seconds = 2 * FIRST_CUT_SECONDS
        while not self.clock.expired and (goals := self._goals_to_cut()):
            for goal in goals:
                if not self.clock.expired:
                    self.cut(goal, self.clock.part(seconds))
            self._relax_sums(len(WEIGHTS), self.clock)
            seconds *= 4

    def _goals_to_cut(self) -> list[Goal]:
        """Cuts gain most where lecturers weigh most. So those goals come first, each from the loosest limit down."""
        goals = [goal for goal in self.answers if goal not in self._finished and self.proofs.status(goal) != "optimal"]
        return sorted(goals, key=lambda goal: (WEIGHTS.index(goal.weights), -self._limit(goal.bound)))

    def relax(self, goal: Goal, accuracy: float = ACCURACY) -> None:
        """Solve the goal's linear relaxation, and carry its bound over to the other limits."""
        if self.clock.expired:
            return
        clock = self.clock.part(math.inf)
        self.program.high[-1] = self._limit(goal.bound) - self._most_moved
        objective = self.periods.objective(goal.weights, clock)
        answer = self.answers[goal] = self.program.solve(objective, clock, accuracy, self._start_for(goal))
        # The same prices give a bound under any limit, which differs by the price of a perturbation for each one.
        for other in self.run.bounds:
            further = self._limit(other) - self._limit(goal.bound)
            self.proofs.add(goal._replace(bound=other), answer.bound + further * float(answer.prices[-1]))
        self._report(goal, clock)

    def cut(self, goal: Goal, clock: Clock) -> None:
        """Let CP-SAT raise the goal's bound with cuts and branching."""
        model = self._without_room_counts if goal.sole == "lecturers" else self.periods
        how = {**CUTTING, "max_deterministic_time": REPEATABLE_WORK} if math.isinf(clock.seconds) else CUTTING
        outcome = cpsat.solve(*model.model_for(goal, self.clock), clock, how)
        self.proofs.add(goal, outcome.bound)
        if outcome.finished:
            self._finished.add(goal)
        self._report(goal, clock)

    @cached_property
    def _without_room_counts(self) -> ObjectiveModel:
        """Students' favourite periods can run short of rooms. For lecturers, those rows only cost time."""
        return ObjectiveModel(period_model(self.options, self.clock))

    def _relax_sums(self, count: int, clock: Clock) -> None:
        for _ in range(count):
            if clock.expired or not (goal := next_weighted_sum(self.run, self.answers)):
                return
            self.relax(goal)

    def _cut_each(self, goals: list[Goal], clock: Clock) -> None:
        for done, goal in enumerate(goals):
            if not clock.expired and self.proofs.status(goal) != "optimal":
                self.cut(goal, self.clock.part(max(SHORTEST_SECONDS, clock.remaining / (len(goals) - done))))

    def _limit(self, bound: Bound) -> float:
        return self._most_moved if bound is None else min(bound, self._most_moved)

    def _start_for(self, goal: Goal) -> Answer | None:
        """Mix the answers for the nearest weights on either side. Their prices, mixed like the weights, are prices."""
        if goal in self.answers or not self.answers:
            return self.answers.get(goal)
        place = WEIGHTS.index(goal.weights)

        def distance(other: Goal) -> float:
            limits = self._limit(other.bound), self._limit(goal.bound)
            return abs(WEIGHTS.index(other.weights) - place) + 4 * abs(limits[0] - limits[1]) / (1 + max(limits))

        left = min((g for g in self.answers if WEIGHTS.index(g.weights) <= place), key=distance, default=None)
        right = min((g for g in self.answers if WEIGHTS.index(g.weights) >= place), key=distance, default=None)
        if not (left and right):
            return None
        one, other = self.answers[left], self.answers[right]
        if left.weights == right.weights:
            return one
        (a, b), (c, d), (x, y) = left.weights, right.weights, goal.weights
        first, second = (x * d - y * c) / (a * d - b * c), (a * y - b * x) / (a * d - b * c)
        share = first * max(one.bound, 0) / (first * max(one.bound, 0) + second * max(other.bound, 0) or 1)
        values = share * one.values + (1 - share) * other.values
        return Answer(-math.inf, values, first * one.prices + second * other.prices)

    def _report(self, goal: Goal, clock: Clock) -> None:
        self.proofs.store()
        self.run.solves.append(self.proofs.log_line(goal, clock.elapsed).model_copy(update={"relaxed": True}))
