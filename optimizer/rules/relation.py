"""Relations: rules about the sessions of some courses, taken together.

A type of relation extends one of a few shapes. It says what one pair of sessions counts, and the scorer, the search and
the MIP work out the rest from that.
"""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Annotated, NamedTuple

from pydantic import Field

from optimizer import limits
from optimizer.criteria import Side
from optimizer.descriptions import About, Refers
from optimizer.fields import Codes, Flaw
from optimizer.rules.base import Rule
from optimizer.text import say


class Meeting(NamedTuple):
    """A session as a relation sees it. Meetings sort in order of time."""

    day: int
    start: int
    """The number of its first slot."""
    end: int
    """The number of the slot after its last."""
    room: str = ""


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

    @abstractmethod
    def amount(self, courses: Sequence[Sequence[Meeting]]) -> int:
        """The argument has the meetings of each course that runs in the week, in order of time. None is empty."""

    def flaws(self) -> Iterator[Flaw]:
        if not self.courses:
            yield ("courses",), say("Name the courses that this rule is for.")
        yield from super().flaws()


class PairRelation(Relation):
    """Its amount is a sum over all pairs of sessions, also those of one course."""

    @abstractmethod
    def pair_amount(self, first: Meeting, second: Meeting) -> int:
        """The first meeting is not later than the second.

        The result may depend on their lengths and on how many days and slots lie between them, but not on where in the
        week they are. If the type needs rooms, it may be higher for two different rooms than for one.
        """

    @property
    def holds_for_part(self) -> bool:
        return True

    def amount(self, courses: Sequence[Sequence[Meeting]]) -> int:
        meetings = sorted(meeting for own in courses for meeting in own)
        return sum(self.pair_amount(first, second) for first, second in combinations(meetings, 2))
