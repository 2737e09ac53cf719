"""The finishing step of every solve. It takes back the changes of room and period that gain nothing.

The engines see only costs, so they leave a session in any room that costs as little as its own. This step moves
sessions back wherever neither lecturers nor students pay more and no rule breaks.
"""

from collections.abc import Sequence
from threading import Lock

from optimizer.keeping.claims import room_claims
from optimizer.keeping.periods import PeriodKeeper
from optimizer.keeping.room_plan import RoomPlan
from optimizer.keeping.room_tables import RoomTables
from optimizer.keeping.rooms import settle_rooms
from optimizer.problem import Problem
from optimizer.timetable import Pin, Session, Sessions

__all__ = ["Keeper"]

THOROUGH_RETURNS = 300
"""In one result, so many returns to a period may be rated in full. Where there are more, they are screened first."""


class Keeper:
    """It finishes the timetables of one problem, and shares between them what it has worked out."""

    def __init__(
        self, problem: Problem, pins: Sequence[Pin] = (), current: Sequence[Session] = (), timetables: int = 1
    ) -> None:
        """`current` is the timetable in use, if there is one. It may break rules, and name things that are gone.

        `timetables` is how many are going to be finished.
        """
        self.problem, self.current = problem, current
        self._tables = RoomTables(problem, pins)
        self._periods = PeriodKeeper(problem, pins, current, THOROUGH_RETURNS // timetables)
        self.fits_rooms = True
        """Whether a session with no claim to a room gets the one that fits it best. That changes no cost."""
        self._lock = Lock()
        """A solve and the thread that reports its progress may both ask, and the tables serve one at a time."""

    def finished(self, sessions: Sessions) -> Sessions:
        """Return a valid timetable without its needless changes. Its costs and perturbations do not rise."""
        with self._lock:
            while True:
                housed = self._housed(sessions)
                if (sessions := self._periods.returned(housed)) == housed:
                    return sessions

    def _housed(self, sessions: Sessions) -> Sessions:
        if not (self.fits_rooms or self.current or any(course.previous_rooms for course in self.problem.courses)):
            return sessions
        plan = RoomPlan(self._tables, sessions, room_claims(self.problem, sessions, self.current))
        settle_rooms(plan, fit=self.fits_rooms)
        return plan.sessions()
