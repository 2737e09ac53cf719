"""A term in which fewer periods are ruled out, but still excused."""

from functools import cached_property
from typing import Any

from pydantic import PrivateAttr

from optimizer.attendees import Attendee, attendees_of
from optimizer.problem import Problem
from optimizer.rules.relation import Meeting


class Loosened(Problem):
    """An absence or a closed period forbids teaching, but it also helps: it is no gap between two classes.

    So stated rules go by the absences of the original term here, and judge each of its timetables as they do there.
    """

    _original: Problem = PrivateAttr()

    @classmethod
    def of(cls, original: Problem, **fields: Any) -> "Loosened":
        """The fields must leave the grid, the lecturers and the smallest groups as they are."""
        loosened = cls.model_construct(**{name: getattr(original, name) for name in Problem.model_fields} | fields)
        loosened._original = original
        return loosened

    @cached_property
    def attendees(self) -> tuple[Attendee, ...]:
        pairs = zip(attendees_of(self), self._original.attendees, strict=True)
        return tuple(now._replace(away=before.away) for now, before in pairs)

    def meeting(self, start: int, length: int, room: str = "", role: int = 0) -> Meeting:
        return self._original.meeting(start, length, room, role)
