"""A relation that has sessions start at one time of day."""

from collections.abc import Hashable
from typing import Literal

from optimizer.rules.relation import DistinctRelation, Meeting
from optimizer.text import Text, say


class SameSlot(DistinctRelation):
    type: Literal["same_slot"]

    title = say("At the same time of day")
    explanation = say("Counts each further time of day at which one of the sessions starts. The days are free.")

    def sentence(self) -> Text:
        return say("Always at the same time of day")

    def value(self, meeting: Meeting) -> Hashable | None:
        return meeting.start

    def count_amount(self, count: int) -> int:
        return max(0, count - 1)

    @property
    def holds_for_part(self) -> bool:
        return True
