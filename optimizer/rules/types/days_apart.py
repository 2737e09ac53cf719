"""A relation that keeps sessions some days apart, or within some days of each other."""

from typing import Literal

from optimizer.rules.base import Range
from optimizer.rules.relation import Meeting, PairRelation
from optimizer.text import Text, say


class DaysApart(Range, PairRelation):
    type: Literal["days_apart"]

    title = say("Days between sessions")
    explanation = say("Compares the days of each two sessions. Monday and Wednesday are 2 days apart.")

    def sentence(self) -> Text:
        if self.min == 1 and self.max is None:
            return say("Never twice a day")
        return self.with_range(say("Sessions are %(range)s day apart"), say("Sessions are %(range)s days apart"))

    def pair_amount(self, first: Meeting, second: Meeting) -> int:
        return self.outside(second.day - first.day)
