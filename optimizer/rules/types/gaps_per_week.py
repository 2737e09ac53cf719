"""A limit on the free periods between somebody's classes, over the whole week."""

from typing import Literal

from optimizer.rules.types.gaps_per_day import Gaps
from optimizer.text import Text, say


class GapsPerWeek(Gaps):
    type: Literal["gaps_per_week"]

    title = say("Gaps a week")
    explanation = say("Adds up the free periods between the classes of each day, except closed and unavailable ones.")
    summed = "week"

    def demand(self) -> Text:
        return self.with_range(say("Waits %(range)s period a week"), say("Waits %(range)s periods a week"))
