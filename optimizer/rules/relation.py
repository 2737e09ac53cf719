"""Relations: rules about the sessions of some courses, taken together.

A type of relation extends one of a few shapes. It says what one session or one pair counts, and the scorer, the search
and the MIP work out the rest from that.
"""

from abc import abstractmethod
from collections.abc import Hashable, Iterator, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Annotated, ClassVar, NamedTuple

from pydantic import Field

from optimizer import limits
from optimizer.criteria import Side
from optimizer.descriptions import About, Refers
from optimizer.fields import Codes, Flaw
from optimizer.rules.base import Rule
from optimizer.text import say

if TYPE_CHECKING:
    from optimizer.problem import Problem


class Meeting(NamedTuple):
    """A session as a relation sees it. Meetings sort in order of time."""

    day: int
    start: int
    """The position of its first slot in the day. A long pause takes up a position too."""
    end: int
    """The position after its last slot."""
    room: str = ""
    """It is empty if the course needs no room."""
    resumes: int = 0
    """The first position from `end` on that is neither closed nor a long pause."""
    role: int = 0
    """It is what `Relation.role` says of the session's course."""


class Relation(Rule):
    courses: Annotated[Codes, Field(max_length=limits.COURSES_PER_RULE), Refers("course"), About(say("Courses"))]
    side: Annotated[
        Side | None,
        About(
            say("Whose wish it is"),
            say("If the rule has a weight, this side bears its cost."),
            {None: say("The usual side"), "lecturers": say("Lecturers"), "students": say("Students")},
        ),
    ] = None

    @property
    def paying_side(self) -> Side:
        return self.side or "students"

    def parts(self, problem: "Problem") -> Iterator["Relation"]:
        """Yield the relations that are measured in its place. Their amounts add up to its own."""
        yield self

    def role(self, course: str) -> int:
        """Return a number for the part that one of its courses plays. Only `pair_amount` may depend on it."""
        return 0

    def flaws(self) -> Iterator[Flaw]:
        if not self.courses:
            yield ("courses",), say("Name the courses that this rule is for.")
        yield from super().flaws()


class PairRelation(Relation):
    """Its amount is a sum over all pairs of sessions, also those of one course."""

    @abstractmethod
    def pair_amount(self, first: Meeting, second: Meeting) -> int:
        """The first meeting is not later than the second.

        The result may depend on their lengths, their roles and how many days and slots lie between them, but not on
        where in the week they are. If the type needs rooms, it may be higher for two different rooms than for one. A
        session without a room counts as being in the other's.
        """

    @property
    def holds_for_part(self) -> bool:
        return True


class WholeRelation(Relation):
    """Its amount comes from all the sessions at once."""

    @abstractmethod
    def amount(self, courses: Sequence[Sequence[Meeting]]) -> int:
        """The argument has the meetings of each course that runs in the week, in order of time. None is empty."""


class DistinctRelation(WholeRelation):
    """It counts the different values that its sessions have, such as their days."""

    less_own: ClassVar[bool] = False
    """If it is set, the most different values that one of the courses has are taken off the count."""

    @abstractmethod
    def value(self, meeting: Meeting) -> Hashable | None:
        """It depends on the room alone if the type needs rooms, and else on the start alone. None is not counted."""

    @abstractmethod
    def count_amount(self, count: int) -> int:
        """Return the amount for this count. It may fall as the count rises, and then rise, but not the reverse."""

    def amount(self, courses: Sequence[Sequence[Meeting]]) -> int:
        values = [{self.value(meeting) for meeting in own} - {None} for own in courses]
        count = len(set().union(*values))
        return self.count_amount(count - max(map(len, values)) if self.less_own else count)


Moment = tuple[int, int]
"""It is a day and a position in it."""


class SequenceRelation(WholeRelation):
    """It puts its sessions in a row, and counts each that does not start where the one before it allows."""

    firsts_only: ClassVar[bool] = False
    """If it is set, only the first session of each course is in the row."""

    @property
    def in_listed_order(self) -> bool:
        """Tell whether the row goes course by course, each in order of time. Otherwise it all goes by time."""
        return True

    @abstractmethod
    def next_start(self, meeting: Meeting) -> tuple[Moment, Moment | None]:
        """Return the earliest and the latest start of the next session. The earliest is not before this one ends."""

    def amount(self, courses: Sequence[Sequence[Meeting]]) -> int:
        row = [meeting for own in courses for meeting in (own[:1] if self.firsts_only else own)]
        amount = 0
        for meeting, following in pairwise(row if self.in_listed_order else sorted(row)):
            earliest, latest = self.next_start(meeting)
            start = (following.day, following.start)
            if start < earliest or (latest and start > latest):
                amount += 1
        return amount
