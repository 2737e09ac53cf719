"""A relation that lets courses begin the day of those who attend them."""

from typing import Literal

from optimizer.rules.neighbours import NeighbourRelation
from optimizer.rules.relation import Meeting
from optimizer.text import Text, say


class FirstOfDay(NeighbourRelation):
    type: Literal["first_of_day"]

    title = say("First of the day")
    explanation = say("Counts each class that the same people have earlier on the day of one of the sessions.")

    def sentence(self) -> Text:
        if self.whose == "lecturers":
            return say("The first class of its lecturers’ day")
        return say("The first class of its students’ day")

    def neighbour_amount(self, own: Meeting, other: Meeting) -> int:
        return int(own.day == other.day and other.end <= own.start)
