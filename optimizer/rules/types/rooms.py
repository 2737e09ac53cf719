"""A relation that limits the number of different rooms."""

from collections.abc import Hashable
from typing import Literal

from optimizer.rules.base import Range
from optimizer.rules.relation import DistinctRelation, Meeting
from optimizer.text import Text, say


class Rooms(Range, DistinctRelation):
    type: Literal["rooms"]

    title = say("Number of rooms")
    explanation = say("Counts the different rooms that the sessions use.")
    needs_rooms = True

    def sentence(self) -> Text:
        if self.max == 1:
            return say("Always in the same room")
        return self.with_range(say("In %(range)s room"), say("In %(range)s different rooms"))

    def value(self, meeting: Meeting) -> Hashable | None:
        return meeting.room or None

    def count_amount(self, count: int) -> int:
        return self.outside(count)

    @property
    def holds_for_part(self) -> bool:
        return not self.min
