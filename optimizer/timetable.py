"""The parts of a timetable."""

from typing import NamedTuple


class Session(NamedTuple):
    """One weekly meeting of a course. `period` is its first."""

    course: str
    period: str
    room: str | None
    """It is None for a course that needs no room."""


class Pin(NamedTuple):
    """A session of the course must have this period, this room, or both.

    Equal pins ask for that many sessions. A session that meets a pin of both also meets a pin of either. A pin
    with neither asks for nothing.
    """

    course: str
    period: str | None = None
    room: str | None = None


Sessions = tuple[Session, ...]
