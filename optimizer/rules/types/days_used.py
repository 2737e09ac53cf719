"""A relation that spreads sessions over some number of days, or gathers them on few."""

from collections.abc import Hashable
from typing import Literal

from optimizer.rules.base import Range
from optimizer.rules.relation import DistinctRelation, Meeting
from optimizer.text import Text, say


class DaysUsed(Range, DistinctRelation):
    type: Literal["days_used"]

    title = say("Number of days")
    explanation = say("Counts the different days on which the sessions lie.")

    def sentence(self) -> Text:
        return self.with_range(say("On %(range)s day"), say("On %(range)s different days"))

    def value(self, meeting: Meeting) -> Hashable | None:
        return meeting.day

    def count_amount(self, count: int) -> int:
        return self.outside(count)

    @property
    def holds_for_part(self) -> bool:
        return not self.min
