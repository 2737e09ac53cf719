"""A relation that puts sessions in an order if they share a day."""

from collections.abc import Iterator
from itertools import pairwise
from typing import TYPE_CHECKING, Literal

from optimizer.rules.relation import Meeting, PairRelation, Relation
from optimizer.text import Text, say

if TYPE_CHECKING:
    from optimizer.problem import Problem


class BeforeIfSameDay(PairRelation):
    type: Literal["before_if_same_day"]

    title = say("In order on the same day")
    explanation = say("Counts each session that starts before one of the course above has ended on that day.")

    def sentence(self) -> Text:
        return say("On the same day, in this order")

    def parts(self, problem: "Problem") -> Iterator[Relation]:
        return (self.model_copy(update={"courses": pair}) for pair in pairwise(self.courses))

    def role(self, course: str) -> int:
        return self.courses.index(course)

    def pair_amount(self, first: Meeting, second: Meeting) -> int:
        earlier, later = (first, second) if first.role < second.role else (second, first)
        return int(first.role != second.role and first.day == second.day and later.start < earlier.end)

    @property
    def holds_for_part(self) -> bool:
        """Taking a course out of the list would put two others next to each other."""
        return len(self.courses) <= 2
