"""A limit on the free periods between somebody's classes on a day."""

from typing import Literal

from optimizer.mip.model.linear import Sum, total
from optimizer.rules.limit import DayVariables, Limit, Mark, Step
from optimizer.text import Text, say


class Gaps(Limit):
    """The limits per day and per week count the same periods."""

    needs_absences = True

    def read(self, memory: int, mark: Mark) -> Step:
        """The memory is 0 before the first busy period, and then 1 more than the free periods since the last."""
        if mark.busy:
            return Step(1, value=max(0, memory - 1))
        return Step(memory + 1 if memory and mark is Mark.FREE else memory)

    def model_day(self, day: DayVariables) -> Sum:
        periods = zip(day.within, day.busy, day.away, strict=True)
        return total(within - busy for within, busy, away in periods if not away)


class GapsPerDay(Gaps):
    type: Literal["gaps_per_day"]

    title = say("Gaps a day")
    explanation = say("Counts the free periods between a day’s classes, except closed and unavailable ones.")
    summed = "day"

    def demand(self) -> Text:
        if self.max == 0:
            return say("Has no gaps between classes")
        return self.with_range(say("Waits %(range)s period a day"), say("Waits %(range)s periods a day"))
