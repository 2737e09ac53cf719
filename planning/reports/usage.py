"""What a timetable asks of lecturers and rooms, in one form for an average week and for a range of dates."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from optimizer import Problem, Session
from optimizer.grid import minute_of
from planning.runs.session_wording import times_of
from planning.terms.models import Term
from planning.terms.schema import Data

Span = tuple[int, int]
"""A start and an end, in minutes from midnight."""


class Use(NamedTuple):
    """A meeting, without its date."""

    course: int | None
    """It is None for an event."""
    day: str | None
    """The day of the grid, or None for a date without teaching."""
    span: Span
    rooms: tuple[int, ...]
    lecturers: tuple[int, ...]
    students: int | None
    stand_ins: tuple[int, ...] = ()
    cancelled: bool = False


@dataclass(frozen=True)
class Usage:
    uses: Mapping[Use, float]
    """How often each takes place. In an average week, a fortnightly session counts half."""
    days: Mapping[str, int]
    """How often each day of the grid is taught."""
    is_dated: bool = False
    weeks: int = 1
    closures: Mapping[int, Sequence[tuple[str, Span]]] = field(default_factory=dict)
    """For each room, the parts of teaching days on which it is closed. They do not overlap."""


def weekly_usage(term: Term, problem: Problem, sessions: Sequence[Session]) -> Usage:
    """Return the average week of a timetable whose problem has the term's present codes."""
    courses, rooms, lecturers = (
        dict(rows.values_list("code", "pk")) for rows in (term.courses, term.rooms, term.lecturers)
    )
    uses: dict[Use, float] = defaultdict(float)
    for session in sessions:
        course = problem.course[session.course]
        day, slot = divmod(problem.grid.number[session.period], problem.grid.slots)
        start, end = map(minute_of, times_of(course, problem.slots, slot))
        team = tuple(lecturers[code] for code in course.lecturers)
        place = (rooms[session.room],) if session.room else ()
        uses[Use(courses[course.id], problem.days[day], (start, end), place, team, course.seats)] += problem.share(
            course
        )
    return Usage(uses, dict.fromkeys(problem.days, 1))


class Slots:
    """The slots of a teaching day."""

    def __init__(self, settings: Data) -> None:
        self.spans = {slot["start"]: (minute_of(slot["start"]), minute_of(slot["end"])) for slot in settings["slots"]}

    def overlaps(self, span: Span) -> Iterator[tuple[str, int]]:
        """Yield the start of each slot that the span touches, with the minutes that they share."""
        for name, (start, end) in self.spans.items():
            if (minutes := min(end, span[1]) - max(start, span[0])) > 0:
                yield name, minutes

    def minutes_of(self, use: Use) -> int:
        """Return a meeting's length. A course that begins with a slot pauses between slots; an event does not."""
        (start, end), spans = use.span, list(self.spans.values())
        if use.course is None or all(start != begins for begins, _ in spans):
            return end - start
        return sum(minutes for _, minutes in self.overlaps(use.span)) + max(0, end - spans[-1][1])
