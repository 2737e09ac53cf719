"""A relation that has courses start together."""

from collections.abc import Hashable
from typing import Literal

from optimizer.rules.relation import DistinctRelation, Meeting
from optimizer.text import Text, say


class SameStart(DistinctRelation):
    type: Literal["same_start"]

    title = say("Starting together")
    explanation = say("The courses start in the same periods, as parallel groups do. Counts each further start.")
    less_own = True

    def sentence(self) -> Text:
        return say("Start together")

    def value(self, meeting: Meeting) -> Hashable | None:
        return meeting.day, meeting.start

    def count_amount(self, count: int) -> int:
        return count
