"""A relation that has sessions follow each other at once, in any rooms."""

from typing import Annotated, Literal

from optimizer.descriptions import About
from optimizer.rules.relation import Meeting, Moment, SequenceRelation
from optimizer.text import Text, say


class BackToBack(SequenceRelation):
    type: Literal["back_to_back"]
    ordered: Annotated[bool, About(say("In the order of the list"))] = False

    title = say("Back to back")
    explanation = say("Counts each session that does not start where the one before ends, closed periods aside.")

    def sentence(self) -> Text:
        return say("Back to back, in this order") if self.ordered else say("Back to back, in any order")

    @property
    def in_listed_order(self) -> bool:
        return self.ordered

    def next_start(self, meeting: Meeting) -> tuple[Moment, Moment | None]:
        return (meeting.day, meeting.end), (meeting.day, meeting.resumes)
