"""The records of a term: its slots, rooms, lecturers, courses, curricula and period groups.

Their fields are the keys of an instance file. `optimizer.descriptions` explains the markers in the annotations.
"""

from collections.abc import Hashable, Iterator
from functools import cache
from typing import Annotated, Literal

from pydantic import Field

from optimizer import limits
from optimizer.descriptions import Refers, Restricts, described, values_of
from optimizer.fields import Amount, Code, Codes, Count, Flaw, Named, Part, Periods, Positive, TimeOfDay
from optimizer.text import say

WeekName = Literal["A", "B"]


class Slot(Part):
    start: TimeOfDay
    end: TimeOfDay

    def flaws(self) -> Iterator[Flaw]:
        if self.end <= self.start:
            yield ("end",), say("The slot from %(start)s must end after it starts.", start=self.start)


class Room(Named):
    seats: Count
    features: Annotated[Codes, Refers("word")] = ()
    unavailable: Annotated[Periods, Restricts(say("Room “%(owner)s” is unavailable on %(values)s."))] = ()
    penalty: Amount = 0
    daily_setup: bool = False
    site: Annotated[Code | None, Refers("word"), Restricts(say("Room “%(owner)s” is at site %(values)s."))] = None

    def qualities(self) -> Hashable:
        """A key that is equal for rooms that differ only in their code and name."""
        return values_of(self, tuple(name for name in described(Room) if name not in described(Named)))


class Lecturer(Named):
    unavailable: Annotated[Periods, Restricts(say("Lecturer “%(owner)s” is unavailable on %(values)s."))] = ()
    within_day: Literal["consecutive", "breaks"] | None = None
    across_week: Literal["consecutive", "spread"] | None = None
    teaching_days: Annotated[Positive, Field(le=limits.DAYS)] | None = None
    max_per_day: Annotated[Count | None, Restricts(say("The daily limit of lecturer “%(owner)s” is %(values)s."))] = (
        None
    )


class Course(Named):
    module: Annotated[
        Code | None,
        Refers("module"),
        Restricts(say("“%(owner)s” belongs to module %(values)s, whose courses must not overlap.")),
    ] = None
    kind: Literal["lecture", "exercise", "tutorial"] = "lecture"
    seats: Annotated[Count, Restricts(say("“%(owner)s” needs %(values)s seats."))]
    sessions: Annotated[Positive, Field(le=limits.SESSIONS_PER_COURSE)] = 1
    lecturers: Annotated[Codes, Refers("lecturer"), Restricts(say("“%(owner)s” is taught by %(values)s."))] = ()
    features: Annotated[Codes, Refers("word"), Restricts(say("“%(owner)s” needs a room with %(values)s."))] = ()
    rooms: Annotated[
        Codes, Refers("room"), Restricts(say("“%(owner)s” may use only these rooms: %(values)s."), whole=True)
    ] = ()
    preferred: Periods = ()
    fixed: Annotated[Periods, Restricts(say("“%(owner)s” is fixed to %(values)s."))] = ()
    previous: Periods = ()
    followed_by: Annotated[
        Code | None,
        Refers("course"),
        Restricts(say("“%(owner)s” must be followed at once, in the same room, by %(values)s.")),
    ] = None
    unavailable: Annotated[Periods, Restricts(say("“%(owner)s” cannot be taught on %(values)s."))] = ()
    min_days: Count = 0
    length: Annotated[Positive, Field(le=limits.SLOTS)] = 1
    weeks: WeekName | None = None

    @property
    def plenary(self) -> bool:
        return self.kind != "tutorial"

    @property
    def attended_by_all(self) -> bool:
        """Whether whoever takes the course is at each of its sessions. A tutorial with one session leaves no choice."""
        return self.plenary or self.sessions == 1

    def runs_in(self, week: WeekName) -> bool:
        return self.weeks in (None, week)

    def room_needs(self) -> Hashable:
        """A key that is equal for courses that the same rooms suit, at the same cost."""
        return values_of(self, _fields_that_may_concern_rooms())


@cache
def _fields_that_may_concern_rooms() -> tuple[str, ...]:
    """A new field is among them unless it names something other than rooms, so a cache cannot miss it."""
    fields = described(Course).values()
    return tuple(f.name for f in fields if f.name not in described(Named) and f.refers in (None, "room", "word"))


class Curriculum(Named):
    mandatory: Annotated[
        Codes, Refers("course"), Restricts(say("Students of curriculum “%(owner)s” must attend %(values)s."))
    ] = ()
    elective: Annotated[dict[Code, Positive], Refers("course")] = {}
    max_per_day: Annotated[Count | None, Restricts(say("The daily limit of curriculum “%(owner)s” is %(values)s."))] = (
        None
    )

    def flaws(self) -> Iterator[Flaw]:
        for code in self.mandatory:
            if code in self.elective:
                yield ("elective",), say("“%(code)s” is both mandatory and elective.", code=code)


class PeriodGroup(Part):
    name: Code
    periods: Periods
    max: Count
