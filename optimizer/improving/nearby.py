"""Improves a timetable by moving at most so many of its sessions, within a limit against last year too.

An engine knows one limit, on the sessions outside their `previous` periods. So it solves a copy of the problem in which
those are the current ones. Its timetables are then counted again, against both limits. If it may have overstepped one,
a second solve follows, with pins that rule this out.
"""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from threading import Event

from optimizer.archive import Candidate
from optimizer.clock import Clock
from optimizer.errors import BoundsTooTight, Impossible, NothingFound
from optimizer.fronts import TOLERANCE
from optimizer.improving import counting_from, moves_between
from optimizer.problem import Problem
from optimizer.result import Minimum, Result
from optimizer.run import Progress, Run
from optimizer.scoring import score
from optimizer.scoring.local import is_perturbation
from optimizer.settings import Settings
from optimizer.solving import run_with_progress, solve
from optimizer.text import say
from optimizer.timetable import Pin, Session, Sessions

LEAST_SECONDS = 0.1


def improve_nearby(
    problem: Problem,
    starts: Sequence[Sequence[Session]],
    settings: Settings,
    on_progress: Callable[[Progress], None] | None = None,
    stop: Event | None = None,
) -> Result:
    """Return a front of timetables in which at most `settings.most_moves` sessions of the first start have moved.

    If that start is valid, they cost neither lecturers nor students more than it does. The largest of `settings.bounds`
    limits the perturbations. If it cannot be kept, the result has no bound, and a warning.
    """
    nearby = _Nearby(problem, starts[0], settings, stop)
    return run_with_progress(nearby.run, lambda _: nearby.solve(starts[1:]), on_progress)


class _Nearby:
    def __init__(self, problem: Problem, current: Sequence[Session], settings: Settings, stop: Event | None) -> None:
        assert settings.most_moves is not None
        self.problem, self.current, self.most_moves = problem, tuple(current), settings.most_moves
        self.copy = counting_from(problem, current)
        self.now = now = score(problem, current, settings.pins)
        if not now.violations and settings.caps == (None, None):
            settings = settings.model_copy(update={"caps": (now.lecturers + TOLERANCE, now.students + TOLERANCE)})
        bounds = settings.bounds if problem.has_previous and settings.bounds else (None,)
        self.limit = max(math.inf if bound is None else bound for bound in bounds)
        bound = None if math.isinf(self.limit) else int(self.limit)
        clock = Clock(math.inf if settings.moves else settings.time, stop)
        self.run = Run(problem, settings, clock, bounds=[bound], current=self.current)
        placed = Counter(session.course for session in current)
        self.waiting = sum(problem.course[code].sessions - count for code, count in placed.items())
        """A session that has no period yet is a perturbation in the copy, but is no move."""
        self.parallel = {c.id for c in problem.courses if c.sessions > 1 and not c.plenary and not c.lecturers}
        """A session of these courses can move beside another of its course, which is no perturbation in the copy."""

    def solve(self, earlier: Sequence[Sequence[Session]]) -> None:
        run, room_left = self.run, self.limit - self.now.perturbations
        run.adopt([self.current, *earlier])
        limit_binds = room_left < self.most_moves + self.waiting
        twice = limit_binds or bool(self.parallel)
        bounds = {self.most_moves, *([int(room_left)] if 0 < room_left < self.most_moves else [])}
        found = self._solve(self.current, sorted(bounds), (), 0.5 if twice else 1)
        if twice and not run.clock.stop.is_set():
            front = run.front(run.bounds[0])
            start = min(front, key=self._relative_cost).sessions() if front else self.current
            unseen = moves_between(self.current, start) - score(self.copy, start).perturbations
            with suppress(BoundsTooTight, Impossible, NothingFound):
                self._solve(start, [self.most_moves - max(0, unseen)], self._pins(start, limit_binds), 1)
        if not run.archive:
            run.adopt(found)
            run.warnings.append(say("No timetable was found that moves so few sessions. These move more."))
        if not run.front(run.bounds[0]) and run.bounds != [None]:
            text = say("No timetable was found with at most %(limit)s changes from last year.", limit=int(self.limit))
            run.warnings.append(text)
            run.bounds = [None]

    def _solve(self, start: Sessions, bounds: list[int], pins: Sequence[Pin], share: float) -> list[Sessions]:
        """Solve the copy, and archive those of its timetables that move few enough sessions."""
        run = self.run
        own = {
            "time": max(LEAST_SECONDS, min(run.clock.remaining, share * run.settings.time)),
            "bounds": tuple(bound + self.waiting for bound in bounds),
            "pins": tuple((Counter(run.settings.pins) | Counter(pins)).elements()),
            "keep_start": True,
        }
        run.stage = "searching"
        result = solve(
            self.copy,
            run.settings.model_copy(update=own),
            starts=[self.current, start],
            minimum=Minimum(value=0, proven=True),
            stop=run.clock.stop,
        )
        found = [timetable.sessions for timetable in result.timetables]
        run.moves += result.moves
        run.adopt(sessions for sessions in found if moves_between(self.current, sessions) <= self.most_moves)
        return found

    def _pins(self, start: Sessions, limit_binds: bool) -> list[Pin]:
        """Pin the periods of the sessions that could otherwise overstep a limit. Those that break a rule stay free."""
        free = {code for case in score(self.problem, start).violations for code in case.courses}
        pins = []
        for code, period, _ in start:
            course = self.problem.course[code]
            as_last_year = course.previous and not is_perturbation(course, period)
            if code not in free and (code in self.parallel or (limit_binds and as_last_year)):
                pins.append(Pin(code, period))
        return pins

    def _relative_cost(self, candidate: Candidate) -> float:
        return candidate.lecturers / (self.now.lecturers + 1) + candidate.students / (self.now.students + 1)
