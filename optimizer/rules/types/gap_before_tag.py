"""A relation that leaves time between some courses and the classes with a tag that the same people have next."""

from typing import Annotated, Literal

from optimizer.descriptions import About, Refers
from optimizer.fields import Code, Positive
from optimizer.records import Course
from optimizer.rules.neighbours import NeighbourRelation
from optimizer.rules.relation import Meeting
from optimizer.text import Text, say


class GapBeforeTag(NeighbourRelation):
    type: Literal["gap_before_tag"]
    tag: Annotated[Code, About(say("Tag of the later class")), Refers("word")]
    min: Annotated[Positive, About(say("Periods in between"))]

    title = say("Time before a tagged class")
    explanation = say("Counts each class with the tag that the same people have too soon after one of the sessions.")

    def sentence(self) -> Text:
        if self.min == 1:
            return say("Never directly followed by a class tagged “%(tag)s”", tag=self.tag)
        return say("At least %(min)s periods before a class tagged “%(tag)s”", min=self.min, tag=self.tag)

    def looks_at(self, course: Course) -> bool:
        return self.tag in course.tags

    def neighbour_amount(self, own: Meeting, other: Meeting) -> int:
        return int(own.day == other.day and 0 <= other.start - own.end < self.min)
