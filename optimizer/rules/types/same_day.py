"""A relation that keeps sessions on one day."""

from collections.abc import Hashable
from typing import Literal

from optimizer.rules.relation import DistinctRelation, Meeting
from optimizer.text import Text, say


class SameDay(DistinctRelation):
    type: Literal["same_day"]

    title = say("On the same day")
    explanation = say("Counts each day with one of the sessions, after the first.")

    def sentence(self) -> Text:
        return say("All on the same day")

    def value(self, meeting: Meeting) -> Hashable | None:
        return meeting.day

    def count_amount(self, count: int) -> int:
        return max(0, count - 1)

    @property
    def holds_for_part(self) -> bool:
        return True
