"""Finds valid timetables that minimise a count over their periods, such as the perturbations, with CP-SAT.

Periods are chosen first and rooms second. The period model is a relaxation, so it gives the lower bound, and a
timetable that meets the bound is optimal. Periods and rooms are chosen together only when the chosen periods leave no
way to assign rooms.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress

from optimizer.clock import Clock
from optimizer.errors import PROVEN_IMPOSSIBLE, Impossible
from optimizer.mip.model.formulation import (
    RoomsFor,
    partial_model,
    period_model,
    perturbations,
    room_model,
    whole_model,
)
from optimizer.mip.model.linear import ZERO, Hint, Model, Outcome, OutOfTime, Sum
from optimizer.mip.model.options import Options
from optimizer.mip.model.room_counts import enough_rooms
from optimizer.mip.model.room_shortlists import Shortlists
from optimizer.mip.model.variables import Starts, Variables, starts_of
from optimizer.mip.solvers import cpsat
from optimizer.mip.solvers.independent_parts import solve_in_parts
from optimizer.result import Minimum
from optimizer.run import Run
from optimizer.settings import Settings
from optimizer.timetable import Sessions

# Plain clause learning settles nearly every term at once. The random order spreads sessions over the week.
QUICK: cpsat.Parameters = {
    "num_workers": 1,
    "optimize_with_core": True,
    "core_minimization_level": 1,
    "linearization_level": 0,
    "symmetry_level": 0,
    "cp_model_probing_level": 0,
    "cp_model_presolve": False,
    "use_sat_inprocessing": False,
    "preferred_variable_order": "IN_RANDOM_ORDER",
    "max_number_of_conflicts": 5000,
}
THOROUGH_WORKERS = 4
# What QUICK cannot settle is mostly a matter of counting, for which CP-SAT needs a linear relaxation.
THOROUGH: cpsat.Parameters = {
    "num_workers": THOROUGH_WORKERS,
    "num_full_subsolvers": 3,
    "subsolvers": ["core", "max_lp", "quick_restart_no_lp"],
    "max_presolve_iterations": 1,
    "cp_model_probing_level": 0,
}
SHORTLIST_SIZES = (4, 12)
LITTLE_CHOICE = 4
"""A course with at most this many rooms or starts gets its rooms chosen together with the periods early on."""
REPEATABLE_WORK = 20
"""The work that a repeatable run spends on a proof, in CP-SAT's deterministic seconds. It has no clock to end it."""


class FewestChanges:
    """Closes the range between `lower`, a proven bound on the count, and `upper`, the count of the `best` timetable."""

    def __init__(
        self, options: Options, settings: Settings, clock: Clock, count: Callable[[Variables], Sum] = lambda _: ZERO
    ) -> None:
        self.options = options
        self.settings = settings
        self.clock = clock
        self.count = count
        self.threads: int | None = None
        """If it is set, CP-SAT's workers take turns on so many threads."""
        self.lower: float = 0
        """No valid timetable has a lower count. This is infinite once it is proven that no timetable exists."""
        self.upper = math.inf
        self.best: Sessions | None = None
        self._likely: Starts = Counter()

    def record(self, sessions: Sessions) -> None:
        """Keep a valid timetable as the best one if its count is the lowest so far."""
        starts = starts_of(self.options, sessions)
        count = self.count(Variables(self.options, given=starts)).constant
        if count < self.upper:
            self.upper, self.best, self._likely = count, sessions, starts

    def timetables(self) -> Iterator[Sessions]:
        """Yield valid timetables until the best is proven optimal, none is proven to exist, or the clock expires."""
        if self.lower >= self.upper:
            return
        with suppress(OutOfTime):
            for sessions in self._attempts():
                if sessions is not None:
                    self.record(sessions)
                    yield sessions
                if self.lower >= self.upper or self.clock.expired:
                    return

    def _attempts(self) -> Iterator[Sessions | None]:
        """Solve ever larger models, and yield each one's timetable, or None if it found no better one."""
        periods = period_model(self.options, self.clock)
        yield self._periods_then_rooms(periods)
        enough_rooms(periods)
        yield self._periods_then_rooms(periods)
        if particular := self._particular_courses():
            periods = partial_model(self.options, self.clock, particular)
            enough_rooms(periods)
            yield self._periods_then_rooms(periods)
        yield from map(self._periods_with_rooms, self._ever_more_rooms())

    def _periods_then_rooms(self, periods: Variables) -> Sessions | None:
        count = self.count(periods)
        outcome = self._minimise(periods, count)
        self._raise_lower(outcome)
        if outcome.values is None or count.value(outcome.values) >= self.upper:
            return None
        self._likely = periods.starts_in(outcome.values)
        counted = Variables(self.options, given=self._likely)
        enough_rooms(counted)
        if counted.model.rows:
            # All periods are fixed here, so a row is left only where some period has too few rooms.
            return None
        for rooms_for in self._ever_more_rooms():
            rooms = room_model(self.options, self.clock, self._likely, rooms_for)
            values = self._solve(rooms.model, ZERO, {}, QUICK).values
            if values is not None:
                return rooms.sessions_in(values)
        return None

    def _periods_with_rooms(self, rooms_for: RoomsFor) -> Sessions | None:
        whole = whole_model(self.options, self.clock, rooms_for)
        enough_rooms(whole)
        count = self.count(whole)
        whole.model.between(self.lower, count, self.upper - 1)
        if isinstance(rooms_for, Shortlists):
            outcome = self._solve(whole.model, count, whole.hint(self._likely), QUICK)
        else:
            outcome = self._minimise(whole, count, patience=1)
            self._raise_lower(outcome)
        return None if outcome.values is None else whole.sessions_in(outcome.values)

    def _particular_courses(self) -> set[str]:
        """Return the courses with little choice of rooms or periods, which are the likely cause when no rooms fit."""
        options = self.options
        return {
            course.id
            for course in options.problem.courses
            if not course.no_room
            and (
                min(len(options.rooms[course.id]), len(options.starts[course.id])) <= LITTLE_CHOICE
                or options.pins_of[course.id]
                or options.sharing_rooms.get(course.id)
            )
        }

    def _ever_more_rooms(self) -> Iterator[RoomsFor]:
        for size in SHORTLIST_SIZES:
            if 2 * size < len(self.options.problem.rooms):
                yield Shortlists(self.options, size, self._likely)
        yield self.options.rooms_at

    def _raise_lower(self, outcome: Outcome) -> None:
        self.lower = max(self.lower, math.ceil(outcome.bound) if math.isfinite(outcome.bound) else outcome.bound)
        self.lower = min(self.lower, self.upper)

    def _minimise(self, variables: Variables, count: Sum, patience: float = 0.3) -> Outcome:
        def solve(model: Model, objective: Sum, hint: Hint) -> Outcome:
            quick = self._solve(model, objective, {}, QUICK)
            if quick.finished or self.clock.expired:
                return quick
            thorough = self._thoroughly(model, objective, dict(enumerate(quick.values or ())) or hint, patience)
            solutions = [outcome.values for outcome in (thorough, quick) if outcome.values is not None]
            best = min(solutions, key=objective.value, default=None)
            return Outcome(best, max(quick.bound, thorough.bound), thorough.finished)

        hint = variables.hint(self._likely) if self._likely else {}
        return solve_in_parts(variables.model, count, hint, solve, self.threads or self.settings.cores)

    def _thoroughly(self, model: Model, objective: Sum, hint: Hint, patience: float) -> Outcome:
        if not self.settings.moves:
            few = self.threads and self.threads < THOROUGH_WORKERS
            in_turns = {"num_workers": self.threads or 1, "interleave_search": True} if few else {}
            return self._solve(model, objective, hint, {**THOROUGH, **in_turns}, patience)
        repeatable = {**THOROUGH, "interleave_search": True}
        outcome = self._solve(model, objective, hint, repeatable | {"max_deterministic_time": REPEATABLE_WORK})
        if outcome.finished or outcome.values is not None or self.best is not None:
            return outcome
        return self._solve(model, objective, hint, repeatable | {"stop_after_first_solution": True})

    def _solve(self, model: Model, objective: Sum, hint: Hint, how: cpsat.Parameters, patience: float = 1) -> Outcome:
        return cpsat.solve(model, objective, self.clock, {**how, "random_seed": self.settings.seed}, hint, patience)


def find_minimum(run: Run, clock: Clock, enough: int | None = None, threads: int | None = None) -> None:
    """Find ω, the fewest perturbations (the paper's Algorithm 1, Step 1), and with it a run's first timetable.

    It archives what it finds and sets `run.minimum`, unless the clock expires before there is any timetable. It stops
    early at a timetable with at most `enough` perturbations. If none exists, it raises Impossible without causes.
    """
    search = FewestChanges(Options(run.problem, run.settings.pins), run.settings, clock, perturbations)
    search.threads = threads
    if run.archive:
        search.record(run.archive.front(run.archive.fewest_perturbations)[0].sessions())
    if enough is None or search.upper > enough:
        for sessions in search.timetables():
            run.offer(sessions)
            if enough is not None and search.upper <= enough:
                break
    if search.lower == math.inf:
        raise Impossible(PROVEN_IMPOSSIBLE)
    if search.best is not None:
        run.minimum = Minimum(value=int(search.upper), proven=search.lower >= search.upper)
