"""A relation that joins two sessions if they share a day."""

from typing import Literal

from optimizer.rules.relation import Meeting, PairRelation
from optimizer.text import Text, say


class TouchIfSameDay(PairRelation):
    type: Literal["touch_if_same_day"]

    title = say("No gap on the same day")
    explanation = say("Counts each two sessions on one day of which neither starts where the other ends.")

    def sentence(self) -> Text:
        return say("On the same day, only straight after each other")

    def pair_amount(self, first: Meeting, second: Meeting) -> int:
        return int(first.day == second.day and first.end != second.start)
