"""Moves the sessions back that have left their period for no gain."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from optimizer.fronts import TOLERANCE
from optimizer.problem import Problem
from optimizer.rating import Rater, Rating, applied
from optimizer.scoring.local import is_perturbation
from optimizer.scoring.rules import pinned
from optimizer.timetable import Pin, Session, Sessions

MOST_TOGETHER = 6
"""So many sessions may return at once, if each is in another's way."""


class PeriodKeeper:
    """A session's own period is the one that it has in the timetable in use, or else last year's."""

    def __init__(self, problem: Problem, pins: Sequence[Pin], current: Sequence[Session]) -> None:
        self.problem, self.pins = problem, pins
        self._current = Counter((code, period) for code, period, _ in current if period in problem.grid.number)

    def returned(self, sessions: Sessions) -> Sessions:
        rater = None
        strays = self._strays(sessions)
        for session in list(strays):
            for period in strays.get(session, ()):
                rater = rater or Rater(self.problem, sessions)
                if rating := self._way_back(rater, strays, session, period):
                    after = applied(sessions, rating.move)
                    if not any(pinned(after, self.pins)) and len(left := self._strays(after)) < len(strays):
                        sessions, strays, rater = after, left, None
                        break
        return sessions

    def _strays(self, sessions: Sessions) -> dict[Session, list[str]]:
        """Return the sessions that are out of their period, each with the periods that it could return to."""
        course = self.problem.course
        if not self._current:
            return {s: [*course[s.course].previous] for s in sessions if is_perturbation(course[s.course], s.period)}
        held = Counter((code, period) for code, period, _ in sessions)
        vacant = defaultdict(list)
        for code, period in self._current - held:
            vacant[code].append(period)
        new = held - self._current
        return {s: vacant[s.course] for s in sessions if s[:2] in new and s.course in vacant}

    def _way_back(self, rater: Rater, strays: dict[Session, list[str]], first: Session, period: str) -> Rating | None:
        """Rate the session's return. If other strays are in its way, they return with it."""
        periods, moving = {first: period}, set(rater.chain(first))
        while len(periods) <= MOST_TOGETHER:
            rating = rater.to_periods(periods)
            if rating.possible:
                harmless = max(rating.lecturers, rating.students) <= TOLERANCE / 1000 and rating.perturbations <= 0
                return rating if harmless else None
            named = {code for case in rating.reasons for code in case.courses}
            if not (other := next((s for s in strays if s.course in named and s not in moving), None)):
                break
            periods[other] = strays[other][0]
            moving.update(rater.chain(other))
        return None
