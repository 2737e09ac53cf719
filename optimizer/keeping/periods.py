"""Moves the sessions back that have left their period for no gain."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import product

from optimizer.fronts import TOLERANCE
from optimizer.keeping.screen import Screen
from optimizer.problem import Problem
from optimizer.rating import Rater, Rating, applied
from optimizer.scoring.local import is_perturbation
from optimizer.scoring.rules import pinned
from optimizer.timetable import Pin, Session, Sessions

Strays = dict[Session, list[str]]
"""The sessions that are out of their period, each with the periods that it could return to."""

MOST_TOGETHER = 6
"""So many sessions may return at once, if each is in another's way."""


class PeriodKeeper:
    """A session's own period is the one that it has in the timetable in use, or else last year's."""

    def __init__(self, problem: Problem, pins: Sequence[Pin], current: Sequence[Session], thorough: int) -> None:
        """If more than `thorough` sessions are out of their period, only the returns that pass a screen are rated."""
        self.problem, self.pins, self.thorough = problem, pins, thorough
        self._current = Counter((code, period) for code, period, _ in current if period in problem.grid.number)
        self._screen = Screen(problem)

    def returned(self, sessions: Sessions) -> Sessions:
        strays, rater = self._strays(sessions), None
        for periods in self._promising(sessions, strays):
            if periods.keys() <= strays.keys():
                rater = rater or Rater(self.problem, sessions)
                if rating := self._way_back(rater, strays, periods):
                    after = applied(sessions, rating.move)
                    if not any(pinned(after, self.pins)) and len(left := self._strays(after)) < len(strays):
                        sessions, strays, rater = after, left, None
        return sessions

    def _promising(self, sessions: Sessions, strays: Strays) -> list[dict[Session, str]]:
        """List the returns to be rated: of single sessions, and of two that have traded periods."""
        singles = [{session: period} for session, periods in strays.items() for period in periods]
        by_way = defaultdict(list)
        for session, periods in strays.items():
            for period in periods:
                by_way[session.period, period].append(session)
        trades = [
            {one: there, other: here}
            for (here, there), own in by_way.items()
            if here < there
            for one, other in product(own, by_way.get((there, here), ()))
            if self._screen.are_related(one.course, other.course)
        ]
        return singles + trades if len(strays) <= self.thorough else self._screen.passing(sessions, singles + trades)

    def _strays(self, sessions: Sessions) -> Strays:
        course = self.problem.course
        if not self._current:
            return {s: [*course[s.course].previous] for s in sessions if is_perturbation(course[s.course], s.period)}
        held = Counter((code, period) for code, period, _ in sessions)
        vacant = defaultdict(list)
        for code, period in self._current - held:
            vacant[code].append(period)
        new = held - self._current
        return {s: vacant[s.course] for s in sessions if s[:2] in new and s.course in vacant}

    def _way_back(self, rater: Rater, strays: Strays, periods: dict[Session, str]) -> Rating | None:
        """Rate the sessions' return. If other strays are in their way, those return with them."""
        moving = {link for session in periods for link in rater.chain(session)}
        while len(periods) <= MOST_TOGETHER:
            rating = rater.to_periods(periods)
            if rating.possible:
                harmless = max(rating.lecturers, rating.students) <= TOLERANCE / 1000 and rating.perturbations <= 0
                return rating if harmless else None
            named = {code for case in rating.reasons for code in case.courses}
            if not (other := next((s for s in strays if s.course in named and s not in moving), None)):
                break
            periods = periods | {other: strays[other][0]}
            moving.update(rater.chain(other))
        return None
