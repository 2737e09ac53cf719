"""A relation that puts the first sessions of courses in an order."""

from typing import Literal

from optimizer.rules.relation import Meeting, Moment, SequenceRelation
from optimizer.text import Text, say


class Before(SequenceRelation):
    type: Literal["before"]

    title = say("One before the other")
    explanation = say("Compares the first sessions of the week. Counts each that starts before the one above ends.")
    firsts_only = True

    def sentence(self) -> Text:
        return say("In this order within the week")

    def next_start(self, meeting: Meeting) -> tuple[Moment, Moment | None]:
        return (meeting.day, meeting.end), None

    @property
    def holds_for_part(self) -> bool:
        return True
