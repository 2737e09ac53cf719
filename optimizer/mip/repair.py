"""Makes a timetable valid again after the term's data has changed, and changes as little as it can."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Container, Sequence
from contextlib import suppress
from threading import Event

from optimizer.clock import Clock
from optimizer.diagnosis import check, explain
from optimizer.errors import PROVEN_IMPOSSIBLE, Impossible
from optimizer.formats import check_sessions
from optimizer.mip.fewest_changes import QUICK, THOROUGH, FewestChanges
from optimizer.mip.goals import Goal
from optimizer.mip.model.formulation import RoomsFor
from optimizer.mip.model.linear import ZERO, OutOfTime, Sum, total
from optimizer.mip.model.neighbourhoods import neighbourhood, with_follow_ups
from optimizer.mip.model.objective_model import ObjectiveModel
from optimizer.mip.model.options import Options
from optimizer.mip.model.room_shortlists import Shortlists
from optimizer.mip.model.variables import Variables, starts_of
from optimizer.mip.polish import as_compromise
from optimizer.mip.single_solve import PLACES_PER_SECOND, cpsat_parameters
from optimizer.mip.solvers import cpsat
from optimizer.mip.solvers.availability import load_solvers
from optimizer.problem import Problem
from optimizer.result import Result
from optimizer.run import Progress, Run
from optimizer.settings import Settings
from optimizer.solving import run_with_progress
from optimizer.text import say
from optimizer.timetable import Session, Sessions

SPARE_ROOMS = 4
"""The number of rooms, beside its current one, that a session may move to in order to make way for another."""


def repair(
    problem: Problem,
    current_sessions: Sequence[Session],
    settings: Settings,
    on_progress: Callable[[Progress], None] | None = None,
    stop: Event | None = None,
) -> Result:
    """Return one valid timetable that holds the pins, and differs from the current one as little as possible.

    It minimises the changes of period, then those of room, and then the cost of the changed courses, weighted by
    `settings.weighted` or else equally. The sessions may name courses, periods or rooms that are gone. The result has a
    warning unless it is proven that no fewer changes would do.
    """
    check_sessions(problem, settings.pins, "pins")
    settings = settings.model_copy(update={"engine": "cpsat", "caps": (None, None), "moves": None})
    load_solvers()
    run = Run(problem, settings, Clock(settings.time, stop), stage="fewest_changes", bounds=[None])
    run.current = current_sessions
    return as_compromise(run_with_progress(run, lambda run: _Repair(run, current_sessions).solve(), on_progress))


def _rooms_used(sessions: Sequence[Session]) -> Counter[tuple[str, str | None]]:
    """Count the sessions of each course in each room."""
    return Counter((session.course, session.room) for session in sessions)


class _Repair:
    """Carries out the steps of one repair. `best` is the best valid timetable so far."""

    def __init__(self, run: Run, current: Sequence[Session]) -> None:
        self.run = run
        self.problem = problem = run.problem
        self.options = Options(problem, run.settings.pins)
        self.current = [session for session in current if session.course in problem.course]
        self.timed = [session for session in self.current if session.period in problem.grid.number]
        """The current sessions whose period still exists."""
        self.best: Sessions = ()

    def solve(self) -> None:
        run = self.run
        if errors := check(self.problem, self.options.pins).errors:
            raise Impossible(PROVEN_IMPOSSIBLE, errors)
        periods = self._fewest_period_changes()
        if periods.best is None:
            return
        proven = False
        with suppress(OutOfTime):
            run.stage = "solving"
            self._fewest_room_changes(periods.upper, self._affected_courses())
            proven = self._displaced(self.best) <= max(periods.lower, len(self._lost_places()))
            if not proven and self.options.place_count <= PLACES_PER_SECOND * run.clock.remaining:
                proven = self._fewest_room_changes(periods.upper, self.problem.course)
            self._least_cost()
        if not proven or periods.lower < periods.upper:
            run.warnings.append(say("There was too little time to prove that no repair needs fewer changes."))

    def _fewest_period_changes(self) -> FewestChanges:
        """Minimise the changes of period in half of the time, or in all of it if there is no timetable by then."""
        clock = self.run.clock
        search = FewestChanges(self.options, self.run.settings, clock.part(clock.remaining / 2), self._period_changes)
        for sessions in search.timetables():
            self._keep(sessions)
        if search.best is None and search.lower < math.inf:
            search.clock = clock
            if (first := next(search.timetables(), None)) is not None:
                self._keep(first)
        if search.lower == math.inf:
            self.run.stage = "explaining"
            raise Impossible(PROVEN_IMPOSSIBLE, explain(self.problem, self.options.pins, clock))
        return search

    def _fewest_room_changes(self, period_changes: float, free: Container[str]) -> bool:
        """Minimise the changes of place, moving only the `free` courses. Return whether the solver finished."""
        clock = self.run.clock.part(0.7 * self.run.clock.remaining)
        variables = neighbourhood(self.options, clock, self.best, free, self._spare_rooms())
        variables.model.at_most(self._period_changes(variables), period_changes)
        changes, hint = self._changes(variables), variables.hint(starts_of(self.options, self.best), self.best)
        for how in (QUICK, THOROUGH):
            outcome = cpsat.solve(variables.model, changes, clock, how, hint)
            if outcome.values is not None and self._rank(found := variables.sessions_in(outcome.values)) < self._rank(
                self.best
            ):
                self._keep(found)
            if outcome.finished:
                return True
        return False

    def _least_cost(self) -> None:
        """Minimise the weighted cost of the courses that have changed, without allowing more changes."""
        if not (changed := self._changed_courses()):
            return
        run = self.run
        variables = neighbourhood(self.options, run.clock, self.best, changed)
        period_changes, changes = self._rank(self.best)
        variables.model.at_most(self._period_changes(variables), period_changes)
        variables.model.at_most(self._changes(variables), changes)
        goal = Goal(run.settings.weighted or (1, 1), None)
        hint = variables.hint(starts_of(self.options, self.best), self.best)
        how = {**cpsat_parameters(run.settings), "relative_gap_limit": 0}
        values = cpsat.solve(*ObjectiveModel(variables).model_for(goal, run.clock), run.clock, how, hint).values
        if values is not None and goal.value(run.offer(variables.sessions_in(values))) < goal.value(
            run.offer(self.best)
        ):
            self._keep(variables.sessions_in(values))

    def _spare_rooms(self) -> RoomsFor:
        """Offer each session its current room and a few others, which keeps the model small."""
        current = defaultdict(set)
        for code, label, room in self.timed:
            if room:
                current[code, self.problem.grid.number[label]].add(room)
        shortlists = Shortlists(self.options, SPARE_ROOMS, starts_of(self.options, self.best))
        return lambda course, start: current[course.id, start] | shortlists(course, start)

    def _affected_courses(self) -> set[str]:
        """Return the courses that have a new period or can no longer have their room, with their follow-up chains."""
        moved = starts_of(self.options, self.best) - starts_of(self.options, self.timed)
        codes = {code for code, _ in moved} | {session.course for session in self._lost_places()}
        return with_follow_ups(self.problem, codes)

    def _lost_places(self) -> list[Session]:
        """Return the current sessions whose room, or lack of one, is no longer open to them in their period."""

        def is_open(session: Session) -> bool:
            course, start = self.problem.course[session.course], self.problem.grid.number[session.period]
            return course.no_room if session.room is None else session.room in self.options.rooms_at(course, start)

        return [session for session in self.timed if not is_open(session)]

    def _changed_courses(self) -> set[str]:
        """Return the courses whose sessions differ between the best and the current timetable."""
        best, current = Counter(self.best), Counter(self.current)
        return {session.course for session in (best - current) + (current - best)}

    def _period_changes(self, variables: Variables) -> Sum:
        """Count the current sessions that lose their period."""
        return total(
            variables.model.excess(count - variables.start[code].get(period, ZERO), most=count)
            for (code, period), count in starts_of(self.options, self.timed).items()
        )

    def _changes(self, variables: Variables) -> Sum:
        """Count the sessions that lose their place. To break ties, one that changes period should keep its room."""
        model, number = variables.model, self.problem.grid.number
        displaced = total(
            model.excess(count - variables.in_room(code, number[label], room), most=count)
            for (code, label, room), count in Counter(self.timed).items()
        )
        rehoused = total(
            model.excess(count - total(variables.in_room(code, at, room) for at in variables.start[code]), most=count)
            for (code, room), count in _rooms_used(self.current).items()
        )
        return (len(self.current) + 1) * displaced + rehoused

    def _rank(self, sessions: Sessions) -> tuple[int, int]:
        """Return the values of `_period_changes` and `_changes` for a given timetable."""
        moved = starts_of(self.options, self.timed) - starts_of(self.options, sessions)
        rehoused = _rooms_used(self.current) - _rooms_used(sessions)
        return moved.total(), (len(self.current) + 1) * self._displaced(sessions) + rehoused.total()

    def _displaced(self, sessions: Sessions) -> int:
        """Count the current sessions that lose their period or their room."""
        return (Counter(self.timed) - Counter(sessions)).total()

    def _keep(self, sessions: Sessions) -> None:
        self.best = sessions
        candidate = self.run.offer(sessions)
        self.run.choose = lambda _: [candidate]
