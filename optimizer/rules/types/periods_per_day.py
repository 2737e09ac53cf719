"""A limit on the number of periods in which somebody is busy on a day."""

from collections.abc import Sequence
from typing import Literal

from optimizer.mip.model.linear import Sum, total
from optimizer.rules.limit import DayVariables, Limit, Mark, Step
from optimizer.text import Text, say


class PeriodsPerDay(Limit):
    type: Literal["periods_per_day"]

    title = say("Periods a day")
    explanation = say("Counts the periods with a class on each day. A day without any is always allowed.")
    summed = "day"

    def demand(self) -> Text:
        return self.with_range(say("Has %(range)s period a day"), say("Has %(range)s periods a day"))

    def read(self, memory: int, mark: Mark) -> Step:
        return Step(0, value=1 if mark.busy else None)

    def model_day(self, day: DayVariables) -> Sum:
        return total(day.busy)

    @property
    def holds_for_part(self) -> bool:
        return (self.min or 0) <= 1

    def most_periods(self, usable: Sequence[int], counted: Sequence[int]) -> int:
        if self.max is None:
            return sum(usable)
        return sum(usable) - sum(max(0, count - self.max) for count in counted)
